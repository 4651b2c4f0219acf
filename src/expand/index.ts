// The stage after merging: directives, macros and interpolation. CONTRIBUTING.md works through an example.

import { nestUnder } from '../base/tree.js';
import type { Context } from '../context/context.js';
import type { Layer } from '../read/layer.js';
import { directiveFollower } from './directives.js';
import { createGraph, type Graph, pathOf } from './graph.js';
import { run } from './steps.js';
import { textExpander } from './text.js';
import { resultOf } from './value.js';

/** A graph of these layers that follows whatever the settings ask for. Nothing is worked out yet. */
export function expandingGraph(context: Context, layers: readonly Layer[], directories: readonly string[]): Graph {
  const graph = createGraph(layers, context.settings);
  graph.text = textExpander(context, graph);
  if (context.settings.directives) graph.directives = directiveFollower(context, graph, directories);
  return graph;
}

export function expand(
  context: Context,
  layers: readonly Layer[],
  directories: readonly string[],
): { config: unknown; graph: Graph } {
  const graph = expandingGraph(context, layers, directories);
  try {
    return { config: run(resultOf(graph, graph.root)).value, graph };
  } catch (error) {
    // There is no config to find secrets in, and the error may name what a reference gave.
    for (const node of graph.referred)
      context.notes.secretSources.push({ data: nestUnder(pathOf(node), node.result?.value) });
    throw error;
  }
}
