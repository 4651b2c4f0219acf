// A mapping or a list that is set mostly comes from `get`. What has not changed in it keeps the file's words: the spelling
// of a key, and the macro or the reference that gives a value.

import { namesThis, patternsAt } from '../base/patterns.js';
import { addTo, isMapping, type KeyPath, valueAt } from '../base/tree.js';
import type { Settings } from '../options/settings.js';
import { converterOf, hasDirective, isIndex } from './keys.js';

/** A text of the file, or a directive, that may give the value at this path. The path starts inside the value that is set. */
export interface OldText {
  readonly path: KeyPath;
  readonly text: unknown;
}

/** A value of the file: as it is written, and with what its texts give. Both have the file's keys. */
export interface OldValue {
  readonly written: unknown;
  readonly expanded: unknown;
}

/** The value with the file's spelling of its keys, and the texts that its strings may have had. `at` is its key in the config. */
export function inOldWords(
  settings: Settings,
  at: KeyPath,
  given: unknown,
  old: OldValue,
): { value: unknown; texts: OldText[] } {
  const convert = converterOf(settings);
  const texts: OldText[] = [];
  /** The same for one key in all items of a list, since an item may have moved and changed. */
  const placeOf = (path: KeyPath, value = ''): string =>
    JSON.stringify([path.map((key) => (isIndex(key) ? 0 : convert(key))), value]);
  const spellings = new Map<string, string>();
  const textsByValue = new Map<string, string>();

  function note(written: unknown, expanded: unknown, path: KeyPath): void {
    if (path.length > 0) spellings.set(placeOf(path), path.at(-1) as string);
    if (typeof written === 'string' && written !== expanded) textsByValue.set(placeOf(path, String(expanded)), written);
    if (typeof written !== 'object' || written === null) return;
    for (const [key, item] of Object.entries(written)) note(item, valueAt(expanded, [key]), [...path, key]);
  }

  function visit(value: unknown, { written, expanded }: OldValue, path: KeyPath): unknown {
    if (namesThis(patternsAt(settings.opaque, [...at, ...path.map(convert)]))) return value;
    const inner = (key: string): OldValue => ({ written: valueAt(written, [key]), expanded: valueAt(expanded, [key]) });
    if (path.length > 0 && hasDirective(settings, written)) texts.push({ path, text: written });
    else if (typeof value === 'string') {
      const text = value === expanded ? written : (textsByValue.get(placeOf(path, value)) ?? written);
      if (typeof text === 'string' && text !== value) texts.push({ path, text });
    }
    if (Array.isArray(value)) {
      const oldIndexes = pairedItems(value, Array.isArray(expanded) ? expanded : [], convert);
      return value.map((item, index) => visit(item, inner(String(oldIndexes[index])), [...path, String(index)]));
    }
    if (!isMapping(value)) return value;
    const own = new Map(Object.keys(isMapping(written) ? written : {}).map((key) => [convert(key), key]));
    const entries = Object.entries(value).map(([key, item]) => {
      const spelt = own.get(convert(key)) ?? (isIndex(key) ? key : spellings.get(placeOf([...path, key]))) ?? key;
      // Two keys that mean one stay two, for the load to refuse.
      const name = spelt !== key && Object.hasOwn(value, spelt) ? key : spelt;
      return [name, visit(item, inner(name), [...path, name])];
    });
    return Object.fromEntries(entries);
  }

  note(old.written, old.expanded, []);
  return { value: visit(given, old, []), texts };
}

/** For each item, the index of an old one that equals it, at best its own. A changed item has its own, if that is free. */
function pairedItems(
  items: readonly unknown[],
  old: readonly unknown[],
  convert: (key: string) => string,
): (number | undefined)[] {
  const withConfigKeys = (value: unknown): unknown =>
    isMapping(value) ? Object.fromEntries(Object.entries(value).map(([key, item]) => [convert(key), item])) : value;
  const idOf = (item: unknown): string =>
    JSON.stringify(item, (_, value) => (typeof value === 'bigint' ? 0 : withConfigKeys(value)));
  const [ids, oldIds] = [items.map(idOf), old.map(idOf)];
  const displaced = new Map<string, number[]>();
  for (const [index, id] of oldIds.entries()) if (id !== ids[index]) addTo(displaced, id, index);
  const paired = ids.map((id, index) => (id === oldIds[index] ? index : displaced.get(id)?.shift()));
  const taken = new Set(paired);
  return paired.map((oldIndex, index) => oldIndex ?? (taken.has(index) ? undefined : index));
}
