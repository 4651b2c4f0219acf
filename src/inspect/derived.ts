// Which values were made of others, by `${…}` or by a directive.

import { equal, type KeyPath } from '../base/tree.js';
import { isWritten, type Node, pathOf } from '../expand/graph.js';
import { run, type Steps } from '../expand/steps.js';

/** Gives a function that says whether the node at `path` took its value from a key that passes `test`. */
export function derivedFrom(test: (path: KeyPath) => boolean): (node: Node, path: KeyPath) => boolean {
  const known = new Map<Node, boolean>();
  function* hasSource(node: Node): Steps<boolean> {
    if (known.has(node)) return known.get(node) as boolean;
    known.set(node, false);
    let result = false;
    for (const piece of [...(node.quoted ?? []), ...(node.shape?.active ?? node.pieces)])
      result ||= !isWritten(piece) && (test(pathOf(piece)) || ((yield hasSource(piece)) as boolean));
    known.set(node, result);
    return result;
  }
  // A mapping or a list that only repeats another has the very nodes of that one.
  return (node, path) => (!equal(pathOf(node), path) && test(pathOf(node))) || run(hasSource(node));
}
