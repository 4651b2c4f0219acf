// Finding readings that the schema accepts. The suspects of different faults are tried side by side, so the number of
// trials does not grow with the number of variables.

import { addTo, equal, isMapping } from '../../base/tree.js';
import { type Assignment, isVariable } from '../../env/overrides/assignment.js';
import { isTypedByOutput, readingsOf } from '../../env/overrides/readings.js';
import { BLAMES, type Blame, BY_KEY, type Fault, faultFinder, idOf } from './blame.js';
import { isAccepted, type Readings, type Trial, type Trials } from './trials.js';

/** A variable, and all of its readings. */
interface Choice {
  readonly variable: Assignment;
  readonly readings: readonly [Assignment, ...Assignment[]];
}

/** The readings of the variables that a trial has moved to another key. */
type Moved = ReadonlyMap<Assignment, readonly Assignment[]>;

type Change = readonly [variable: Assignment, reading: Assignment];

/** The variables that are suspected of the faults with one mark. */
interface Group {
  readonly mark: string;
  readonly members: readonly Choice[];
}

/** How many sets of readings are tried for one group. */
const MOST_TRIALS = 64;

/** The first trial that the schema accepts, or else one in which only the faults are left that no reading mends. */
export function mended(trials: Trials, start: Trial, moved?: Moved, blames = BLAMES): Trial {
  const choices = choicesOf(trials, start.readings, moved);
  const variables = choices.map(({ readings }) => readings[0]);
  const faultsOf = faultFinder(trials.context, variables);
  const searches = blames.map((blame) => ({ blame, untried: suspectsByMark(choices, blame) }));
  let trial = start;
  for (let index = 0; index < searches.length && !isAccepted(trial); ) {
    const { blame, untried } = searches[index] as (typeof searches)[number];
    const faults = faultsOf(trial).filter(({ owner }) => !blame.looksElsewhere || owner === undefined);
    const groups = takeGroups(untried, faults, blame, trial);
    const next = groups.length > 0 ? varied(trials, trial, groups, blame, faultsOf) : trial;
    // What is mended may have hidden other faults.
    if (next !== trial) index = 0;
    else if (groups.length === 0) index++;
    trial = next;
  }
  return trial;
}

/** For a side trial, which is worth only the search among the variables whose own keys are refused. */
export function mendedByKey(trials: Trials, start: Trial, moved?: Moved): Trial {
  return mended(trials, start, moved, [BY_KEY]);
}

function choicesOf({ layers }: Trials, current: Readings, moved?: Moved): Choice[] {
  const choices: Choice[] = [];
  const above = new Set<string>();
  for (const layer of layers.slice(layers.findIndex(isVariable)).reverse()) {
    if (isVariable(layer)) {
      const variable = layer.assignment;
      if (current.get(variable) === null) continue;
      // Under a layer that sets a key inside it, a text would vanish, and the schema would accept what is left.
      const readings = moved?.get(variable) ?? (above.has(idOf(variable.path)) ? [variable] : readingsOf(variable));
      choices.push({ variable, readings: readings as Choice['readings'] });
    }
    addKeys(above, layer.data, []);
  }
  return choices.reverse();
}

function addKeys(ids: Set<string>, value: unknown, path: readonly string[]): void {
  ids.add(idOf(path));
  if (isMapping(value)) for (const key of Object.keys(value)) addKeys(ids, value[key], [...path, key]);
}

function suspectsByMark(choices: readonly Choice[], blame: Blame): Map<string, Choice[]> {
  const suspects = new Map<string, Choice[]>();
  for (const choice of choices.filter(({ readings }) => readings.length > 1)) {
    for (const mark of blame.marksOf(choice.readings[0])) addTo(suspects, mark, choice);
  }
  return suspects;
}

/** Takes groups out of `untried` that share no variable. */
function takeGroups(untried: Map<string, Choice[]>, faults: readonly Fault[], blame: Blame, trial: Trial): Group[] {
  // An error before the schema is no refusal of a reading, unless the schema's output alone suggested that reading.
  const mayChange = ({ variable }: Choice): boolean =>
    !('error' in trial) || trial.stage === 'schema' || isTypedByOutput(variable);
  const groups: Group[] = [];
  const busy = new Set<Choice>();
  for (const mark of new Set(faults.flatMap((fault) => blame.markOf(fault) ?? []))) {
    const members = untried.get(mark)?.filter(mayChange) ?? [];
    if (members.length === 0 || members.some((member) => busy.has(member))) continue;
    untried.delete(mark);
    for (const member of members) busy.add(member);
    groups.push({ mark, members });
  }
  return groups;
}

/** Each group keeps a change that leaves it fewer faults and no new one. It stops when it has none. */
function varied(
  trials: Trials,
  start: Trial,
  groups: readonly Group[],
  blame: Blame,
  faultsOf: (trial: Trial) => Fault[],
): Trial {
  const faultsBy = (trial: Trial, markOf: Blame['markOf']): Map<string, string[]> => {
    const ids = new Map<string, string[]>();
    for (const fault of faultsOf(trial)) {
      const mark = markOf(fault);
      if (mark !== undefined) addTo(ids, mark, idOf(fault.path));
    }
    return ids;
  };
  const atStart = faultsBy(start, blame.markOf);
  const kept = new Map(start.readings);
  let open = groups.map(({ mark, members }) => ({
    mark,
    left: new Set(atStart.get(mark)),
    changes: changesOf(members, start.readings, blame.mostChanges),
  }));
  let best: Trial | undefined = start;
  for (let count = 0; count < MOST_TRIALS; count++) {
    const moves = open.flatMap((group) => {
      const { done, value } = group.changes.next();
      return done ? [] : { group, changes: value };
    });
    if (moves.length === 0) break;
    const trial = trials.run(new Map([...kept, ...moves.flatMap(({ changes }) => changes)]));
    if (isAccepted(trial)) return trial;

    const [byMark, byOwner] = [faultsBy(trial, blame.markOf), faultsBy(trial, ({ owner }) => owner)];
    const gains = moves.filter(({ group, changes }) => {
      const own = changes.flatMap(([, reading]) => byOwner.get(idOf(reading.path)) ?? []);
      const left = new Set([...(byMark.get(group.mark) ?? []), ...own]);
      if ('error' in trial || left.size >= group.left.size || [...left].some((id) => !group.left.has(id))) return false;
      group.left = left;
      return true;
    });
    for (const [variable, reading] of gains.flatMap(({ changes }) => changes)) kept.set(variable, reading);
    if (gains.length > 0) best = gains.length === moves.length ? trial : undefined;
    open = open.filter(({ left }) => left.size > 0);
  }
  return best ?? trials.run(kept);
}

/** The fewest changes come first, so that no variable is read anew without need. */
function* changesOf(members: readonly Choice[], current: Readings, mostChanges: number): Generator<Change[]> {
  function* pick(count: number, from: number): Generator<Change[]> {
    if (count === 0) return yield [];
    for (let index = from; index <= members.length - count; index++) {
      const { variable, readings } = members[index] as Choice;
      const { value } = current.get(variable) ?? variable;
      for (const reading of readings.filter((other) => !equal(other.value, value))) {
        for (const rest of pick(count - 1, index + 1)) yield [[variable, reading], ...rest];
      }
    }
  }
  for (let count = 1; count <= Math.min(mostChanges, members.length); count++) yield* pick(count, 0);
}
