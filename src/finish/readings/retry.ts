// The loop over a schema's issues. For each, it tries the other readings of the variables that the issue may be about.

import { equal, type KeyPath, mapLeaves, valueAt } from '../../base/tree.js';
import { type Assignment, isVariable, layerOf } from '../../env/overrides/assignment.js';
import { readingsOf } from '../../env/overrides/readings.js';
import type { Layer } from '../../read/layer.js';
import { issuesOf, sourcesOf, suspectsOf } from './issues.js';
import type { RunTrial, Trial } from './trials.js';

/** The new value of each variable that is read anew. */
type Change = ReadonlyMap<Assignment, unknown>;

const MOST_CHANGES_FOR_AN_ISSUE = 64;

/** A trial that the schema accepts, or else one with only the issues that no reading mends. Each issue has one turn. */
export function retryUntilValid(run: RunTrial, trial: Trial, tried = new Set<string>()): Trial {
  const issues = issuesOf(trial);
  for (const [id, issue] of issues) {
    if (tried.has(id)) continue;
    tried.add(id);

    /** The trial with the change, if that mends the issue and brings no new one with the changed values. */
    const mendedBy = (change: Change): Trial | undefined => {
      const after = run(trial.layers.map((layer) => withChange(layer, change)));
      const changed = new Set([...change.keys()].map(({ match }) => match));
      const remains = ([other, path]: [string, KeyPath]): boolean =>
        other === id || (!issues.has(other) && sourcesOf(path, after).some(({ match }) => changed.has(match)));
      return after.error || [...issuesOf(after)].some(remains) ? undefined : after;
    };

    let count = 0;
    for (const change of changesOf(suspectsOf(issue, trial).filter((variable) => !isCovered(variable, trial)))) {
      if (count++ === MOST_CHANGES_FOR_AN_ISSUE) break;
      const better = mendedBy(change);
      // The text of a false or a 0 is truthy. If true or 1 does as well, the type was right, and the meaning was refused.
      if (better && !truthyTwinsOf(change).some(mendedBy)) return retryUntilValid(run, better, tried);
    }
  }
  return trial;
}

function withChange(layer: Layer, change: Change): Layer {
  if (!isVariable(layer) || !change.has(layer.assignment)) return layer;
  return layerOf({ ...layer.assignment, value: change.get(layer.assignment) });
}

/** Under a layer that sets a key inside it, a text would vanish, and the schema would accept what is left. */
function isCovered(variable: Assignment, { layers }: Trial): boolean {
  const index = layers.findIndex((layer) => isVariable(layer) && layer.assignment === variable);
  return layers.slice(index + 1).some(({ data }) => valueAt(data, variable.path) !== undefined);
}

/** Those of the fewest variables come first, so that none is read anew without need. */
function* changesOf(suspects: readonly Assignment[]): Generator<Change> {
  const choices = suspects
    .map((variable) => ({ variable, others: readingsOf(variable).filter((value) => !equal(value, variable.value)) }))
    .filter(({ others }) => others.length > 0);
  function* pick(count: number, from: number): Generator<Change> {
    if (count === 0) return yield new Map();
    for (const [offset, { variable, others }] of choices.slice(from).entries()) {
      for (const value of others) {
        for (const rest of pick(count - 1, from + offset + 1)) yield new Map([[variable, value], ...rest]);
      }
    }
  }
  for (let count = 1; count <= choices.length; count++) yield* pick(count, 0);
}

/** For each false or 0 that the change turns into text: the same change, with true or 1 in place of that text. */
function truthyTwinsOf(change: Change): Change[] {
  const truthy = (value: unknown): unknown =>
    mapLeaves(value, (leaf) => (leaf === false ? true : leaf === 0 ? 1 : leaf));
  const hasFalsy = (value: unknown): boolean => !equal(truthy(value), value);
  return [...change]
    .filter(([variable, value]) => hasFalsy(variable.value) && !hasFalsy(value))
    .map(([variable]) => new Map([...change, [variable, truthy(variable.value)]]));
}
