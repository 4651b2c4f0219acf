// One load: locate → read → merge → expand → validate.
import { editedByUser } from './callbacks.js';
import { ConfigError } from './errors.js';
import type { Graph } from './expand/graph.js';
import { locate } from './locate/locate.js';
import { nothingFound } from './locate/search.js';
import type { Explanation } from './options.js';
import { consistently } from './read/inputs.js';
import { type Layer, readLayer } from './read/layer.js';
import type { Context } from './read/parse.js';
import type { Settings } from './settings.js';
import { frozenCopy, isContainer, isMapping, merge } from './tree.js';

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

  const layers = items.map(
    (item): Layer => ('file' in item ? readLayer(context, item) : { origin: { source: 'data' }, ...item }),
  );
  if (settings.defaults) layers.unshift({ origin: { source: 'defaults' }, data: settings.defaults });
  if (settings.overrides) layers.push({ origin: { source: 'overrides' }, data: settings.overrides });

  const appendLists = settings.arrays === 'append';
  const data = layers.map((layer) => layer.data);
  // The graph merges for itself. Macros alone need it only if the merged config has any.
  const composes = settings.directives || settings.interpolate || settings.envPrefix;
  let config: unknown = composes ? undefined : (merge(data, appendLists) ?? NOTHING);
  let graph: Graph | undefined;
  if (composes || (settings.macros !== false && mayHoldMacro(config))) {
    const { expand } = require('./expand/expand.js') as typeof import('./expand/expand.js');
    ({ config, graph } = expand(context, layers, directories));
  }
  const explain: Loaded['explain'] = (path) => {
    graph ??= (require('./expand/graph.js') as typeof import('./expand/graph.js')).createGraph(layers, appendLists);
    return (require('./explain.js') as typeof import('./explain.js')).explain(graph, path);
  };

  const { finalize, schema } = settings;
  if (finalize) config = finalized(finalize, config);
  if (schema) config = (require('./validate.js') as typeof import('./validate.js')).validate(schema, config, explain);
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
