// The stages from the variables to the schema, for a load that has both. The schema decides how each variable is read.

import { equal } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import type { Assignment } from '../../env/overrides/assignment.js';
import { withVariables } from '../../env/overrides/index.js';
import type { Loaded } from '../../inspect/loaded.js';
import type { Located } from '../../locate/search.js';
import type { Layer } from '../../read/layer.js';
import { acceptedValue } from '../schema.js';
import { assignmentsIn, createTrials, isAccepted, outputAt, type Trial } from './trials.js';

const lazy = {
  search: (): typeof import('./search.js') => require('./search.js'),
  spelling: (): typeof import('./spelling.js') => require('./spelling.js'),
};

export function withAcceptedReadings(context: Context, written: readonly Layer[], located: Located): Loaded {
  const { directories } = located;
  const given = withVariables(context, written, directories, (layers) => schemaOutput(context, layers, directories));
  const trials = createTrials(context, given, directories, 'config');
  let trial = trials.run(new Map());
  if (!isAccepted(trial)) trial = lazy.search().mended(trials, trial);
  const doubtful = assignmentsIn(given).filter((variable) => mayBeLost(variable, trial));
  if (doubtful.length > 0) trial = lazy.spelling().respelt(trials, trial, doubtful);

  if ('error' in trial) throw trial.error;
  const { verdict, merged, schemaInput, layers, graph } = trial;
  const config = acceptedValue(verdict, schemaInput, { context, layers, graph });
  return { config, merged, schemaInput, context, located, layers, graph, version: context.inputs.version };
}

/** Without `finalize`. It tells variables the keys that the schema gives defaults. */
export function schemaOutput(context: Context, layers: readonly Layer[], directories: readonly string[]): unknown {
  const trials = createTrials(context, layers, directories, 'defaults');
  const first = trials.run(new Map());
  return outputAt(isAccepted(first) ? first : lazy.search().mendedByKey(trials, first), []);
}

/** A key of the schema's output need not be one of its input. It is, if the variable's value has come through. */
export function mayBeLost(variable: Assignment, trial: Trial): boolean {
  const { learned } = variable.match;
  if (!learned) return false;
  const { value } = trial.readings.get(variable) ?? variable;
  const output = outputAt(trial, variable.path);
  return !equal(output, value) || equal(output, learned.output);
}
