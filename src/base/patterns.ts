// Key patterns: keys in which `*` stands for any one key or index, and `**` for any number of them, even none.

import { type Key, type KeyPath, keyPath } from './tree.js';

/** Stands for `**`. It is no string, since any string may be a key, and no symbol, since patterns are compared as JSON. */
const ANY_KEYS = null;

export type Pattern = readonly (string | typeof ANY_KEYS)[];
export type Patterns = readonly Pattern[];

/** In the list form of a key, `**` is a key like any other. */
export function patternOf(key: Key): Pattern {
  return keyPath(key).map((part) => (part === '**' && typeof key === 'string' ? ANY_KEYS : part));
}

/** The patterns of these keys, parted by whether they start with `!`. In the list form of a key, that is literal too. */
export function signedPatterns(keys: readonly Key[]): { plain: Patterns; negated: Patterns } {
  const isNegated = (key: Key): boolean => typeof key === 'string' && key.startsWith('!');
  return {
    plain: keys.filter((key) => !isNegated(key)).map(patternOf),
    negated: keys.filter(isNegated).map((key) => patternOf(key.slice(1))),
  };
}

/** What is left of the patterns inside `key`. */
export function patternsInside(patterns: Patterns, key: string): Patterns {
  if (patterns.length === 0) return patterns;
  const inside = patterns.flatMap((pattern) => restsOf(pattern, key));
  if (inside.length <= patterns.length) return inside;
  // Several `**` reach the same rest in more and more ways, level by level.
  return [...new Map(inside.map((pattern) => [JSON.stringify(pattern), pattern])).values()];
}

/** What is left of the patterns at the end of the path. If they name a key on the way, they name all inside it. */
export function patternsAt(top: Patterns, path: KeyPath): Patterns {
  return path.reduce((patterns, key) => (namesThis(patterns) ? patterns : patternsInside(patterns, key)), top);
}

function restsOf(pattern: Pattern, key: string): Patterns {
  const [first] = pattern;
  if (first === ANY_KEYS) return [pattern, ...restsOf(pattern.slice(1), key)];
  return first === key || first === '*' ? [pattern.slice(1)] : [];
}

/** Whether one of them names the place that has been reached. */
export function namesThis(patterns: Patterns): boolean {
  return patterns.some((pattern) => pattern.every((part) => part === ANY_KEYS));
}
