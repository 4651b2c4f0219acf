// Which item of a new list is which of the old one, so that an item that stays keeps its text and its comments.

import { addTo, equal, isContainer } from '../../base/tree.js';

/** For each new item, the index of an old one, if it has one. */
type Indexes = (number | undefined)[];

/** For each new item, the index of the old one whose place it takes, or undefined if it is inserted. They ascend. */
export function alignment(old: readonly unknown[], wanted: readonly unknown[]): Indexes {
  const shortest = Math.min(old.length, wanted.length);
  let [head, tail] = [0, 0];
  while (head < shortest && equal(old[head], wanted[head])) head++;
  while (head + tail < shortest && equal(old.at(-1 - tail), wanted.at(-1 - tail))) tail++;
  const middleOf = (list: readonly unknown[]): unknown[] => list.slice(head, list.length - tail);
  const range = (start: number, length: number): number[] => Array.from({ length }, (_, index) => start + index);
  const middle = withChanged(staying(middleOf(old), middleOf(wanted)), old.length - head - tail);
  return [
    ...range(0, head),
    ...middle.map((index) => (index === undefined ? undefined : head + index)),
    ...range(old.length - tail, tail),
  ];
}

/** The old indexes, with those of the items that are still there in their new order. Undefined if none has moved. */
export function newOrder(old: readonly unknown[], wanted: readonly unknown[]): number[] | undefined {
  const same = alignment(old, wanted).map((index, at) =>
    index !== undefined && equal(old[index], wanted[at]) ? index : undefined,
  );
  const taken = new Set(same);
  const left = indexesById(old, (index) => !taken.has(index));
  const kept = same.flatMap((index, at) => index ?? left.get(idOf(wanted[at]))?.pop() ?? []);
  const [places, next] = [new Set(kept), kept.values()];
  const order = old.map((_, index) => (places.has(index) ? Number(next.next().value) : index));
  return order.some((from, index) => from !== index) ? order : undefined;
}

/** Each has the lowest index last. */
function indexesById(list: readonly unknown[], counts = (_index: number): boolean => true): Map<string, number[]> {
  const indexes = new Map<string, number[]>();
  for (let index = list.length - 1; index >= 0; index--) if (counts(index)) addTo(indexes, idOf(list[index]), index);
  return indexes;
}

function idOf(item: unknown): string {
  return String(JSON.stringify(item, (_, value) => (typeof value === 'bigint' ? undefined : value)));
}

/** Either the items that keep their index or those that keep their order, whichever are more. */
function staying(old: readonly unknown[], wanted: readonly unknown[]): Indexes {
  const descending = indexesById(old);
  const equals = wanted.map((item) => descending.get(idOf(item))?.pop());
  const owners = new Map<string, number[]>();
  for (const index of [...descending.values()].flat()) for (const id of leafIds(old[index])) addTo(owners, id, index);
  // A mapping or a list that was changed is known by a value in it that only one of the old ones has.
  const relativeOf = (item: unknown): number | undefined =>
    leafIds(item)
      .map((id) => owners.get(id))
      .find((indexes) => indexes?.length === 1)?.[0];

  const inOrder = longestAscent(equals.map((index, at) => index ?? relativeOf(wanted[at])));
  const inPlace = wanted.map((item, index) => (equal(item, old[index]) ? index : undefined));
  const count = (indexes: Indexes): number => indexes.filter((index) => index !== undefined).length;
  return count(inPlace) >= count(inOrder) ? inPlace : inOrder;
}

/** Each value inside a mapping or a list, with the keys that lead to it. Indexes are left out, since they shift. */
function leafIds(item: unknown, keys = ''): string[] {
  if (!isContainer(item)) return [];
  return Object.entries(item).flatMap(([key, inner]) => {
    const path = `${keys}${Array.isArray(item) ? '' : key}.`;
    return isContainer(inner) ? leafIds(inner, path) : path + idOf(inner);
  });
}

/** Keeps as many of the indexes as ascend. */
function longestAscent(indexes: Indexes): Indexes {
  type Link = { at: number; index: number; before: Link | undefined };
  /** For each length, the ascent that ends lowest. */
  const ends: Link[] = [];
  for (const [at, index] of indexes.entries()) {
    if (index === undefined) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle] as Link).index < index) low = middle + 1;
      else high = middle;
    }
    ends[low] = { at, index, before: ends[low - 1] };
  }
  const kept: Indexes = indexes.map(() => undefined);
  for (let link = ends.at(-1); link; link = link.before) kept[link.at] = link.index;
  return kept;
}

/** Between two items that stay, the new ones take the places of the old ones in turn. */
function withChanged(kept: Indexes, oldLength: number): Indexes {
  const limits: number[] = [];
  for (const index of kept.toReversed()) limits.push(index ?? limits.at(-1) ?? oldLength);
  let next = 0;
  return kept.map((index) => {
    const limit = Number(limits.pop());
    if (index === undefined) return next < limit ? next++ : undefined;
    next = index + 1;
    return index;
  });
}
