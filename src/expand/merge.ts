// The stage that makes one config of the layers. Most configs have nothing to expand, and are spared the graph.

import { isContainer, merge } from '../base/tree.js';
import type { Context } from '../context/context.js';
import type { Settings } from '../options/settings.js';
import type { Layer } from '../read/layer.js';
import type { Graph } from './graph.js';

const lazy = {
  expand: (): typeof import('./index.js') => require('./index.js'),
  graphs: (): typeof import('./graph.js') => require('./graph.js'),
};

export interface Merged {
  readonly config: unknown;
  /** Made on first use, if merging needed none. */
  readonly graph: () => Graph;
}

const NOTHING = Object.freeze({});

export function mergeLayers(context: Context, layers: readonly Layer[], directories: readonly string[]): Merged {
  const { settings } = context;
  if (settings.directives || settings.interpolate) {
    const { config, graph } = lazy.expand().expand(context, layers, directories);
    return { config, graph: () => graph };
  }
  // Only references put anything into the graph that explaining needs. Otherwise it can be made when it is asked for.
  let graph: Graph | undefined;
  return {
    config: mergePlainly(layers, settings) ?? lazy.expand().expand(context, layers, directories).config,
    graph: () => (graph ??= lazy.graphs().createGraph(layers, settings)),
  };
}

/** Undefined if the layers need the graph: to change one item of a list, to remove a key or to expand a macro. */
function mergePlainly(layers: readonly Layer[], settings: Settings): unknown {
  if (settings.variables || settings.markers) return undefined;
  const merged =
    merge(
      layers.map(({ data }) => data),
      settings,
    ) ?? NOTHING;
  const hasMacro = settings.macros !== false && layers.some(mayGiveMacro) && mayHoldMacro(merged);
  return hasMacro ? undefined : merged;
}

/** In YAML and JSON, two underscores are written as such, or with an escape. That is quicker to see than the data. */
function mayGiveMacro({ read, data }: Layer): boolean {
  const source = read && data === read.parsed.data && !read.parsed.ran ? read.parsed.source : undefined;
  return (
    !source ||
    !['json', 'yaml', 'yml'].includes(source.format) ||
    source.text.includes('__') ||
    source.text.includes('\\')
  );
}

function mayHoldMacro(value: unknown): boolean {
  return typeof value === 'string'
    ? value.includes('__')
    : isContainer(value) && Object.values(value).some(mayHoldMacro);
}
