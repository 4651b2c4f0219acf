// Why a place in the data is secret: by the names of the keys that lead to it, or by a pattern of `secrets`.

import { namesThis, type Patterns, patternsInside } from '../base/patterns.js';
import { isContainer, type Mapping, valueAt } from '../base/tree.js';
import { isDbiPassword, type SecretName, secretKeyName } from './names.js';

/** A key on the way has a weak name, or a secret's name, or a pattern names it. The strongest reason counts. */
export type Secrecy = false | 'weak' | 'named' | 'declared';

/** What is known at one place, from the way there. */
export interface KeyTrail {
  readonly path: readonly string[];
  readonly secrecy: Secrecy;
  /** What is left of the patterns of `secrets`: those without a `!`, and those with one. */
  readonly patterns: Patterns;
  readonly exempt: Patterns;
  /** The texts of the variables that are numbers. They count as numbers, though they may stay texts in the config. */
  readonly numbers: ReadonlySet<unknown>;
  /** Set if the keys are yet to go through this. */
  readonly convertKey?: (key: string) => string;
}

export function isNumberText(value: unknown): boolean {
  return typeof value === 'string' && /^[+-]?\d+(?:\.\d+)?$/.test(value);
}

export function trailInside(trail: KeyTrail, holder: unknown, key: string, value = valueAt(holder, [key])): KeyTrail {
  const converted = trail.convertKey?.(key) ?? key;
  const patterns = patternsInside(trail.patterns, key);
  const exempt = patternsInside(trail.exempt, converted);
  const reasons = [
    trail.secrecy,
    namesThis(patterns) && 'declared',
    isDbiPassword(trail.path.at(-1), holder, key) && 'named',
    !namesThis(exempt) && secrecyByName(trail, secretKeyName(holder, key, value), value),
  ];
  const secrecy = (['declared', 'named', 'weak'] as const).find((each) => reasons.includes(each)) ?? false;
  return { ...trail, path: [...trail.path, key], secrecy, patterns, exempt };
}

function secrecyByName({ numbers }: KeyTrail, name: SecretName | undefined, value: unknown): Secrecy {
  if (!name) return false;
  if (name.isMeasure && (typeof value === 'number' || numbers.has(value))) return false;
  // `maxTokens: '8000'` and `maxTokens: { small: 8000 }` are masked, but must not hide a port of 8000.
  return name.isWeak || (name.isMeasure && holdsOnlyNumbers(value)) ? 'weak' : 'named';
}

function holdsOnlyNumbers(value: unknown): boolean {
  return isContainer(value)
    ? Object.values(value).every(holdsOnlyNumbers)
    : typeof value === 'number' || isNumberText(value);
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
