// A node to its finished, frozen value.

import { MAX_DEPTH, MAX_VALUES, tooDeep, tooMany, weightOf } from '../base/limits.js';
import { INHERIT, isContainer, isMapping, type Mapping, UNSET } from '../base/tree.js';
import {
  countStep,
  type Graph,
  isLiteral,
  isWritten,
  loop,
  type Node,
  type Piece,
  positionOfNode,
  type Result,
  type Written,
  working,
} from './graph.js';
import { isMarker } from './markers.js';
import { shapeOf } from './shape.js';
import type { Steps } from './steps.js';

/** A smaller result is quicker to measure again than to keep. */
const WORTH_KEEPING = 100;

const REMOVED: Result = { value: undefined, weight: 0, height: 0 };

export function* resultOf(graph: Graph, node: Node): Steps<Result> {
  node.result ??= withoutWork(graph, node.pieces) || (yield* working(graph, node, 'valuing', compute(graph, node)));
  return node.result;
}

function* compute(graph: Graph, node: Node): Steps<Result> {
  const { kind, active, same, children } = yield* shapeOf(graph, node);
  if (same) return yield* resultOf(graph, same);
  if (kind === 'scalar') {
    const written = active[0] as Written;
    if (isMarker(graph, written, UNSET)) return REMOVED;
    const expands = typeof written.value === 'string' && !isLiteral(written);
    return leaf(expands && graph.text ? yield* graph.text.expand(node, written) : written.value);
  }

  const container = active.find((piece): piece is Node => !isWritten(piece) && piece.valuing === true);
  if (container) throw loop(graph, container);
  const value = (kind === 'list' ? [] : {}) as Mapping;
  const result = { value, weight: 1, height: 1 };
  for (const key of children.keys()) {
    const child = (): Node => children.get(key) as Node;
    const part = withoutWork(graph, children.piecesOf(key)) || (yield* resultOf(graph, child()));
    countStep(graph, node);
    if (part === REMOVED) continue;
    value[Array.isArray(value) ? value.length : key] = part.value;
    grow(result, part);
    if (result.weight > MAX_VALUES) throw tooMany(positionOfNode(child()));
    if (node.depth + result.height > MAX_DEPTH) throw tooDeep(positionOfNode(child()));
  }
  Object.freeze(value);
  return result;
}

/** Most of a config holds nothing to expand, and needs no nodes. */
function withoutWork(graph: Graph, [first, second]: readonly Piece[]): Result | false {
  return first !== undefined && !second && isWritten(first) && asWritten(graph, first.value);
}

function asWritten(graph: Graph, value: unknown): Result | false {
  if (!isContainer(value)) return typeof value === 'string' && needsWork(graph, value) ? false : leaf(value);
  let result = graph.inert.get(value);
  if (result === undefined) {
    const total = { value, weight: 1, height: 1 };
    const inert = (isMapping(value) ? Object.values(value) : value).every((item) => {
      const part = asWritten(graph, item);
      if (part) grow(total, part);
      return part;
    });
    result = inert && !graph.directives?.keys.some((key) => Object.hasOwn(value, key)) && total;
    if (!result || result.weight > WORTH_KEEPING) graph.inert.set(value, result);
  }
  return result;
}

function needsWork({ text, rules }: Graph, value: string): boolean {
  return !!text?.marker.test(value) || (!!rules.markers && (value === UNSET || value === INHERIT));
}

function leaf(value: unknown): Result {
  return { value, weight: weightOf(value), height: 0 };
}

function grow(total: { weight: number; height: number }, part: Result): void {
  total.weight += part.weight;
  total.height = Math.max(total.height, part.height + 1);
}
