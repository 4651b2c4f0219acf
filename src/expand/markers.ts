// `__unset__` and `__inherit__`. Each stays in the graph until the end, because what it acts on may be merged under it
// later, as when it stands in an included file. Only an `__unset__` in a list acts on nothing, and goes at once.

import { INHERIT, UNSET } from '../base/tree.js';
import { type Graph, isWritten, type Node, originalOf, type Piece, type Shape } from './graph.js';

/** Whether a piece, as it was written, is this marker. */
export function isMarker(graph: Graph, piece: Piece | undefined, marker: string): boolean {
  return !!graph.rules.markers && piece !== undefined && isWritten(piece) && piece.value === marker;
}

/** Expects a node that has its shape. */
export function isUnset(graph: Graph, node: Node): boolean {
  return isMarker(graph, originalOf(node.shape as Shape).active[0], UNSET);
}

/** Whether a list asks for the items of the one below it. */
export function inherits(graph: Graph, list: Piece): boolean {
  if (!graph.rules.markers) return false;
  return isWritten(list) ? (list.value as unknown[]).includes(INHERIT) : !!list.shape?.children.inherits?.length;
}
