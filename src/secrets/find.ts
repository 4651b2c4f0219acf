// What is secret, for `masked()`, the command and errors alike: by the name of its key, by a pattern of `secrets`, and
// by where it came from. It is a guard against accidents, and no promise.

import { namesThis, type Patterns, patternsInside } from '../base/patterns.js';
import { isContainer, type Mapping } from '../base/tree.js';
import type { Context, SecretSource } from '../context/context.js';
import { textOf } from '../context/variables.js';
import { isText } from '../options/rule.js';
import type { Settings } from '../options/settings.js';
import { isSecretKey, isSecretVariable } from './names.js';

/** A shorter secret would be found by chance all over, so it is looked for only in text that may well have it. */
export const SHORTEST = 4;

/** The texts of all secrets that a load has seen so far, and of those in `more`. */
export function secretsOf({ settings, notes }: Context, ...more: unknown[]): Set<string> {
  const secrets = new Set<string>();
  const note = (leaf: unknown, _: unknown, secrecy: Secrecy): void => {
    if (secrecy && (isText(leaf) || typeof leaf === 'number')) secrets.add(String(leaf));
  };
  for (const variable of notes.usedVariables)
    if (isSecretVariable(variable.name, settings)) secrets.add(textOf(variable));
  for (const seen of [...notes.secretSources, ...more.map((data) => ({ data }))]) {
    mapBySecrecy(
      seen.data,
      { path: [], patterns: settings.secrets, secrecy: isAllSecret(seen, settings) && 'named' },
      note,
    );
  }
  secrets.delete('');
  return secrets;
}

export function isAllSecret({ isSecret, origin }: SecretSource, settings: Settings): boolean {
  return !!isSecret || (origin?.variable !== undefined && isSecretVariable(origin.variable, settings));
}

/** Why a place is secret, if it is: a key on the way has a secret's name, or a pattern names one. */
export type Secrecy = false | 'named' | 'declared';

export interface KeyTrail {
  readonly path: readonly string[];
  readonly patterns: Patterns;
  readonly secrecy: Secrecy;
}

export function trailInside({ path, patterns, secrecy }: KeyTrail, holder: unknown, key: string): KeyTrail {
  const inside = patternsInside(patterns, key);
  return {
    path: [...path, key],
    patterns: inside,
    secrecy: namesThis(inside) ? 'declared' : secrecy || (isSecretKey(path.at(-1), holder, key) && 'named'),
  };
}

/** A copy in which each value that is no mapping or list has gone through `change`. */
export function mapBySecrecy(
  value: unknown,
  trail: KeyTrail,
  change: (leaf: unknown, path: readonly string[], secrecy: Secrecy) => unknown,
): unknown {
  if (!isContainer(value)) return change(value, trail.path, trail.secrecy);
  const inner = (key: string): unknown => mapBySecrecy((value as Mapping)[key], trailInside(trail, value, key), change);
  const keys = Object.keys(value);
  return Array.isArray(value) ? keys.map(inner) : Object.fromEntries(keys.map((key) => [key, inner(key)]));
}
