// What a text with macros or references would come to at some key of the file that is edited.

import { unlessRefused } from '../base/errors.js';
import { type KeyPath, valueAt } from '../base/tree.js';
import type { Context } from '../context/context.js';
import { createNode, isWritten, type Node, type Piece, partOf, wholeOf } from '../expand/graph.js';
import { shapeOf } from '../expand/shape.js';
import { run } from '../expand/steps.js';
import { graphAround } from './layers.js';

/** The path has the config's keys and the file's indexes. Undefined if the text is refused there, or is not expanded. */
export type Expand = (text: string, path: KeyPath) => string | undefined;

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

  return (text, path) =>
    unlessRefused(() => {
      if (!own || !graph.text?.marker.test(text) || typeof valueAt(own.data, path) !== 'string') return undefined;
      const place = path.reduce(childOf, graph.root);
      const node = createNode(graph, place.parent, place.key, []);
      const written = path.reduce((outer, key) => partOf(outer, key, valueAt(outer.value, [key])), wholeOf(own));
      const result = run(graph.text.expand(node, { ...written, value: text }));
      // An item may have moved to the very place that its text refers to.
      return node.quoted?.includes(place) ? undefined : result;
    });
}
