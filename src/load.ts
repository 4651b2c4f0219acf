// One load: locate → read → merge → expand → validate.

import { ConfigError } from './base/errors.js';
import { frozenCopy, isContainer, isMapping, merge } from './base/tree.js';
import { editedByUser } from './base/user-code.js';
import type { Graph } from './expand/graph.js';
import { consistently } from './inputs/record.js';
import { lazy } from './lazy.js';
import { locate } from './locate/locate.js';
import { nothingFound } from './locate/search.js';
import type { Explanation } from './options/results.js';
import type { Settings } from './options/settings.js';
import type { Context } from './read/context.js';
import { type Layer, readLayer } from './read/layer.js';

export interface Loaded {
  readonly config: unknown;
  readonly files: readonly string[];

  readonly explain: (path: readonly string[]) => Explanation[];
  /** The version of the inputs that it was made from. */
  readonly version: number;
  /** Code had a hand in it, so the same inputs may give another result. */
  readonly volatile: boolean;
}

const NOTHING = Object.freeze({});

export function loadOnce(context: Context): Loaded {
  return consistently(context.inputs, () => runStages(context));
}

function runStages(context: Context): Loaded {
  const { settings, inputs } = context;
  const { items, files, directories, search } = locate(context);
  if (settings.required && files.length === 0) throw nothingFound(search);

  let layers = items.map(
    (item): Layer => ('file' in item ? readLayer(context, item) : { origin: { source: 'data' }, ...item }),
  );
  if (settings.defaults) layers.unshift({ origin: { source: 'defaults' }, data: settings.defaults });
  if (settings.overrides) layers.push({ origin: { source: 'overrides' }, data: settings.overrides });

  if (settings.envPrefix) layers = lazy.overrides().withVariables(context, layers, directories);

  const appendLists = settings.arrays === 'append';
  const data = layers.map((layer) => layer.data);
  // The graph merges for itself. Macros alone need it only if the merged config has any.
  const composes = settings.directives || settings.interpolate || settings.envPrefix;
  let config: unknown = composes ? undefined : (merge(data, appendLists) ?? NOTHING);
  let graph: Graph | undefined;
  if (composes || (settings.macros !== false && mayHoldMacro(config))) {
    ({ config, graph } = lazy.expand().expand(context, layers, directories));
  }
  const explain: Loaded['explain'] = (path) => {
    graph ??= lazy.inspect().createGraph(layers, appendLists);
    return lazy.inspect().explain(graph, path);
  };

  const { finalize, schema } = settings;
  if (finalize) config = finalized(finalize, config);
  if (schema) config = lazy.inspect().validate(schema, config, explain);
  return {
    config,
    files,
    explain,
    version: inputs.version,
    volatile: inputs.ranCode || !!finalize || !!schema,
  };
}

function mayHoldMacro(value: unknown): boolean {
  return typeof value === 'string'
    ? value.includes('__')
    : isContainer(value) && Object.values(value).some(mayHoldMacro);
}

function finalized(finalize: NonNullable<Settings['finalize']>, config: unknown): unknown {
  const result = editedByUser('INVALID', 'finalize', {}, config, finalize);
  if (!isMapping(result)) throw new ConfigError('INVALID', 'finalize must return a plain object, or nothing');
  return frozenCopy(result);
}
