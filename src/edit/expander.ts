// What a macro, a reference or a directive would come to at some key of the file that is edited.

import { unlessRefused } from '../base/errors.js';
import { type KeyPath, valueAt } from '../base/tree.js';
import type { Context } from '../context/context.js';
import { createNode, isWritten, type Node, type Piece, partOf, wholeOf } from '../expand/graph.js';
import { shapeOf } from '../expand/shape.js';
import { run } from '../expand/steps.js';
import { resultOf } from '../expand/value.js';
import { hasDirective } from './keys.js';
import { graphAround } from './layers.js';

/** The path has the config's keys and the file's indexes. Undefined if it is refused there, or is not expanded. */
export type Expand = (wording: unknown, path: KeyPath) => unknown;

export function expanderOf(start: Context, file: string, change?: (data: unknown) => unknown): Expand {
  const { graph, own } = graphAround(start, file, change);

  /** In a list that is joined to others, the file's item has another index. A key that is hidden gets a node too. */
  function childOf(node: Node, key: string): Node {
    const { kind, children } = run(shapeOf(graph, node));
    const isItem = ([piece]: readonly Piece[]): boolean =>
      !!piece && isWritten(piece) && piece.layer === own && piece.key === key;
    const isJoined = kind === 'list' && !isItem(children.piecesOf(key));
    const index = isJoined ? [...children.keys()].find((each) => isItem(children.piecesOf(each))) : key;
    return (index !== undefined && children.get(index)) || createNode(graph, node, key, []);
  }

  return (wording, path) =>
    unlessRefused(() => {
      const expands =
        typeof wording === 'string' ? graph.text?.marker.test(wording) : hasDirective(start.settings, wording);
      if (!own || !expands || valueAt(own.data, path) === undefined) return undefined;
      const place = path.reduce(childOf, graph.root);
      const written = path.reduce((outer, key) => partOf(outer, key, valueAt(outer.value, [key])), wholeOf(own));
      const node = createNode(graph, place.parent, place.key, [{ ...written, value: wording }]);
      const { value } = run(resultOf(graph, node));
      // An item may have moved to the very place that its text refers to.
      return node.quoted?.includes(place) ? undefined : value;
    });
}
