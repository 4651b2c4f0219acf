// One load: locate → read → merge → expand → validate.

import { isContainer, merge } from './base/tree.js';
import type { Context } from './context/context.js';
import type { Graph } from './expand/graph.js';
import type { Loaded } from './inspect/loaded.js';
import { lazy } from './lazy.js';
import { locate } from './locate/locate.js';
import type { Item } from './locate/search.js';
import type { Layer } from './read/layer.js';
import { readLayer } from './read/layer.js';

const NOTHING = Object.freeze({});

/** With a `guard`, the last good load, what looks like an accident since then is refused. */
export function runStages(context: Context, guard?: Loaded): Loaded {
  const { settings, inputs, pass } = context;
  const located = locate(context);
  if (settings.required && located.files.length === 0) throw lazy.absence().nothingFound(located.search);
  if (guard) lazy.absence().refuseLostFiles(guard.located, located);

  let layers = located.items.flatMap((item) => layersOf(context, item));
  if (settings.defaults) layers.unshift({ origin: { source: 'defaults' }, data: settings.defaults });
  if (settings.overrides) layers.push({ origin: { source: 'overrides' }, data: settings.overrides });
  if (settings.variables) layers = lazy.overrides().withVariables(context, layers, located.directories);

  const { config: merged, graph } = mergeAndExpand(context, layers, located.directories);
  const { finalize, schema } = settings;
  const { awaited } = pass.terms;
  const given = finalize ? lazy.inspect().finalized(finalize, merged, awaited) : merged;
  const config = schema ? lazy.inspect().validate(schema, given, graph, awaited) : given;

  const volatile = pass.ranCode || !!finalize || !!schema;
  const loaded: Loaded = {
    config,
    given,
    located,
    layers,
    graph,
    terms: pass.terms,
    version: inputs.version,
    volatile,
  };
  if (settings.strict) lazy.inspect().refuseProblems(loaded);
  return loaded;
}

function layersOf(context: Context, item: Item): Layer | Layer[] {
  if ('data' in item) return { origin: { source: 'data' }, data: item.data };
  if ('provider' in item) {
    return {
      origin: { source: 'provider', name: item.provider.name },
      data: context.pass.terms.answers?.get(item)?.data,
      literal: true,
    };
  }
  return item.role === 'rc' ? lazy.rc().readWithImports(context, item) : readLayer(context, item);
}

function mergeAndExpand(
  context: Context,
  layers: Layer[],
  directories: readonly string[],
): Pick<Loaded, 'config' | 'graph'> {
  const { settings } = context;
  const { directives, interpolate, variables, markers, macros } = settings;
  if (directives || interpolate) {
    const { config, graph } = lazy.expand().expand(context, layers, directories);
    return { config, graph: () => graph };
  }
  // Only references put anything into the graph that explaining needs. Otherwise it can be made when it is asked for.
  let graph: Graph | undefined;
  // Only the graph can change one item of a list, or remove a key.
  const merged =
    variables || markers
      ? undefined
      : (merge(
          layers.map(({ data }) => data),
          settings,
        ) ?? NOTHING);
  const isDone = merged !== undefined && (macros === false || !layers.some(mayGiveMacro) || !mayHoldMacro(merged));
  return {
    config: isDone ? merged : lazy.expand().expand(context, layers, directories).config,
    graph: () => (graph ??= lazy.inspect().createGraph(layers, settings)),
  };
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
