// What a reload left unchanged stays the same object, so that `!==` tells a program which parts to act on.

import { equal, isContainer, isMapping, type Mapping } from '../base/tree.js';
import type { Loaded } from '../inspect/loaded.js';

/** `config`, with each part that equals its counterpart in the last config replaced by that. */
export function keepUnchanged(last: Loaded, config: unknown): unknown {
  /** Aliases and references put one object in many places. It is compared once, and stays one object. */
  const compared = new Map<unknown, { old: unknown; result: unknown }>();
  const idOf = createIds();

  /**
   * `source` is what `old` was made from. Layers that were not read again give that very object once more, which spares
   * the comparison however many reloads ago `old` was made.
   */
  function visit(value: unknown, old: unknown, source: unknown): unknown {
    if (typeof value !== 'object' || value === old) return value;
    if (!isContainer(value)) return equal(old, value) ? old : value;
    if (value === source) return old;
    if (!isContainer(old) || Array.isArray(old) !== Array.isArray(value)) return value;
    const known = compared.get(value);
    if (known?.old === old) return known.result;

    const result = Array.isArray(value)
      ? visitList(value, old as unknown[], Array.isArray(source) ? source : [])
      : visitMapping(value, old as Mapping, isMapping(source) ? source : {});
    compared.set(value, { old, result });
    return result;
  }

  function visitMapping(mapping: Mapping, old: Mapping, source: Mapping): unknown {
    const keys = Object.keys(mapping);
    const result: Mapping = {};
    let isOld = true;
    let isNew = true;
    for (const key of keys) {
      const item = visit(mapping[key], old[key], source[key]);
      isOld &&= Object.is(item, old[key]);
      isNew &&= Object.is(item, mapping[key]);
      result[key] = item;
    }
    if (isOld && sameItems(keys, Object.keys(old))) return old;
    return isNew ? mapping : Object.freeze(result);
  }

  function visitList(list: unknown[], old: unknown[], source: unknown[]): unknown {
    const inPlace = list.map((item, index) => visit(item, old[index], source[index]));
    if (sameItems(inPlace, old)) return old;
    const items = withMovedItems(inPlace, old);
    return sameItems(items, list) ? list : Object.freeze(items);
  }

  /** An item that is no longer at its index may be at another. Ids find it without comparing each with each. */
  function withMovedItems(items: unknown[], old: unknown[]): unknown[] {
    const displaced = old.filter((item, index) => isContainer(item) && item !== items[index]);
    if (displaced.length === 0) return items;
    const byId = new Map(displaced.map((item) => [idOf(item), item]));
    return items.map((item, index) => (isContainer(item) && item !== old[index] && byId.get(idOf(item))) || item);
  }

  return visit(config, last.config, last.schemaInput);
}

function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => Object.is(item, b[index]));
}

/** Gives a function that numbers values. Two get one number if they are `equal`, with their keys in the same order. */
function createIds(): (value: unknown) => number {
  const byValue = new Map<unknown, number>();
  const byContent = new Map<string, number>();
  let count = 0;

  function idOf(value: unknown): number {
    // A Map takes -0 for 0.
    if (Object.is(value, -0)) return -1;
    const known = byValue.get(value);
    if (known !== undefined) return known;
    const content = contentOf(value);
    const id = (content && byContent.get(content)) || ++count;
    if (content) byContent.set(content, id);
    byValue.set(value, id);
    return id;
  }

  /** Undefined for what equals only itself. */
  function contentOf(value: unknown): string | undefined {
    if (isContainer(value))
      return Array.isArray(value)
        ? `list ${value.map(idOf)}`
        : `mapping ${Object.keys(value).map(idOf)} ${Object.values(value).map(idOf)}`;
    if (value instanceof Date) return `date ${value.getTime()}`;
    if (value instanceof RegExp) return `pattern ${value}`;
    return value instanceof URL ? `url ${value}` : undefined;
  }

  return idOf;
}
