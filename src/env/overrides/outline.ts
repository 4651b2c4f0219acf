// The keys that some data has, and their types. Variables are matched against it, and typed by it.

import { isContainer, type MergeRules, mapLeaves, merge, valueAt } from '../../base/tree.js';
import type { Layer } from '../../read/layer.js';

/** A value from a format without types, such as INI, has only a `guessed` one. */
export type ValueType = 'string' | 'number' | 'boolean' | 'mapping' | 'list' | 'guessed' | 'guessed boolean' | 'none';

export interface Outline {
  type(): ValueType;
  keys(): Iterable<string>;
  at(key: string): Outline | undefined;
}

const GUESSED = Symbol();
const GUESSED_BOOLEAN = Symbol();

export function outlineOf(value: unknown): Outline {
  const has = (key: string): boolean => isContainer(value) && valueAt(value, [key]) !== undefined;
  return {
    type: () => typeOfValue(value),
    keys: () => (isContainer(value) ? Object.keys(value) : []),
    at: (key) => (has(key) ? outlineOf(valueAt(value, [key])) : undefined),
  };
}

/** For layers without directives, markers and unions, which need the graph. */
export function outlineOfLayers(layers: readonly Layer[], rules: MergeRules): Outline {
  return outlineOf(
    merge(
      layers.map((layer) => withGuesses(layer, layer.data)),
      rules.lists,
    ) ?? {},
  );
}

/** A part of the layer's data, with a sign in place of each value whose type is a guess. */
export function withGuesses({ read }: Layer, value: unknown): unknown {
  const untyped = read?.parsed.format?.untyped;
  if (!untyped || read.parsed.source.driver?.[untyped]?.coerce === false) return value;
  return mapLeaves(value, (leaf) => (leaf === null ? null : typeof leaf === 'boolean' ? GUESSED_BOOLEAN : GUESSED));
}

export function typeOfValue(value: unknown): ValueType {
  if (isContainer(value)) return Array.isArray(value) ? 'list' : 'mapping';
  if (value === null) return 'none';
  if (value === GUESSED_BOOLEAN) return 'guessed boolean';
  const type = typeof value;
  return type === 'string' || type === 'number' || type === 'boolean' ? type : 'guessed';
}

export function isCertain(type: ValueType): boolean {
  return type !== 'none' && !type.startsWith('guessed');
}
