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
  const count = (inherited: number): void => {
    if (inherited > MAX_VALUES) throw tooMany({});
  };
  return joined(lists, { rule, isInherit: (item) => markers && item === INHERIT, dataOf: (item) => item, count });
}

/** The items of a list may be anything that stands for data. */
interface Manner<T> {
  readonly rule: ListRule | undefined;
  isInherit(item: T): boolean;
  dataOf(item: T): unknown;
  /** Is told how many items `__inherit__` is about to repeat, and may throw. */
  count?(inherited: number): void;
}

/** Lowest first. A list with `__inherit__` decides the order itself. */
export function joined<T>(lists: readonly (readonly T[])[], manner: Manner<T>): T[] {
  const { rule = 'replace', isInherit, dataOf, count } = manner;
  const nameOfItem = (item: T): unknown => (rule === 'union' ? nameOf(dataOf(item)) : undefined);
  let items: T[] = [];
  /** The indexes of the items of each name. It is kept up, so that many lists cost no more than one long one. */
  const places = new Map<unknown, number[]>();
  const add = (item: T): void => {
    const name = nameOfItem(item);
    if (name !== undefined) addTo(places, name, items.length);
    items.push(item);
  };
  const startWith = (list: readonly T[]): void => {
    items = [];
    places.clear();
    for (const item of list) add(item);
  };

  for (const [index, list] of lists.entries()) {
    const replaced = replacedBy(list.map(nameOfItem), places);
    if (index > 0 && list.some(isInherit)) {
      count?.(items.length * list.filter(isInherit).length);
      const gone = new Set(replaced);
      const inherited = items.filter((_, place) => !gone.has(place));
      startWith(list.flatMap((item) => (isInherit(item) ? inherited : [item])));
    } else if (rule === 'replace') startWith(list);
    else {
      for (const [own, item] of list.entries()) {
        const place = replaced[own];
        if (place === undefined) add(item);
        else items[place] = item;
      }
    }
  }
  return items;
}

/** For each name: the index of the lower item that it replaces, if there is one. Items of one name pair off in turn. */
function replacedBy(names: readonly unknown[], places: ReadonlyMap<unknown, number[]>): (number | undefined)[] {
  const seen = new Map<unknown, number>();
  return names.map((name) => {
    const earlier = seen.get(name) ?? 0;
    seen.set(name, earlier + 1);
    return places.get(name)?.[earlier];
  });
}

/** Undefined for an item that has none, and is always appended. A plugin has its name even if it is opaque. */
function nameOf(item: unknown): unknown {
  const value = opened(item);
  if (isMapping(value)) return opened(value.name) ?? undefined;
  if (!Array.isArray(value)) return value;
  const first = opened(value[0]);
  return (isMapping(first) ? nameOf(first) : undefined) ?? first;
}
