// Which item of a new list is which of the old one, so that an item that stays keeps its text and its comments.

import { addTo, equal } from '../../base/tree.js';

/** For each new item, the index of the old one whose place it takes, or undefined if it is inserted. They ascend. */
export function alignment(old: readonly unknown[], wanted: readonly unknown[]): (number | undefined)[] {
  const shortest = Math.min(old.length, wanted.length);
  let [head, tail] = [0, 0];
  while (head < shortest && equal(old[head], wanted[head])) head++;
  while (head + tail < shortest && equal(old.at(-1 - tail), wanted.at(-1 - tail))) tail++;
  const [from, to] = [old, wanted].map((list) => list.slice(head, list.length - tail).map(idOf)) as [
    string[],
    string[],
  ];
  const indexes = (start: number, length: number): number[] => Array.from({ length }, (_, index) => start + index);
  const middle = alignChanged(from, to).map((index) => (index === undefined ? undefined : head + index));
  return [...indexes(0, head), ...middle, ...indexes(old.length - tail, tail)];
}

function idOf(item: unknown): string {
  return String(JSON.stringify(item, (_, value) => (typeof value === 'bigint' ? undefined : value)));
}

function alignChanged(old: readonly string[], wanted: readonly string[]): (number | undefined)[] {
  const matches = equalItems(old, wanted);
  const inPlace = wanted.filter((id, index) => id === old[index]).length;
  const anchors =
    inPlace >= matches.filter((index) => index !== undefined).length
      ? wanted.map((id, index) => (id === old[index] ? index : undefined))
      : matches;

  // Between two items that stay, the new ones take the places of the old ones in turn.
  const limits: number[] = [];
  for (let index = wanted.length - 1; index >= 0; index--)
    limits[index] = anchors[index] ?? limits[index + 1] ?? old.length;
  let next = 0;
  return anchors.map((anchor, index) => {
    if (anchor === undefined) return next < Number(limits[index]) ? next++ : undefined;
    next = anchor + 1;
    return anchor;
  });
}

/** Gives each new item the first equal one after that of the item before it. */
function equalItems(old: readonly string[], wanted: readonly string[]): (number | undefined)[] {
  const descending = new Map<string, number[]>();
  for (let index = old.length - 1; index >= 0; index--) addTo(descending, String(old[index]), index);
  let last = -1;
  return wanted.map((id) => {
    const indexes = descending.get(id) ?? [];
    while (Number(indexes.at(-1)) <= last) indexes.pop();
    last = indexes.at(-1) ?? last;
    return indexes.pop();
  });
}
