// A transform may rename keys, so a key that was learned from the schema's output may be none of its input. Such a
// key is given up if setting it does nothing there, and the variable's plain spelling does.

import util from 'node:util';
import { equal } from '../../base/tree.js';
import type { Assignment } from '../../env/overrides/assignment.js';
import { plainReadingsOf } from '../../env/overrides/readings.js';
import { mended, mendedByKey } from './search.js';
import { isAccepted, outputAt, type Readings, type Trial, type Trials } from './trials.js';

export function respelt(trials: Trials, trial: Trial, doubtful: readonly Assignment[]): Trial {
  const omitted = changed(trial.readings, doubtful, () => null);
  const without = mendedByKey(trials, trials.run(omitted));
  if (!isAccepted(without)) return trial;
  // A transform may make a Set or another instance, which `equal` tells apart by identity.
  const hasEffect = (other: Trial, { path }: Assignment): boolean =>
    !util.isDeepStrictEqual(outputAt(other, path), outputAt(without, path));
  // A default may be random, and so change by itself. Then only the variable's own value in the output is proof.
  const isSteady = ({ path, match }: Assignment): boolean =>
    util.isDeepStrictEqual(outputAt(without, path), match.learned?.output);

  // A schema that allows no unknown key has refused the learned one, where another would drop it.
  const wasRefused = !isAccepted(trial);
  const plain = new Map<Assignment, Assignment[]>();
  for (const variable of doubtful.filter((each) => wasRefused || !hasEffect(trial, each) || !isSteady(each))) {
    const readings = plainReadingsOf(trials.context, variable);
    if (readings.length > 0) plain.set(variable, readings);
  }
  const respell = (readings: Readings, variables: readonly Assignment[]): Trial =>
    trials.run(changed(readings, variables, (variable) => plain.get(variable)?.[0] as Assignment));
  const readingsFor = (variables: readonly Assignment[]) =>
    new Map(variables.map((variable) => [variable, plain.get(variable) as Assignment[]]));

  const works = (other: Trial, variable: Assignment): boolean => {
    const [changes, shows] = [hasEffect(other, variable), showsValue(other, variable)];
    if (wasRefused) return changes || shows;
    return changes && (shows || !hasEffect(trial, variable));
  };

  /** Those that work in their plain spelling. If the schema refuses them together, halving finds them. */
  const working = (variables: readonly Assignment[], mayHalve: boolean): Assignment[] => {
    if (variables.length === 0) return [];
    const other = mendedByKey(trials, respell(without.readings, variables), readingsFor(variables));
    if (isAccepted(other)) return variables.filter((variable) => works(other, variable));
    const half = mayHalve ? variables.length >> 1 : 0;
    return half === 0 ? [] : [variables.slice(0, half), variables.slice(half)].flatMap((part) => working(part, true));
  };

  // Variables that only repeat a default may be many, and a strict schema would refuse each of them in turn.
  const repeating = [...plain.keys()].filter((variable) => showsValue(trial, variable));
  const others = [...plain.keys()].filter((variable) => !showsValue(trial, variable));
  const moved = [...working(others, true), ...working(repeating, false)];
  if (moved.length === 0) return trial;
  const result = mended(trials, respell(trial.readings, moved), readingsFor(moved));
  return isAccepted(result) || wasRefused ? result : trial;
}

function changed(
  readings: Readings,
  variables: readonly Assignment[],
  readingOf: (variable: Assignment) => Assignment | null,
): Readings {
  return new Map([...readings, ...variables.map((variable) => [variable, readingOf(variable)] as const)]);
}

function showsValue(trial: Trial, variable: Assignment): boolean {
  return equal(outputAt(trial, variable.path), (trial.readings.get(variable) ?? variable).value);
}
