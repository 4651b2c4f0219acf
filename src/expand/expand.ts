// The stage after merging: environment overrides, directives, macros and interpolation.
import type { Layer } from '../read/layer.js';
import type { Context } from '../read/parse.js';
import { createGraph, type Graph, rootOf } from './graph.js';
import { run } from './steps.js';
import { textExpander } from './text.js';
import { resultOf } from './value.js';

export function expand(
  context: Context,
  layers: readonly Layer[],
  directories: readonly string[],
): { config: unknown; graph: Graph } {
  const { settings } = context;

  const graphWith = (variables: readonly Layer[]): Graph => {
    const below = settings.overrides ? layers.length - 1 : layers.length;
    const graph = createGraph(
      [...layers.slice(0, below), ...variables, ...layers.slice(below)],
      settings.arrays === 'append',
    );
    graph.text = textExpander(context, graph);
    if (settings.directives) {
      const { directiveFollower } = require('./directives.js') as typeof import('./directives.js');
      graph.directives = directiveFollower(context, graph, directories);
    }
    return graph;
  };

  let variables: Layer[] = [];
  if (settings.envPrefix) {
    const { environmentLayers } = require('../env/overrides.js') as typeof import('../env/overrides.js');
    // A variable may choose the file in `include: ${stage}.yaml`, whose keys the other variables must then find.
    if (settings.directives) variables = environmentLayers(context, graphWith([]), rootOf(layers), true);
    variables = environmentLayers(context, graphWith(variables), rootOf(layers));
  }
  const graph = graphWith(variables);
  return { config: run(resultOf(graph, graph.root)).value, graph };
}
