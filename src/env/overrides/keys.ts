// Which key a variable's name leads to.

import { variablePrefix } from '../../base/environment.js';
import { addTo } from '../../base/tree.js';
import { wordsOf } from '../../base/words.js';
import { type Described, describedAt, describedKeys, takesAnyKey } from './json-schema.js';
import type { Outline } from './outline.js';

/** What is known of one key. */
export interface Clues {
  /** What the layers have there. */
  readonly layers: Outline | undefined;
  readonly schema: Described;
  /** What the schema's defaults, or variables of other tiers, have there. */
  readonly hint: Outline | undefined;
}

export interface KnownKey extends Clues {
  readonly path: readonly string[];
  /** The schema takes it as it would any other key. */
  readonly isFree?: true;
  readonly inside: Map<string, KnownKey>;
  /** For each kind of clue, the keys inside it by their letters and digits. */
  indexes?: Map<string, string[]>[];
}

/** How far a name leads among the known keys. `rest` has the new keys that it names below that one. */
export interface Fit {
  readonly key: KnownKey;
  readonly rest: readonly string[];
}

export function topKey(clues: Clues): KnownKey {
  return { ...clues, path: [], inside: new Map() };
}

export function keyInside({ path, layers, schema, hint, inside }: KnownKey, name: string): KnownKey {
  const key = inside.get(name) ?? {
    path: [...path, name],
    layers: layers?.at(name),
    schema: describedAt(schema, name),
    hint: hint?.at(name),
    inside: new Map(),
  };
  inside.set(name, key);
  return key;
}

export function pathOfFit({ key, rest }: Fit): string[] {
  return [...key.path, ...rest];
}

/** Whether the name was used up by keys that exist. */
export function isWhole({ key, rest }: Fit): boolean {
  return rest.length === 0 && (key.layers !== undefined || !key.isFree);
}

/** A path may add keys to a mapping. It stops short, with a rest, at a scalar or at a list that lacks the item. */
export function fitOfPath(top: KnownKey, path: readonly string[]): Fit {
  let key = top;
  for (const [index, name] of path.entries()) {
    const inner = keyInside(key, name);
    if (!inner.layers && !inner.hint && !takesNewKeys(key)) return { key, rest: path.slice(index) };
    key = inner;
  }
  return { key, rest: [] };
}

export function takesNewKeys({ layers }: KnownKey): boolean {
  return ['mapping', 'none'].includes(layers?.type() ?? 'none');
}

/** A key, and what is left of the name after it. */
type Reached = readonly [key: KnownKey, left: string];

/** The fits that leave the least of the name over. Of those, the keys of the layers go before the others. */
export function bestFits(top: KnownKey, name: string): Fit[] {
  const all: Reached[] = [[top, name], ...reachedBelow(top, name)];
  const shortest = Math.min(...all.map(([, left]) => left.length));
  const best = all.filter(([, left]) => left.length === shortest);
  const inLayers = best.filter(([key]) => key.layers);
  return (inLayers.length > 0 ? inLayers : best).map(([key, left]) => ({
    key,
    rest: left.split('__').filter(Boolean).map(newKeyOf),
  }));
}

/** Nobody writes `darkMode` in a variable's name unless the key is spelt so. */
function newKeyOf(part: string): string {
  return /^[a-z].*[A-Z]/.test(part) ? part : part.toLowerCase();
}

/** No key has more, and trying each end of a far longer name would take minutes. */
const MOST_WORDS = 100;

function reachedBelow(key: KnownKey, name: string): Reached[] {
  const reached = [...name.matchAll(/_|$/g)]
    .slice(0, MOST_WORDS)
    .flatMap(({ index }) =>
      keysSpelt(key, name.slice(0, index).toUpperCase()).flatMap((inner) =>
        reachedAt(keyInside(key, inner), name.slice(index)),
      ),
    );
  if (reached.length > 0 || !takesAnyKey(key.schema)) return reached;
  const [first = ''] = name.split('__');
  return reachedAt({ ...keyInside(key, newKeyOf(first)), isFree: true }, name.slice(first.length));
}

/** `after` follows the key in the name. Any `_` may part two known keys, but only `__` may come before a new one. */
function reachedAt(key: KnownKey, after: string): Reached[] {
  const isCertain = after === '' || after.startsWith('__');
  const left = after.slice(isCertain ? 2 : 1);
  const below = left ? reachedBelow(key, left) : [];
  return isCertain ? [[key, left], ...below] : below;
}

/** `maxIdle` is MAX_IDLE, and MAXIDLE too. The first kind of clue that has such a key decides. */
export function keysSpelt(key: KnownKey, spelling: string): string[] {
  key.indexes ??= [key.layers?.keys() ?? [], describedKeys(key.schema), key.hint?.keys() ?? []].map(indexOf);
  const isSpelt = (name: string): boolean =>
    variablePrefix(name) === spelling || wordsOf(name).toUpperCase() === spelling;
  return (
    key.indexes
      .map((index) => index.get(lettersOf(spelling))?.filter(isSpelt) ?? [])
      .find((names) => names.length > 0) ?? []
  );
}

function indexOf(names: Iterable<string>): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const name of names) addTo(index, lettersOf(name), name);
  return index;
}

export function lettersOf(name: string): string {
  return name.toUpperCase().replace(/[^A-Z\d]/g, '');
}
