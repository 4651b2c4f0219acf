// The option `opaque`. A value is sealed as soon as it comes in, and opened only on its way out to the caller.

import { MAX_DEPTH } from './limits.js';
import { namesThis, type Pattern, type Patterns, patternOf, patternsInside } from './patterns.js';
import { INHERIT, isContainer, type Key, type Mapping, Opaque, opened, UNSET } from './tree.js';

interface SealRules {
  readonly patterns: Patterns;
  /** A marker is still a marker, so that `[__inherit__, plugin]` works. */
  readonly markers?: boolean;
  /** The keys are yet to go through this. */
  readonly convertKey?: (key: string) => string;
}

/** The top level stays a mapping, so `**` names each of its keys. */
export function opaquePattern(key: Key): Pattern {
  const pattern = patternOf(key);
  return namesThis([pattern]) ? ['*'] : pattern;
}

/** A copy, as deep as the patterns go, in which each value that they name is sealed. */
export function seal(data: unknown, { patterns: all, markers, convertKey = String }: SealRules): unknown {
  /** `**` leads into all of the data, where YAML's aliases may repeat one value billions of times. */
  const copies = new Map<object, Map<string, unknown>>();

  const visit = (value: unknown, patterns: Patterns, depth: number): unknown => {
    if (patterns.length === 0 || value === undefined || value instanceof Opaque) return value;
    if (namesThis(patterns)) return markers && (value === UNSET || value === INHERIT) ? value : new Opaque(value);
    // What is too deep, or contains itself and is not named, is left for `frozenCopy` to refuse.
    if (!isContainer(value) || depth > MAX_DEPTH) return value;
    const id = JSON.stringify(patterns);
    const byPatterns = copies.get(value) ?? new Map<string, unknown>();
    copies.set(value, byPatterns);
    if (!byPatterns.has(id)) byPatterns.set(id, copyOf(value, patterns, depth));
    return byPatterns.get(id);
  };
  const copyOf = (value: Mapping | unknown[], patterns: Patterns, depth: number): unknown => {
    const inner = (item: unknown, key: string): unknown => visit(item, patternsInside(patterns, key), depth + 1);
    if (Array.isArray(value)) return value.map((item, index) => inner(item, String(index)));
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item, convertKey(key))]));
  };
  return visit(data, all, 1);
}

/** What is unchanged after a reload must stay the same object in this form too. */
const unsealed = new WeakMap<object, unknown>();

/** Frozen data, with each opaque value in place of its holder. */
export function unseal(value: unknown): unknown {
  if (!isContainer(value)) return opened(value);
  if (!unsealed.has(value)) {
    const entries = Object.entries(value).map(([key, item]) => [key, unseal(item)] as const);
    const isSame = entries.every(([key, item]) => Object.is(item, (value as Mapping)[key]));
    const copy = Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
    unsealed.set(value, isSame ? value : Object.freeze(copy));
  }
  return unsealed.get(value);
}
