// The merge rule, one level at a time. `merge` in base/tree.ts is the same rule for plain data, which a load with
// nothing to expand uses for speed. A property test holds the two together.
import { MAX_VALUES, tooMany } from '../base/limits.js';
import { addTo, isMapping, type Mapping } from '../base/tree.js';
import {
  createNode,
  fromEnvironment,
  type Graph,
  isWritten,
  type Node,
  type Piece,
  partOf,
  placeOfNode,
  type Shape,
  type Written,
  working,
} from './graph.js';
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
function* survivors(graph: Graph, pieces: readonly Piece[]): Steps<{ kind: Shape['kind']; from: number }> {
  // What lies below a scalar is never looked at, so it may well be broken.
  const lastScalar = pieces.findLastIndex((piece) => isWritten(piece) && kindOf(piece.value) === 'scalar');
  let from = Math.max(0, lastScalar);
  let kind: Shape['kind'] = 'mapping';
  for (let index = from; index < pieces.length; index++) {
    const piece = pieces[index] as Piece;
    if (kind === 'list' && selectsItems(piece)) continue;
    const own = isWritten(piece) ? kindOf(piece.value) : (yield* shapeOf(graph, piece)).kind;
    const merges = own === kind && (own === 'mapping' || (own === 'list' && graph.appendLists));
    if (!merges) from = index;
    kind = own;
  }
  return { kind, from };
}

function* combine(graph: Graph, node: Node, pieces: readonly Piece[]): Steps<Shape> {
  const { kind, from } = yield* survivors(graph, pieces);
  const [hidden, active] = [pieces.slice(0, from), pieces.slice(from)];
  // `{ var: a }` adds nothing to `a`, and shares its children.
  const [only, ...others] = active.filter((piece) => !isWritten(piece) || keysOf(graph, piece).length > 0);
  if (only && !isWritten(only) && others.length === 0) {
    return { kind, hidden, active, same: only, children: (only.shape as Shape).children };
  }
  return { kind, hidden, active, children: childrenOf(graph, node, kind, active) };
}

function childrenOf(graph: Graph, node: Node, kind: Shape['kind'], active: readonly Piece[]): Map<string, Node> {
  const byKey = new Map<string, Piece[]>();
  for (const piece of active) {
    const parts: Iterable<[string, Piece]> = isWritten(piece)
      ? keysOf(graph, piece).map((key) => [key, partOf(piece, key, (piece.value as Mapping)[key])])
      : (piece.shape as Shape).children;
    for (const [key, part] of parts) {
      if (kind === 'mapping') addTo(byKey, key, part);
      else if (selectsItems(piece)) byKey.get(key)?.push(part);
      else byKey.set(String(byKey.size), [part]);
    }
  }
  graph.keys += byKey.size;
  if (graph.keys > MAX_VALUES) throw tooMany(placeOfNode(node));
  const children = new Map<string, Node>();
  for (const [key, parts] of byKey) children.set(key, childOf(graph, node, key, parts));
  return children;
}

/** Only what was written depends on where it stands. The rest is shared, or references could multiply the work. */
function childOf(graph: Graph, parent: Node, key: string, pieces: Piece[]): Node {
  if (pieces.some(isWritten)) return createNode(graph, parent, key, pieces);
  if (pieces.length === 1) return pieces[0] as Node;
  const ids = (pieces as Node[]).map(({ id }) => id).join();
  const child = graph.merges.get(ids) ?? createNode(graph, parent, key, pieces);
  graph.merges.set(ids, child);
  return child;
}

/** `APP_HOSTS__0` is the layer `{ hosts: { 0: … } }`, and changes that item instead of replacing the list. */
function selectsItems(piece: Piece): boolean {
  return fromEnvironment(piece) && isWritten(piece) && isMapping(piece.value);
}

function kindOf(value: unknown): Shape['kind'] {
  return Array.isArray(value) ? 'list' : isMapping(value) ? 'mapping' : 'scalar';
}

/** The keys of a piece that are data, and no directives. */
export function keysOf(graph: Graph, piece: Written): string[] {
  if (kindOf(piece.value) === 'scalar') return [];
  const directives = fromEnvironment(piece) ? undefined : graph.directives?.keys;
  return Object.keys(piece.value as Mapping).filter((key) => !directives?.includes(key));
}
