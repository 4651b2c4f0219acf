// The option `opaque`. A value is sealed as soon as it comes in, and opened only on its way out to the caller.

import { namesThis, type Patterns, patternsInside } from './patterns.js';
import { INHERIT, isContainer, isMapping, type Mapping, Opaque, opened, UNSET } from './tree.js';

interface SealRules {
  readonly patterns: Patterns;
  /** A marker is still a marker, so that `[__inherit__, plugin]` works. */
  readonly markers?: boolean;
  /** The keys are yet to go through this. */
  readonly convertKey?: (key: string) => string;
}

/** A copy, as deep as the patterns go, in which each value that they name is sealed. */
export function seal(value: unknown, rules: SealRules): unknown {
  const { patterns, markers, convertKey = String } = rules;
  if (patterns.length === 0 || value === undefined || value instanceof Opaque) return value;
  if (namesThis(patterns)) return markers && (value === UNSET || value === INHERIT) ? value : new Opaque(value);
  const inner = (item: unknown, key: string): unknown =>
    seal(item, { ...rules, patterns: patternsInside(patterns, key) });
  if (Array.isArray(value)) return value.map((item, index) => inner(item, String(index)));
  if (!isMapping(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item, convertKey(key))]));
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
