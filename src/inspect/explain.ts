// Which layers set a key.

import { showPosition } from '../base/errors.js';
import { INHERIT, Opaque, UNSET, valueAt } from '../base/tree.js';
import {
  createGraph,
  type Graph,
  isWritten,
  type Node,
  type Piece,
  partOf,
  positionOf,
  type Written,
} from '../expand/graph.js';
import { shapeOf } from '../expand/shape.js';
import { run } from '../expand/steps.js';
import type { Explanation } from '../options/results.js';
import type { Layer } from '../read/layer.js';
import type { Origins } from './loaded.js';

const graphs = new WeakMap<readonly Layer[], Graph>();

/** The graph of a load, which is made now if the load kept none. */
export function graphOf({ graph, layers, context }: Origins): Graph {
  const known = graph ?? graphs.get(layers) ?? createGraph(layers, context.settings);
  graphs.set(layers, known);
  return known;
}

/** Winner first. Empty if the merged layers do not have the key. */
export function explain(graph: Graph, path: readonly string[]): Explanation[] {
  let node = graph.root;
  let hidden: Written[] = [];
  for (const [index, key] of path.entries()) {
    const shape = run(shapeOf(graph, node));
    const child = shape.children.get(key);
    if (!child) return explainInside(flatten(shape.active)[0], path.slice(index));
    hidden = [...flatten(shape.hidden), ...hidden]
      .map((written) => partAt(graph, written, key))
      .filter(({ value }) => value !== undefined);
    node = child;
  }
  return [...flatten([node]), ...hidden].map(explanationOf);
}

/** What is inside an opaque value comes from where that value does. */
function explainInside(written: Written | undefined, path: readonly string[]): Explanation[] {
  const value = written?.value instanceof Opaque ? valueAt(written.value.value, path) : undefined;
  return written && value !== undefined ? [{ ...explanationOf(written), value: new Opaque(value) }] : [];
}

/** In a list, `key` counts only the items that are no markers, as it does in the config. */
function partAt({ rules }: Graph, written: Written, key: string): Written {
  const { value } = written;
  const isItem = (item: unknown): boolean => item !== UNSET && item !== INHERIT;
  const index =
    rules.markers && Array.isArray(value) ? [...value.keys()].filter((each) => isItem(value[each]))[Number(key)] : key;
  return partOf(written, String(index), valueAt(value, [String(index)]));
}

export function nodeAt(graph: Graph, path: readonly string[]): Node | undefined {
  return path.reduce<Node | undefined>((node, key) => node && run(shapeOf(graph, node)).children.get(key), graph.root);
}

/** What was written for these pieces, highest first. A chain of references may be too long to recurse over. */
export function flatten(pieces: readonly Piece[]): Written[] {
  const seen = new Set<Piece>();
  const pending = [...pieces];
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    if (seen.has(piece)) continue;
    seen.add(piece);
    if (isWritten(piece)) continue;
    for (const inner of piece.shape ? [...piece.shape.hidden, ...piece.shape.active] : piece.pieces)
      pending.push(inner);
  }
  return [...seen].filter(isWritten);
}

export function explanationOf(written: Written): Explanation {
  const { source, variable, flag, name } = written.layer.origin;
  const { file, line } = positionOf(written);
  return {
    source,
    value: written.value,
    ...(file && { file }),
    ...(line && { line }),
    ...(variable && { variable }),
    ...(flag && { flag }),
    ...(name && { name }),
  };
}

export function showOrigin(origin: Explanation): string {
  if (origin.flag) return `--${origin.flag}`;
  if (origin.variable) return origin.file ? `$${origin.variable} in ${showPosition(origin)}` : `$${origin.variable}`;
  return origin.file ? showPosition(origin) : [origin.source, origin.name ?? []].flat().join(' ');
}
