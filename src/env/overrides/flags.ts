// Flags as variables, and the keys that their dotted names lead to.

import { variablePrefix } from '../../base/environment.js';
import { ConfigError } from '../../base/errors.js';
import { MAX_DEPTH, tooDeep } from '../../base/limits.js';
import { wordsOf } from '../../base/words.js';
import type { Variable } from '../../context/context.js';
import { REAL_TIER, showVariable } from '../../context/variables.js';
import type { Flag } from '../../options/nested.js';
import type { Settings } from '../../options/settings.js';
import { describedAt, describedKeys, takesAnyKey } from './json-schema.js';
import { type Fit, type KnownKey, keyInside, keysSpelt, takesNewKeys } from './keys.js';
import { typesKnownAt } from './typing.js';

const lazy = {
  keyCase: (): typeof import('../../read/key-case.js') => require('../../read/key-case.js'),
};

/** Each has a tier of its own, so a later flag wins over an earlier one as it does over a variable. */
export function flagVariables(flags: readonly Flag[]): Variable[] {
  return flags.map((flag, index) => {
    const { name, value } = flag;
    const variable = { name, written: typeof value === 'string' ? value : '', tier: REAL_TIER + 1 + index, flag };
    const { parts = name.split('.') } = flag;
    if (parts.length > MAX_DEPTH) throw tooDeep({});
    if (name === '') throw new ConfigError('INVALID', flag.isSetting ? 'the key is empty' : 'a flag lacks its key');
    if (flag.lacksValue)
      throw new ConfigError('INVALID', `${showVariable(variable)} has no value; write ${name}=VALUE`);
    if (parts.includes(''))
      throw new ConfigError('INVALID', `${showVariable(variable)} is no key; a dot must stand between two names`);
    return variable;
  });
}

/** A fit, and how many parts of the name no known key has taken. */
type Reached = Fit & { readonly unknown: number };

/** The fits that leave the fewest parts unknown. Of those, `a.b` is `b` inside `a` sooner than one key with a dot. */
export function fitsOfFlag(top: KnownKey, flag: Flag, { keyCase }: Settings): Fit[] {
  const { name, isSetting } = flag;
  const named = isSetting ? storedKeysNamed : keysNamed;
  const reachedFrom = (key: KnownKey, parts: readonly string[]): Reached[] => {
    const [first, ...others] = parts;
    if (first === undefined) return [{ key, rest: [], unknown: 0 }];
    const known = (flag.parts ? [first] : parts).flatMap((_, index) =>
      named(key, parts.slice(0, index + 1).join('.')).flatMap((inner) =>
        reachedFrom(keyInside(key, inner), parts.slice(index + 1)),
      ),
    );
    if (known.length > 0) return known;
    if (isSetting && isNextIndex(key, first)) return reachedFrom(newItem(key, first), others);
    if (isSetting && !flag.parts) refuseBrackets(key, first, name);
    if (!takesNewKeys(key)) return [{ key, rest: parts, unknown: parts.length }];
    const added = keyInside(key, keyCase ? lazy.keyCase().keyConverter(keyCase)(first) : first);
    return reachedFrom(added, others).map((each) => ({ ...each, unknown: each.unknown + 1 }));
  };
  const depthOf = ({ key, rest }: Fit): number => key.path.length + rest.length;
  const compare = (a: Reached, b: Reached): number => a.unknown - b.unknown || depthOf(b) - depthOf(a);
  const all = reachedFrom(top, flag.parts ?? name.split('.')).sort(compare);
  return all.filter((each) => compare(each, all[0] as Reached) === 0);
}

/** The key that is written just so, or else those that a variable of these words would find. */
export function keysNamed(key: KnownKey, name: string): string[] {
  if (key.layers?.at(name) || key.hint?.at(name) || describedKeys(key.schema).includes(name)) return [name];
  // A variable's name has `_` for any other character, so it would take `größe` for `grüße`.
  if (!/^[a-z\d][\w-]*$/i.test(name)) return [];
  return [...new Set([variablePrefix(name), wordsOf(name).toUpperCase()].flatMap((each) => keysSpelt(key, each)))];
}

/** In a record, `HTTP_PROXY` and `http_proxy` are two entries, and an edit of the one must not destroy the other. */
function storedKeysNamed(key: KnownKey, name: string): string[] {
  const isOtherEntry = (found: string): boolean =>
    found !== name && found.toLowerCase() === name.toLowerCase() && !describedKeys(key.schema).includes(found);
  return keysNamed(key, name).filter((found) => !takesAnyKey(key.schema) || !isOtherEntry(found));
}

/** `items[0]` would become a new key beside the list. */
function refuseBrackets(holder: KnownKey, part: string, name: string): void {
  const isList = (found: string): boolean => typesKnownAt(keyInside(holder, found)).includes('list');
  if (!/.\[\d+\]$/.test(part) || !keysNamed(holder, part.replace(/(?:\[\d+\])+$/, '')).some(isList)) return;
  const dotted = name.replace(/\[(\d+)\]/g, '.$1');
  throw new ConfigError('WRITE', `an index stands after a dot: write ${dotted}`, { key: name });
}

function isNextIndex({ layers }: KnownKey, name: string): boolean {
  return layers?.type() === 'list' && name === String([...layers.keys()].length);
}

/** It is typed like the list's first item. */
function newItem({ path, layers, schema }: KnownKey, index: string): KnownKey {
  const clues = { layers: layers?.at('0'), schema: describedAt(schema, index), hint: undefined };
  return { ...clues, path: [...path, index], inside: new Map() };
}
