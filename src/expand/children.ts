// The children of a node. A large config has millions of keys and few with anything to expand, so a child gets a node
// only when it is asked for.

import { MAX_VALUES, tooMany } from '../base/limits.js';
import { addTo, INHERIT, isContainer, isMapping, type Mapping, UNSET } from '../base/tree.js';
import {
  type Children,
  countStep,
  createNode,
  faultIn,
  fromVariableOrFlag,
  type Graph,
  isLiteral,
  isWritten,
  type Node,
  type Piece,
  partOf,
  positionOfNode,
  type Shape,
  type Written,
} from './graph.js';
import { isMarker } from './markers.js';

const lazy = {
  lists: (): typeof import('../base/lists.js') => require('../base/lists.js'),
};

type Parts = Pick<Children, 'size' | 'inherits' | 'keys' | 'piecesOf'>;

const FEW_PIECES = 8;

export const NO_CHILDREN: Children = { size: 0, keys: () => [], piecesOf: () => [], get: () => undefined };

/** `active` are the pieces of `node` that merge into one mapping or list. */
export function childrenOf(graph: Graph, node: Node, kind: Shape['kind'], active: readonly Piece[]): Children {
  const { size, inherits, keys, piecesOf } = (kind === 'list' ? listParts : mappingParts)(graph, node, active);
  let made: Map<string, Node> | undefined;
  const get = (key: string): Node | undefined => {
    const known = made?.get(key);
    if (known) return known;
    const pieces = piecesOf(key);
    if (!pieces.some(isWritten)) return mergeOfNodes(graph, node, key, pieces as Node[]);
    made ??= new Map();
    made.set(key, createNode(graph, node, key, pieces));
    return made.get(key);
  };
  return { size, inherits, keys, piecesOf, get };
}

function mappingParts(graph: Graph, node: Node, active: readonly Piece[]): Parts {
  const written = (piece: Written, key: string): Written[] =>
    Object.hasOwn(piece.value as Mapping, key) && !isDirective(graph, piece, key)
      ? [partOf(piece, key, (piece.value as Mapping)[key])]
      : [];
  // Asking each piece for each key takes no memory, but is slow once there are many, as with a layer for each variable.
  if (active.length <= FEW_PIECES && active.every(isWritten)) {
    const keys = (): string[] =>
      active.length === 1
        ? keysOf(graph, active[0] as Written)
        : [...new Set(active.flatMap((piece) => keysOf(graph, piece)))];
    return { size: keys().length, keys, piecesOf: (key) => active.flatMap((piece) => written(piece, key)) };
  }
  // Gathered now: asking down a chain of thousands of nodes later would overflow the stack.
  const byKey = new Map<string, Piece[]>();
  for (const piece of active) {
    const inner = isWritten(piece) ? undefined : (piece.shape as Shape).children;
    for (const key of inner?.keys() ?? keysOf(graph, piece as Written)) {
      addTo(byKey, key, inner?.get(key) ?? written(piece as Written, key)[0]);
      countStep(graph, node);
    }
  }
  countKeys(graph, node, byKey.size);
  return { size: byKey.size, keys: () => byKey.keys(), piecesOf: (key) => byKey.get(key) ?? [] };
}

/** An item of a list, or the place of an `__inherit__`. */
type Item = Piece | typeof INHERIT;

function listParts(graph: Graph, node: Node, active: readonly Piece[]): Parts {
  const changes = new Map<string, Piece[]>();
  for (const piece of active.filter(selectsItems) as Written[]) {
    for (const [key, value] of Object.entries(piece.value as Mapping)) addTo(changes, key, partOf(piece, key, value));
  }
  const lists = active.filter((piece) => !selectsItems(piece));

  const items: Piece[] = [];
  const changesOfItem = new Map<number, Piece[]>();
  const inherits: number[] = [];
  // A variable's index counts the items before any variable removes one: over [a, b, c], HOSTS__0=__unset__ and
  // HOSTS__1=x give [x, c].
  let indexForVariables = 0;
  for (const item of joinedItems(graph, node, lists)) {
    if (item === INHERIT) {
      inherits.push(items.length);
      continue;
    }
    const own = changes.get(String(indexForVariables++));
    if (isMarker(graph, own?.at(-1), UNSET)) continue;
    if (own) changesOfItem.set(items.length, own);
    items.push(item);
  }
  const added = changes.get(String(indexForVariables))?.at(-1) as Written | undefined;
  if (added?.layer.mayAddItem) items.push(added);
  else refuseLostChanges(graph, node, changes, indexForVariables);
  function* keys(): Generator<string> {
    for (let index = 0; index < items.length; index++) yield String(index);
  }
  const piecesOf = (key: string): Piece[] => {
    const index = Number(key);
    const item = String(index) === key ? items[index] : undefined;
    return item ? [item, ...(changesOfItem.get(index) ?? [])] : [];
  };
  return { size: items.length, inherits, keys, piecesOf };
}

/** A variable names an item of the files' list, and another variable may have made that list shorter. */
function refuseLostChanges(graph: Graph, node: Node, changes: ReadonlyMap<string, Piece[]>, length: number): void {
  const lost = [...changes].find(([key]) => !/^\d+$/.test(key) || Number(key) >= length)?.[1].at(-1) as
    | Written
    | undefined;
  if (!lost) return;
  const { variable, flag } = lost.layer.origin;
  const reason = `has no item ${lost.key} for ${flag ? `--${flag}` : `$${variable}`} to set`;
  throw faultIn(graph, node, lost, flag ? 'INVALID' : 'ENV', reason);
}

function joinedItems(graph: Graph, node: Node, pieces: readonly Piece[]): Item[] {
  const lists = pieces.map((list) => itemsOf(graph, node, list));
  if (lists.length < 2) return lists[0] ?? [];
  const count = (inherited: number): void => countKeys(graph, node, inherited);
  return lazy.lists().joined(lists, { rule: node.lists?.rule, isInherit: (item) => item === INHERIT, dataOf, count });
}

/** An item's name counts as it is written. */
function dataOf(item: Item): unknown {
  let piece: Item | undefined = item;
  while (typeof piece === 'object' && !isWritten(piece)) piece = piece.pieces[0];
  return typeof piece === 'object' ? piece.value : undefined;
}

/** An `__unset__` is left out here already, so that an index means the same in the graph as in the config. */
function itemsOf(graph: Graph, node: Node, list: Piece): Item[] {
  if (isWritten(list)) {
    return Array.from(list.value as unknown[], (value, index) => {
      const item = partOf(list, String(index), value);
      countStep(graph, node);
      return isMarker(graph, item, INHERIT) ? INHERIT : item;
    }).filter((item) => item === INHERIT || !isMarker(graph, item, UNSET));
  }
  const { children } = list.shape as Shape;
  countKeys(graph, node, children.size);
  const items: Item[] = Array.from(children.keys(), (key) => children.get(key) as Node);
  for (const index of children.inherits?.toReversed() ?? []) items.splice(index, 0, INHERIT);
  return items;
}

/** Only what was written depends on where it stands. The rest is shared, or references could multiply the work. */
function mergeOfNodes(graph: Graph, parent: Node, key: string, nodes: Node[]): Node | undefined {
  if (nodes.length < 2) return nodes[0];
  const ids = nodes.map(({ id }) => id).join() + (parent.lists?.inside(key).id ?? '');
  const child = graph.merges.get(ids) ?? createNode(graph, parent, key, nodes);
  graph.merges.set(ids, child);
  return child;
}

/** Keys that references repeat count toward the limit even if a later layer hides them. */
function countKeys(graph: Graph, node: Node, count: number): void {
  graph.keys += count;
  if (graph.keys > MAX_VALUES) throw tooMany(positionOfNode(node));
}

/** `APP_HOSTS__0` is the layer `{ hosts: { 0: … } }`, and changes that item instead of replacing the list. */
export function selectsItems(piece: Piece): boolean {
  return fromVariableOrFlag(piece) && isWritten(piece) && isMapping(piece.value);
}

function isDirective(graph: Graph, piece: Written, key: string): boolean {
  return !!graph.directives?.keys.includes(key) && !isLiteral(piece);
}

/** The keys of a piece that are data, and no directives. */
export function keysOf(graph: Graph, piece: Written): string[] {
  const keys = isContainer(piece.value) ? Object.keys(piece.value) : [];
  return graph.directives ? keys.filter((key) => !isDirective(graph, piece, key)) : keys;
}
