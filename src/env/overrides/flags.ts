// Flags as variables, and the keys that their dotted names lead to.

import { variablePrefix } from '../../base/environment.js';
import { ConfigError } from '../../base/errors.js';
import { MAX_DEPTH, tooDeep } from '../../base/limits.js';
import { wordsOf } from '../../base/words.js';
import type { Variable } from '../../context/context.js';
import { REAL_TIER, showVariable } from '../../context/variables.js';
import type { Flag } from '../../options/nested.js';
import type { Settings } from '../../options/settings.js';
import { describedAt, describedKeys } from './json-schema.js';
import { type Fit, type KnownKey, keyInside, keysSpelt, takesNewKeys } from './keys.js';

const lazy = {
  keyCase: (): typeof import('../../read/key-case.js') => require('../../read/key-case.js'),
};

/** Each has a tier of its own, so a later flag wins over an earlier one as it does over a variable. */
export function flagVariables(flags: readonly Flag[]): Variable[] {
  return flags.map((flag, index) => {
    const { name, value } = flag;
    const variable = { name, written: typeof value === 'string' ? value : '', tier: REAL_TIER + 1 + index, flag };
    const parts = name.split('.');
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
export function fitsOfFlag(top: KnownKey, { name, isSetting }: Flag, { keyCase }: Settings): Fit[] {
  const reachedFrom = (key: KnownKey, parts: readonly string[]): Reached[] => {
    const [first, ...others] = parts;
    if (first === undefined) return [{ key, rest: [], unknown: 0 }];
    const known = parts.flatMap((_, index) =>
      keysNamed(key, parts.slice(0, index + 1).join('.')).flatMap((inner) =>
        reachedFrom(keyInside(key, inner), parts.slice(index + 1)),
      ),
    );
    if (known.length > 0) return known;
    if (isSetting && isNextIndex(key, first)) return reachedFrom(newItem(key, first), others);
    if (!takesNewKeys(key)) return [{ key, rest: parts, unknown: parts.length }];
    const added = keyInside(key, keyCase ? lazy.keyCase().keyConverter(keyCase)(first) : first);
    return reachedFrom(added, others).map((each) => ({ ...each, unknown: each.unknown + 1 }));
  };
  const depthOf = ({ key, rest }: Fit): number => key.path.length + rest.length;
  const compare = (a: Reached, b: Reached): number => a.unknown - b.unknown || depthOf(b) - depthOf(a);
  const all = reachedFrom(top, name.split('.')).sort(compare);
  return all.filter((each) => compare(each, all[0] as Reached) === 0);
}

/** The key that is written just so, or else those that a variable of these words would find. */
export function keysNamed(key: KnownKey, name: string): string[] {
  if (key.layers?.at(name) || key.hint?.at(name) || describedKeys(key.schema).includes(name)) return [name];
  // A variable's name has `_` for any other character, so it would take `größe` for `grüße`.
  if (!/^[a-z\d][\w-]*$/i.test(name)) return [];
  return [...new Set([variablePrefix(name), wordsOf(name).toUpperCase()].flatMap((each) => keysSpelt(key, each)))];
}

function isNextIndex({ layers }: KnownKey, name: string): boolean {
  return layers?.type() === 'list' && name === String([...layers.keys()].length);
}

/** It is typed like the list's first item. */
function newItem({ path, layers, schema }: KnownKey, index: string): KnownKey {
  const clues = { layers: layers?.at('0'), schema: describedAt(schema, index), hint: undefined };
  return { ...clues, path: [...path, index], inside: new Map() };
}
