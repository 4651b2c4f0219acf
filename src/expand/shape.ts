// The merge rule, one level at a time. `merge` in base/tree.ts is the same rule for plain data, which a load with
// nothing to expand uses for speed. A property test holds the two together.

import { isContainer, isMapping } from '../base/tree.js';
import { childrenOf, keysOf, NO_CHILDREN, selectsItems } from './children.js';
import { type Graph, isWritten, type Node, type Piece, type Shape, working } from './graph.js';
import { inherits } from './markers.js';
import type { Steps } from './steps.js';

export function* shapeOf(graph: Graph, node: Node): Steps<Shape> {
  node.shape ??= yield* working(graph, node, 'shaping', build(graph, node));
  return node.shape;
}

/**
 * The shape to look a key up in. A directive may refer into the very mapping that holds it, as `overlay: { var: test }`
 * does at the top level, and then sees that mapping as far as it is known.
 */
export function* shapeSoFar(graph: Graph, node: Node): Steps<Shape> {
  const { draft } = node;
  if (!draft) return yield* shapeOf(graph, node);
  draft.shape ??= yield* combine(graph, node, draft.pieces());
  return draft.shape;
}

function* build(graph: Graph, node: Node): Steps<Shape> {
  return yield* combine(graph, node, graph.directives ? yield* graph.directives.follow(node) : node.pieces);
}

/** The kind that these pieces come to, and the index of the lowest one that no later piece replaces. */
function* survivors(graph: Graph, node: Node, pieces: readonly Piece[]): Steps<{ kind: Shape['kind']; from: number }> {
  // What lies below a scalar is never looked at, so it may well be broken.
  const lastScalar = pieces.findLastIndex((piece) => isWritten(piece) && kindOf(piece.value) === 'scalar');
  let from = Math.max(0, lastScalar);
  let kind: Shape['kind'] = 'mapping';
  for (let index = from; index < pieces.length; index++) {
    const piece = pieces[index] as Piece;
    if (kind === 'list' && selectsItems(piece)) continue;
    const own = isWritten(piece) ? kindOf(piece.value) : (yield* shapeOf(graph, piece)).kind;
    const merges =
      own === kind &&
      (own === 'mapping' ||
        (own === 'list' && ((node.lists?.rule ?? 'replace') !== 'replace' || inherits(graph, piece))));
    if (!merges) from = index;
    kind = own;
  }
  return { kind, from };
}

function* combine(graph: Graph, node: Node, pieces: readonly Piece[]): Steps<Shape> {
  const { kind, from } = yield* survivors(graph, node, pieces);
  const [hidden, active] = [pieces.slice(0, from), pieces.slice(from)];
  if (kind === 'scalar' && isWritten(active[0] as Piece)) return { kind, hidden, active, children: NO_CHILDREN };
  const first = firstOfAlias(graph, node, active);
  if (first) return { kind, hidden, active, same: first, children: (first.shape as Shape).children };
  // `{ var: a }` adds nothing to `a`, and shares its children.
  const [only, ...others] = active.every(isWritten)
    ? []
    : active.filter((piece) => !isWritten(piece) || keysOf(graph, piece).length > 0);
  if (only && !isWritten(only) && others.length === 0) {
    return { kind, hidden, active, same: only, children: (only.shape as Shape).children };
  }
  return { kind, hidden, active, children: childrenOf(graph, node, kind, active) };
}

/** An earlier node of the very same mapping or list, unless relative names could give it another value there. */
function firstOfAlias(graph: Graph, node: Node, [piece, second]: readonly Piece[]): Node | undefined {
  if (!piece || second || !isWritten(piece)) return undefined;
  const first = graph.firsts.get(piece.value);
  if (!first) graph.firsts.set(piece.value, node);
  return first?.shape && !dependsOnPlace(graph, piece.value) ? first : undefined;
}

function dependsOnPlace(graph: Graph, value: unknown): boolean {
  if (!isContainer(value)) return typeof value === 'string' && /\$\{\s*\./.test(value);
  return Object.entries(value).some(
    ([key, item]) => graph.directives?.keys.includes(key) || dependsOnPlace(graph, item),
  );
}

function kindOf(value: unknown): Shape['kind'] {
  return Array.isArray(value) ? 'list' : isMapping(value) ? 'mapping' : 'scalar';
}
