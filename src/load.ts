// One load, stage by stage.

import { ConfigError } from './base/errors.js';
import type { Context } from './context/context.js';
import { addVariables, readDotenvFiles } from './env/stages.js';
import { mergeLayers } from './expand/merge.js';
import { applySchema, applyStrict, finalizeConfig } from './finish/stages.js';
import type { Loaded } from './inspect/loaded.js';
import { locate, requireFiles } from './locate/locate.js';
import type { Located } from './locate/search.js';
import { readLayers } from './read/layers.js';

const lazy = {
  messages: (): typeof import('./secrets/messages.js') => require('./secrets/messages.js'),
};

export interface Run {
  /** The last good load, if what looks like an accident since then is to be refused. */
  readonly guard?: Loaded;
  /** Stands in for `makeConfig`, for finders that share their configs. */
  readonly make?: typeof makeConfig;
}

export function runStages(context: Context, { guard, make = makeConfig }: Run): Loaded {
  try {
    const located = findFiles(context);
    requireFiles(located, guard?.located);
    const loaded = make(context, located);
    applyStrict(context, loaded);
    return loaded;
  } catch (error) {
    const hasOthersWords =
      error instanceof ConfigError && (error.cause !== undefined || context.pass.madeNames.size > 0);
    if (hasOthersWords) lazy.messages().hideSecrets(context, error);
    throw error;
  }
}

export function findFiles(context: Context): Located {
  readDotenvFiles(context);
  return locate(context);
}

export function makeConfig(context: Context, located: Located): Loaded {
  const written = readLayers(context, located.items);
  const layers = addVariables(context, written, located.directories);
  const { config: merged, graph } = mergeLayers(context, layers, located.directories);
  const given = finalizeConfig(context, merged);
  const config = applySchema(context, given, { located, layers, graph });

  const { conditions, ranCode: volatile } = context.pass;
  return { config, merged, given, located, layers, graph, conditions, version: context.inputs.version, volatile };
}
