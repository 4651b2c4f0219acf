// One load, stage by stage. A stage whose option is off loads no code.

import { isRefusal, withHints } from './base/errors.js';
import type { Context } from './context/context.js';
import { mergeLayers } from './expand/merge.js';
import type { Loaded } from './inspect/loaded.js';
import { fruitlessSearches } from './locate/absence.js';
import { locate, requireFiles } from './locate/locate.js';
import type { Located } from './locate/search.js';
import { readLayers } from './read/layers.js';

const lazy = {
  dotenv: (): typeof import('./env/dotenv/files.js') => require('./env/dotenv/files.js'),
  overrides: (): typeof import('./env/overrides/index.js') => require('./env/overrides/index.js'),
  finalize: (): typeof import('./finish/finalize.js') => require('./finish/finalize.js'),
  schema: (): typeof import('./finish/schema.js') => require('./finish/schema.js'),
  readings: (): typeof import('./finish/readings/index.js') => require('./finish/readings/index.js'),
  strict: (): typeof import('./finish/strict.js') => require('./finish/strict.js'),
  hints: (): typeof import('./inspect/hints/index.js') => require('./inspect/hints/index.js'),
  messages: (): typeof import('./secrets/messages.js') => require('./secrets/messages.js'),
};

export interface Run {
  /** The last good load, if what looks like an accident since then is to be refused. */
  readonly guard?: Loaded;
  /** Stands in for `makeConfig`, for finders that share their configs. */
  readonly make?: typeof makeConfig;
}

export function runStages(start: Context, { guard, make = makeConfig }: Run = {}): Loaded {
  try {
    const { context, located } = findFiles(start);
    requireFiles(located, guard?.located);
    const loaded = make(context, located);
    if (context.settings.strict) lazy.strict().refuseProblems(loaded);
    return loaded;
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const mayQuoteUserText = error.cause !== undefined || start.notes.writtenNames.size > 0;
    if (mayQuoteUserText) lazy.messages().hideSecrets(start, error);
    const search = fruitlessSearches.get(error);
    throw search ? withHints(error, () => lazy.hints().whyNoFile(search)) : error;
  }
}

/** The .env files come first, because their variables may redirect the search. */
export function withDotenvFiles(start: Context): Context {
  const { dotenv } = start.settings;
  return dotenv ? lazy.dotenv().withDotenv(start, dotenv) : start;
}

export function findFiles(start: Context): { context: Context; located: Located } {
  const context = withDotenvFiles(start);
  return { context, located: locate(context) };
}

export function makeConfig(context: Context, located: Located): Loaded {
  const { envOverrides, flags, finalize, schema } = context.settings;
  const { items, directories } = located;
  const written = readLayers(context, items);
  const hasVariables = envOverrides || flags;
  if (hasVariables && schema) return lazy.readings().withAcceptedReadings(context, written, located);
  const layers = hasVariables ? lazy.overrides().withVariables(context, written, directories) : written;
  const { config: merged, graph } = mergeLayers(context, layers, directories);
  const schemaInput = finalize ? lazy.finalize().finalized(context, finalize, merged) : merged;
  const config = schema
    ? lazy.schema().validated(schema, schemaInput, { context, layers, graph, located })
    : schemaInput;
  return { config, merged, schemaInput, context, located, layers, graph, version: context.inputs.version };
}
