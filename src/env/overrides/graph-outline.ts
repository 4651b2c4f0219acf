// The outline of layers whose keys depend on directives or markers. It is worked out only as far as it is asked for.

import type { Context } from '../../context/context.js';
import { type Graph, isWritten, type Node, originalOf, rootOf, type Shape, type Written } from '../../expand/graph.js';
import { expandingGraph } from '../../expand/index.js';
import { isUnset } from '../../expand/markers.js';
import { shapeOf } from '../../expand/shape.js';
import { run } from '../../expand/steps.js';
import type { Layer } from '../../read/layer.js';
import { type Outline, typeOfValue, withGuesses } from './outline.js';

/** The outline is that of `layers`, but their directives see the values of `withVariables`. */
export function outlineOfGraph(
  context: Context,
  layers: readonly Layer[],
  withVariables: readonly Layer[],
  directories: readonly string[],
): Outline {
  return outlineOfNode(expandingGraph(context, withVariables, directories), rootOf(layers, context.settings));
}

function outlineOfNode(graph: Graph, node: Node): Outline {
  const shape = (): Shape => originalOf(run(shapeOf(graph, node)));
  return {
    type() {
      const { kind, active } = shape();
      if (kind !== 'scalar') return kind;
      const { value, layer } = active.findLast(isWritten) as Written;
      return isUnset(graph, node) ? 'none' : typeOfValue(withGuesses(layer, value));
    },
    keys: () => shape().children.keys(),
    at(key) {
      const child = shape().children.get(key);
      return child && outlineOfNode(graph, child);
    },
  };
}
