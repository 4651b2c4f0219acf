// The stages from the variables to the schema, for a load that has both. The schema decides how each variable is read.

import type { Context } from '../../context/context.js';
import { matchesOver, withMatches } from '../../env/overrides/index.js';
import { tellsKeys } from '../../env/overrides/json-schema.js';
import type { Match } from '../../env/overrides/matches.js';
import type { Loaded } from '../../inspect/loaded.js';
import type { Located } from '../../locate/search.js';
import type { Layer } from '../../read/layer.js';
import { acceptedValue } from '../schema.js';
import { doubtfulIn, isAccepted, outputAt, type RunTrial, type Trial, trialRunner } from './trials.js';

const lazy = {
  retry: (): typeof import('./retry.js') => require('./retry.js'),
  spelling: (): typeof import('./spelling.js') => require('./spelling.js'),
};

export function withAcceptedReadings(context: Context, written: readonly Layer[], located: Located): Loaded {
  const { verdict, error, merged, schemaInput, layers, graph } = bestTrial(context, written, located.directories);
  if (!verdict) throw error;
  const config = acceptedValue(verdict, schemaInput, { context, layers, graph, located });
  return { config, merged, schemaInput, context, located, layers, graph, version: context.inputs.version };
}

/** The trial in which each variable has found its key, and the reading that the schema takes, if there is one. */
export function bestTrial(context: Context, written: readonly Layer[], directories: readonly string[]): Trial {
  const attempt = retrying(trialRunner(context, directories, 'config'));
  const { top, matches } = matchesOver(context, written, directories, schemaOutput(context, directories));
  const attemptWith = (chosen: readonly Match[]): Trial => attempt(withMatches(context, written, chosen));
  const trial = attemptWith(matches);
  if (tellsKeys(top.schema) || doubtfulIn(trial).length === 0) return trial;
  return lazy.spelling().retryWithInputKeys({ top, attempt, attemptWith }, matches, trial);
}

/** Gives what the schema makes of some layers, without `finalize`. It tells variables the keys that have defaults. */
export function schemaOutput(context: Context, directories: readonly string[]): (layers: readonly Layer[]) => unknown {
  return (layers) => outputAt(retrying(trialRunner(context, directories, 'defaults'))(layers), []);
}

function retrying(run: RunTrial): RunTrial {
  return (layers) => {
    const first = run(layers);
    return isAccepted(first) ? first : lazy.retry().retryUntilValid(run, first);
  };
}
