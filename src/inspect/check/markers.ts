// The items of two lists never merge, so an `__inherit__` inside one has no lower list, unless a directive brings it.

import type { Problem } from '../../base/errors.js';
import { INHERIT, isContainer } from '../../base/tree.js';
import { type Graph, isWritten, type Node, type Written } from '../../expand/graph.js';
import { shapeOf } from '../../expand/shape.js';
import { run } from '../../expand/steps.js';
import { explanationOf, graphOf } from '../explain.js';
import type { Loaded } from '../loaded.js';
import { problemAt } from '../problems.js';

export function idleMarkers(loaded: Loaded): Problem[] {
  if (!loaded.context.settings.markers) return [];
  const graph = graphOf(loaded);
  const layers = [...loaded.layers, ...(graph.directives?.included() ?? [])];
  // Most configs have none, and are spared a node for each key.
  return layers.some(({ data }) => inheritsInItem(data, 0)) ? [...idleBelow(graph, graph.root, [], new Set())] : [];
}

/** `lists` counts those around the value. */
function inheritsInItem(value: unknown, lists: number): boolean {
  if (!isContainer(value)) return value === INHERIT && lists > 1;
  return Object.values(value).some((item) => inheritsInItem(item, lists + Number(Array.isArray(value))));
}

function* idleBelow(graph: Graph, node: Node, path: string[], seen: Set<unknown>): Generator<Problem> {
  const { active, children } = run(shapeOf(graph, node));
  if (seen.has(children)) return;
  seen.add(children);
  const [lowest] = active;
  if (children.inherits?.length && lowest && isWritten(lowest) && isInItem(lowest)) {
    const message = `${path.join('.')} has __inherit__, but lies in an item of a list, so there is nothing to inherit; remove it`;
    yield problemAt('suspect-value', message, path, explanationOf(lowest));
  }
  for (const key of children.keys()) yield* idleBelow(graph, children.get(key) as Node, [...path, key], seen);
}

function isInItem({ outer }: Written): boolean {
  return !!outer && (Array.isArray(outer.value) || isInItem(outer));
}
