import type { Position } from './errors.js';
import { MAX_DEPTH, MAX_VALUES, tooDeep, tooMany, weightOf } from './limits.js';

/** The markers of the `markers` option. */
export const UNSET = '__unset__';
export const INHERIT = '__inherit__';

/** The keys of the `directives` option, in the order in which they are followed: one may refer to what an earlier one brought. */
export const DIRECTIVES = ['include', 'underlay', 'var', 'overlay'] as const;

/** What a list does to the one below it. */
export type ListRule = 'replace' | 'append' | 'union';

/** The options `arrays` and `markers` as lists meet them, at one key of the config. */
export interface ListRules {
  /** The same wherever the rules are the same. */
  readonly id: string;
  /** That of a list at this key. */
  readonly rule: ListRule;
  /** Whether a list at this key, or below it, may be a union. */
  readonly hasUnion: boolean;
  inside(key: string): ListRules;
  /** Joins lists of plain data at this key, lowest first. */
  join(lists: readonly unknown[][]): unknown[];
}

/** The options that decide how values merge. */
export interface MergeRules {
  /** Undefined if a list always replaces the one below it. */
  readonly lists?: ListRules;
  readonly markers?: boolean;
}

export type Mapping = Record<string, unknown>;

/** A dotted key, or its parts when one of them holds a dot. */
export type Key = string | readonly (string | number)[];

/** A key in its parts. */
export type KeyPath = readonly string[];

/** Holds a value of the `opaque` option. As a class instance it passes through every stage untouched. */
export class Opaque {
  readonly #value: unknown;

  constructor(value: unknown) {
    this.#value = value;
  }

  /** No field, or a path of keys would lead into it. */
  get value(): unknown {
    return this.#value;
  }
}

export function opened(value: unknown): unknown {
  return value instanceof Opaque ? value.value : value;
}

/** True for plain objects, from any realm. Class instances are values, and are never looked into. */
export function isMapping(value: unknown): value is Mapping {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

const NO_KEYS: object = Object.create(null);

/** A mapping that inherits no key, so `__proto__` is harmless in it. `Object.create(null)` takes far more memory. */
export function newMapping(): Mapping {
  return Object.create(NO_KEYS);
}

export function isContainer(value: unknown): value is Mapping | unknown[] {
  return Array.isArray(value) || isMapping(value);
}

/**
 * The gate that all data passes: a frozen copy within the limits, without `__proto__` and undefined keys. With
 * `keepShared`, what stands in several places is copied once, though it counts each time.
 */
export function frozenCopy<T>(data: T, position: Position = {}, keepShared = false): T {
  const copies = keepShared ? new Map<unknown, { copy: unknown; weight: number; depth: number }>() : undefined;
  let count = 0;
  const visit = (value: unknown, depth: number): unknown => {
    const before = count;
    const known = copies?.get(value);
    // Further down it is copied again, because it might be too deep there.
    const fits = known && depth <= known.depth;
    count += fits ? known.weight : weightOf(value);
    if (count > MAX_VALUES) throw tooMany(position);
    if (fits) return known.copy;
    if (!isContainer(value)) return value;
    if (depth > MAX_DEPTH) throw tooDeep(position);
    const copy = Object.freeze(
      Array.isArray(value) ? value.map((item) => visit(item, depth + 1)) : copyKeys(value, depth),
    );
    copies?.set(value, { copy, weight: count - before, depth });
    return copy;
  };
  const copyKeys = (mapping: Mapping, depth: number): Mapping => {
    const result: Mapping = {};
    for (const key of Object.keys(mapping)) {
      const item = mapping[key];
      if (key !== '__proto__' && item !== undefined) result[key] = visit(item, depth + 1);
    }
    return result;
  };
  return visit(data, 1) as T;
}

/** The same gate for what a parser of ours has just made, in which nothing stands twice. It needs no copy. */
export function frozenInPlace<T>(data: T, position: Position): T {
  let count = 0;
  const visit = (value: unknown, depth: number): void => {
    count += weightOf(value);
    if (count > MAX_VALUES) throw tooMany(position);
    if (typeof value !== 'object' || !isContainer(value)) return;
    if (depth > MAX_DEPTH) throw tooDeep(position);
    if (Array.isArray(value)) for (const item of value) visit(item, depth + 1);
    else {
      for (const key in value) {
        if (key === '__proto__') delete value[key];
        // biome-ignore lint/suspicious/noPrototypeBuiltins: in a for-in, V8 makes this form free, but not Object.hasOwn.
        else if (Object.prototype.hasOwnProperty.call(value, key)) visit(value[key], depth + 1);
      }
    }
    Object.freeze(value);
  };
  visit(data, 1);
  return data;
}

/** A mutable copy, in which each value that is no mapping or list has gone through `change`. */
export function mapLeaves(value: unknown, change: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, change));
  if (!isMapping(value)) return change(value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapLeaves(item, change)]));
}

/** For the caller, and so with each opaque value in place of its holder. */
export function mutableCopy<T>(value: T): T {
  return mapLeaves(value, opened) as T;
}

/** Merges frozen values, lowest first. The result shares whatever only one of them has. */
export function merge(values: readonly unknown[], lists?: ListRules): unknown {
  const last = values[values.length - 1];
  const isList = Array.isArray(last);
  if (values.length === 1 || !(isList ? lists : isMapping(last))) return last;

  const run = values.slice(values.findLastIndex((value) => !(isList ? Array.isArray(value) : isMapping(value))) + 1);
  if (isList) return Object.freeze(lists?.join(run as unknown[][]));
  const result: Mapping = {};
  const inSeveral = new Map<string, unknown[]>();
  for (const [index, mapping] of (run as Mapping[]).entries()) {
    for (const key of Object.keys(mapping)) {
      if (index === 0 || !Object.hasOwn(result, key)) result[key] = mapping[key];
      else if (inSeveral.has(key)) addTo(inSeveral, key, mapping[key]);
      else inSeveral.set(key, [result[key], mapping[key]]);
    }
  }
  for (const [key, items] of inSeveral) result[key] = merge(items, lists?.inside(key));
  return Object.freeze(result);
}

export function addTo<K, T>(groups: Map<K, T[]>, key: K, item: T): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** Equality of data. An instance may hide its state, so few compare by value. */
export function equal(a: unknown, b: unknown, keyOrderCounts = false): boolean {
  if (Object.is(a, b)) return true;
  if (isContainer(a) && isContainer(b)) {
    const [keys, others] = [Object.keys(a), Object.keys(b)];
    if (Array.isArray(a) !== Array.isArray(b) || keys.length !== others.length) return false;
    return keys.every(
      (key, index) =>
        (keyOrderCounts ? key === others[index] : Object.hasOwn(b, key)) &&
        equal((a as Mapping)[key], (b as Mapping)[key], keyOrderCounts),
    );
  }
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  if (a instanceof Opaque && b instanceof Opaque) return Object.is(a.value, b.value);
  if (a instanceof Date && b instanceof Date) return Object.is(a.getTime(), b.getTime());
  return [RegExp, URL].some((type) => a instanceof type && b instanceof type && String(a) === String(b));
}

export function keyPath(key: Key): string[] {
  return typeof key === 'string' ? key.split('.') : key.map(String);
}

/** The value at a path of own keys, or undefined. */
export function valueAt(data: unknown, path: readonly string[]): unknown {
  let value = data;
  for (const key of path) {
    if (typeof value !== 'object' || value === null) return undefined;
    if (!Object.prototype.propertyIsEnumerable.call(value, key)) return undefined;
    value = (value as Mapping)[key];
  }
  return value;
}

export function nestUnder(path: readonly string[], value: unknown): unknown {
  return path.reduceRight((inner, key) => ({ [key]: inner }), value);
}

/** What is at the path, or else the first value on the way that is not to be entered. */
export function valueOnPath(data: unknown, path: readonly string[], enters: (value: unknown) => boolean): unknown {
  return path.reduce((value, key) => (enters(value) ? valueAt(value, [key]) : value), data);
}
