// An item that changes its place in a list, as when the list is sorted, takes its text and its comments along.

import { equal, isMapping, type Mapping } from '../../base/tree.js';
import type { Span } from '../../formats/source.js';
import { lineStart } from '../../formats/syntax.js';
import type { Editor } from './editor.js';
import { newOrder } from './lists.js';
import { aboveComments, lineEnd, type Splice, startsLine } from './splices.js';

type Range = Pick<Splice, 'start' | 'end'>;

/** What may follow an item on its line: a comma, and then a comment. */
const REST_OF_LINE = /^([ \t]*,)?[ \t]*(?:(?:[#;]|\/\/).*|\/\*(?:(?!\*\/).)*\*\/[ \t]*)?$/;

/** The splices that only put the items of lists in the order that is wanted, and the data that they make. */
export function movesFor(
  text: string,
  { layout, data, comments }: Editor,
  wanted: unknown,
): { splices: Splice[]; data: unknown } {
  const splices: Splice[] = [];

  function reordered(list: readonly unknown[], order: readonly number[]): unknown {
    const items = list.map((_, index) => layout.get(list)?.get(String(index)) ?? []);
    if (items.some((spans) => spans.length === 0 || spans.some(({ file }) => file))) return list;
    const extents = items.map(extentOf).map((item) => comments?.around(text, item) ?? item);
    for (const ranges of partsOf(text, extents, comments?.above)) {
      for (const [index, from] of order.entries()) {
        const { start, end } = ranges[from] as Range;
        if (from !== index) splices.push({ ...(ranges[index] as Range), text: text.slice(start, end) });
      }
    }
    return order.map((index) => list[index]);
  }

  function visit(before: unknown, after: unknown): unknown {
    if (isMapping(before) && isMapping(after))
      return Object.fromEntries(
        Object.entries(before).map(([key, item]) => [key, visit(item, (after as Mapping)[key])]),
      );
    if (!Array.isArray(before) || !Array.isArray(after) || equal(before, after)) return before;
    const order = newOrder(before, after);
    if (order) return reordered(before, order);
    return before.length === after.length ? before.map((item, index) => visit(item, after[index])) : before;
  }

  return { data: visit(data, wanted), splices };
}

/** A table of TOML may go on under further headers. */
function extentOf(spans: readonly Span[]): Range {
  return { start: (spans[0] as Span).start, end: (spans.at(-1) as Span).end };
}

/** For each item: the comments above it, the item itself, and the comment after it. Commas and indentation stay. */
function partsOf(text: string, items: readonly Range[], commentsAbove = aboveComments): Range[][] {
  const above = items.map(({ start }) =>
    startsLine(text, start) ? { start: commentsAbove(text, start), end: lineStart(text, start) } : undefined,
  );
  if (above.includes(undefined)) return [[...items]];
  const behind = items.map(({ end }) => {
    const rest = REST_OF_LINE.exec(text.slice(end, lineEnd(text, end)));
    return rest ? { start: end + (rest[1]?.length ?? 0), end: lineEnd(text, end) } : undefined;
  });
  return [above, items, behind].filter((ranges): ranges is Range[] => ranges.every(Boolean));
}
