// How a list meets the one below it, by the option `arrays` and by `__inherit__`. Both merges join their lists here.

import { MAX_VALUES, tooMany } from './limits.js';
import { namesThis, type Patterns, patternOf, patternsInside } from './patterns.js';
import { addTo, INHERIT, isMapping, type ListRule, type ListRules, type MergeRules, opened } from './tree.js';

/** What is left of each pattern at one key, in the order of the option. */
type Remaining = readonly (readonly [patterns: Patterns, rule: ListRule])[];

type ArraysOption = ListRule | Readonly<Record<string, ListRule | undefined>>;

/** Undefined if a list always replaces the one below it. */
export function listRulesOf(option: ArraysOption = 'replace', markers = false): ListRules | undefined {
  const given = Object.entries(typeof option === 'string' ? { '**': option } : option);
  if (!markers && given.every(([, rule = 'replace']) => rule === 'replace')) return undefined;
  const known = new Map<string, ListRules>();

  const rulesFor = (remaining: Remaining): ListRules => {
    const id = JSON.stringify(remaining);
    const rules: ListRules = known.get(id) ?? {
      id,
      rule: remaining.find(([patterns]) => namesThis(patterns))?.[1] ?? 'replace',
      hasUnion: remaining.some(([, rule]) => rule === 'union'),
      join: (lists) => joinedData(lists, rules.rule, markers),
      inside: (key) =>
        typeof option === 'string' || remaining.length === 0
          ? rules
          : rulesFor(
              remaining
                .map(([patterns, rule]) => [patternsInside(patterns, key), rule] as const)
                .filter(([left]) => left.length > 0),
            ),
    };
    known.set(id, rules);
    return rules;
  };
  return rulesFor(given.flatMap(([key, rule]) => (rule ? [[[patternOf(key)], rule] as const] : [])));
}

/** Whether the list, which stands at this path, takes in the one below it. */
export function joinsLower(list: readonly unknown[], path: readonly string[], { lists, markers }: MergeRules): boolean {
  const rule = rulesAt(lists, path)?.rule ?? 'replace';
  return rule !== 'replace' || (!!markers && list.includes(INHERIT));
}

export function rulesAt(top: ListRules | undefined, path: readonly string[]): ListRules | undefined {
  return path.reduce((rules, key) => rules?.inside(key), top);
}

function joinedData(lists: readonly unknown[][], rule: ListRule, markers: boolean): unknown[] {
  const isInherit = (item: unknown): boolean => markers && item === INHERIT;
  return lists.reduce((low, high) => {
    if (low.length * high.filter(isInherit).length > MAX_VALUES) throw tooMany({});
    return joined(low, high, { rule, isInherit, dataOf: (item) => item });
  });
}

/** The items may be anything that stands for data. A list with `__inherit__` decides the order itself. */
export function joined<T>(
  low: readonly T[],
  high: readonly T[],
  {
    rule = 'replace',
    isInherit,
    dataOf,
  }: { rule: ListRule | undefined; isInherit(item: T): boolean; dataOf(item: T): unknown },
): T[] {
  const successors = rule === 'union' ? successorsOf(low.map(dataOf), high.map(dataOf)) : new Map<number, number>();
  if (high.some(isInherit)) {
    const inherited = low.filter((_, index) => !successors.has(index));
    return high.flatMap((item) => (isInherit(item) ? inherited : [item]));
  }
  if (rule === 'replace') return [...high];
  const moved = new Set(successors.values());
  const placed = low.map((item, index) => (successors.has(index) ? (high[Number(successors.get(index))] as T) : item));
  return placed.concat(high.filter((_, index) => !moved.has(index)));
}

/** For each lower item that a higher one of its name replaces: the index of that one. Items of one name pair off in turn. */
function successorsOf(low: readonly unknown[], high: readonly unknown[]): Map<number, number> {
  const descending = new Map<unknown, number[]>();
  for (let index = low.length - 1; index >= 0; index--) addTo(descending, nameOf(low[index]), index);
  descending.delete(undefined);
  const successors = new Map<number, number>();
  for (const [index, item] of high.entries()) {
    const replaced = descending.get(nameOf(item))?.pop();
    if (replaced !== undefined) successors.set(replaced, index);
  }
  return successors;
}

/** Undefined for an item that has none, and is always appended. A plugin has its name even if it is opaque. */
function nameOf(item: unknown): unknown {
  const value = opened(item);
  if (isMapping(value)) return opened(value.name) ?? undefined;
  if (!Array.isArray(value)) return value;
  const first = opened(value[0]);
  return (isMapping(first) ? nameOf(first) : undefined) ?? first;
}
