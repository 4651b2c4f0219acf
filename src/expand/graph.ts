// The merged config as a graph that is worked out on demand. Each node knows the pieces that it is made of, so the
// same graph gives values, follows references, and says where a value came from.

import { ConfigError, type ErrorCode, type Position } from '../base/errors.js';
import { MAX_DEPTH, tooDeep } from '../base/limits.js';
import type { ListRules, MergeRules } from '../base/tree.js';
import type { Layer } from '../read/layer.js';
import { positionIn } from '../read/lines.js';
import type { Steps } from './steps.js';

const lazy = {
  memory: (): typeof import('../base/memory.js') => require('../base/memory.js'),
};

/** A value as one layer wrote it. */
export interface Written {
  readonly layer: Layer;
  readonly value: unknown;
  /** The mapping or list that holds it, and its key there. */
  readonly outer?: Written;
  readonly key?: string;
}

/** A node as a piece stands for whatever that node comes to. */
export type Piece = Written | Node;

/** One key of the config. */
export interface Node {
  readonly id: number;
  /** Lowest first. */
  readonly pieces: readonly Piece[];
  readonly parent: Node | undefined;
  readonly key: string;
  readonly depth: number;
  /** How lists join at this key. */
  readonly lists: ListRules | undefined;
  shape?: Shape;
  /** While its directives are being followed: the pieces known so far. */
  draft?: { pieces(): readonly Piece[]; shape?: Shape };
  result?: Result;
  /** The nodes whose values `${…}` put into its text. */
  quoted?: Node[];
  /** Whether its shape, or its result, is being worked out now. */
  shaping?: boolean;
  valuing?: boolean;
}

/** A node, one level deep. */
export interface Shape {
  readonly kind: 'mapping' | 'list' | 'scalar';
  /** The pieces that a later one replaced, and those that count. */
  readonly hidden: readonly Piece[];
  readonly active: readonly Piece[];
  /** The node that this one merely repeats, if so. */
  readonly same?: Node;
  readonly children: Children;
}

export interface Children {
  readonly size: number;
  /** In a list: the index of each `__inherit__` that found no list below it. A later merge may still bring one. */
  readonly inherits?: readonly number[];
  keys(): Iterable<string>;
  /** Lowest first, and none if there is no such key. */
  piecesOf(key: string): readonly Piece[];
  get(key: string): Node | undefined;
}

/** A finished value, measured for the limits. */
export interface Result {
  readonly value: unknown;
  readonly weight: number;
  readonly height: number;
}

export interface Graph {
  readonly root: Node;
  readonly rules: MergeRules;
  /** The nodes being worked on, outermost first. */
  readonly trail: Node[];
  /** For a mapping or list that was examined: false if it holds something to expand, else its result if it is large. */
  readonly inert: Map<object, Result | false>;
  /** The nodes that only merge other nodes, by their ids. Wherever the same ones meet under the same rules, the result is the same. */
  readonly merges: Map<string, Node>;
  /** For a mapping or list that means the same wherever it stands: its first node. YAML's aliases repeat one. */
  readonly firsts: Map<unknown, Node>;
  /** The nodes that a reference led to, or through. */
  readonly referred: Set<Node>;
  /** Each `${name:-text}` that found no such key, and so gave its default. */
  readonly defaulted: { node: Node; written: Written; name: string; text: string }[];
  /** How many nodes there are, how many steps were taken, and how many keys references have repeated. */
  nodes: number;
  steps: number;
  keys: number;
  /** The app directory, apart from a `home` key, once a macro has asked for it. */
  appDirectory?: string;
  /** Set if directives are on: their keys, a node's pieces with their results added, and the files included so far. */
  directives?: { readonly keys: readonly string[]; follow(node: Node): Steps<readonly Piece[]>; included(): Layer[] };
  /** Set if macros or interpolation are on: what shows that a string needs work, and that work. */
  text?: { readonly marker: RegExp; expand(node: Node, written: Written): Steps<string> };
}

const STEPS_BETWEEN_CHECKS = 10_000;

export function createGraph(layers: readonly Layer[], rules: MergeRules): Graph {
  return {
    root: rootOf(layers, rules),
    rules,
    trail: [],
    inert: new Map(),
    merges: new Map(),
    firsts: new Map(),
    referred: new Set(),
    defaulted: [],
    nodes: 0,
    steps: 0,
    keys: 0,
  };
}

export function rootOf(layers: readonly Layer[], { lists }: MergeRules): Node {
  return { id: 0, pieces: layers.map(wholeOf), parent: undefined, key: '', depth: 0, lists };
}

export function wholeOf(layer: Layer): Written {
  return { layer, value: layer.data };
}

export function partOf(outer: Written, key: string, value: unknown): Written {
  return { layer: outer.layer, value, outer, key };
}

export function isWritten(piece: Piece): piece is Written {
  return 'layer' in piece;
}

export function fromVariableOrFlag(piece: Piece): boolean {
  return isWritten(piece) && (piece.layer.origin.source === 'env' || piece.layer.origin.flag !== undefined);
}

/** What comes from a variable, a flag or a secret is taken as it is: it has no macros, references or directives. */
export function isLiteral({ layer }: Written): boolean {
  return layer.origin.source === 'env' || !!layer.literal;
}

export function createNode(graph: Graph, parent: Node | undefined, key: string, pieces: readonly Piece[]): Node {
  const lists = parent ? parent.lists?.inside(key) : graph.rules.lists;
  const node = { id: ++graph.nodes, pieces, parent, key, depth: parent ? parent.depth + 1 : 0, lists };
  if (node.depth > MAX_DEPTH) throw tooDeep(positionOfNode(node));
  countStep(graph, node);
  return node;
}

/** Called for each small thing that is kept. The error has no line, because a second parse would find no room. */
export function countStep(graph: Graph, node: Node): void {
  if (++graph.steps % STEPS_BETWEEN_CHECKS !== 0) return;
  lazy.memory().checkFree(node.pieces.findLast(isWritten)?.layer.origin.file);
}

export function pathOf(node: Node): string[] {
  return node.parent ? [...pathOf(node.parent), node.key] : [];
}

function keyOf(node: Node): string {
  return pathOf(node).join('.') || 'the top level';
}

export function positionOf(written: Written): Position {
  const path: string[] = [];
  for (let part: Written | undefined = written; part?.key !== undefined; part = part.outer) path.unshift(part.key);
  return positionIn(written.layer, path);
}

export function positionOfNode(node: Node, written = node.pieces.findLast(isWritten)): Position {
  return { ...(written && positionOf(written)), key: pathOf(node).join('.') || undefined };
}

/** Runs `steps` for a node. Coming back to the same task before it is done is a loop. */
export function* working<T>(graph: Graph, node: Node, task: 'shaping' | 'valuing', steps: Steps<T>): Steps<T> {
  if (node[task]) throw loop(graph, node);
  node[task] = true;
  graph.trail.push(node);
  try {
    return (yield steps) as T;
  } finally {
    node[task] = false;
    graph.trail.pop();
  }
}

export function loop({ trail }: Graph, node: Node): ConfigError {
  const chain = `${showChain(trail.slice(trail.indexOf(node)))} → ${keyOf(node)}`;
  return new ConfigError('CYCLE', `these references form a loop: ${chain}`, positionOfNode(node));
}

/** An error in what `written` says for `node`, with the references that led there. */
export function faultIn(graph: Graph, node: Node, written: Written, code: ErrorCode, reason: string): ConfigError {
  const { source, flag } = written.layer.origin;
  const referrers = graph.trail.filter((each, index) => graph.trail[index + 1]?.parent !== each);
  const chain = showChain(referrers);
  const subject = source === 'file' || flag ? keyOf(node) : `${keyOf(node)} (in ${source})`;
  const message = `${subject} ${reason}${chain.includes(' → ') ? ` (reached by ${chain})` : ''}`;
  return new ConfigError(code, message, positionOfNode(node, written));
}

function showChain(nodes: readonly Node[]): string {
  const keys = nodes.map(keyOf).filter((key, index, all) => key !== all[index - 1]);
  if (keys.length > 20) keys.splice(10, keys.length - 20, `(${keys.length - 20} more)`);
  return keys.join(' → ');
}

/** The shape that this one merely repeats, through any number of others, or else itself. */
export function originalOf(shape: Shape): Shape {
  let original = shape;
  while (original.same) original = original.same.shape as Shape;
  return original;
}
