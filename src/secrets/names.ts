// Which keys and variables hold a secret, going by their names.

import { plainName } from '../base/environment.js';
import { isContainer, valueAt } from '../base/tree.js';
import { wordsOf } from '../base/words.js';
import { isText } from '../options/rule.js';
import type { Settings } from '../options/settings.js';

/** Matched against a name's words in snake_case. */
const SECRET_WORD =
  /passw|passphrase|passcode|secret|credential|tokens?(?![a-z])|(?:api|access|private)_?key|(?<=^|_)(?:pass|pw|pwd|salt|pepper|authorization)(?=_|\d|$)|(?<=_)keys$|(?<=^|_)key$|(?:db|bind|root)(?:pass|pw)$|(?<=^|_)auth(?=_keys?$|$)/g;

const MEASURES = new Set(['max', 'min', 'ttl', 'length', 'count', 'limit', 'size', 'timeout']);

/** A name that ends in one of these, such as `tokenUrl`, mostly says something about a secret. */
const ABOUT = new Set([...MEASURES, 'type', 'name', 'url', 'header', 'field', 'manager']);

/** What a name says of its value, if it has a secret word. */
export interface SecretName {
  /** Its value is often harmless, as that of `sortKey` or `tokenType` is. */
  readonly isWeak: boolean;
  /** A number under it measures something, as in `tokenTtl` or `maxTokens`. */
  readonly isMeasure: boolean;
}

function secretName(name: string, isLeaf = true): SecretName | undefined {
  const text = wordsOf(name);
  // `auth: user:password` is a secret, but an `auth` section is mostly not.
  const found = [...text.matchAll(SECRET_WORD)].filter(({ 0: word }) => isLeaf || word !== 'auth');
  const last = found.at(-1);
  if (!last) return undefined;
  const words = text.split('_');
  const following = text
    .slice(last.index + last[0].length)
    .split('_')
    .slice(1);
  return {
    isWeak: found.every(({ 0: word }) => word.startsWith('key')) || ABOUT.has(following.at(-1) ?? ''),
    isMeasure: (last[0] === 'tokens' ? words : following).some((word) => MEASURES.has(word)),
  };
}

export function looksSecret(name: string): boolean {
  return secretName(name) !== undefined;
}

/** For `key` of the mapping or list `holder`, which has `value`. */
export function secretKeyName(holder: unknown, key: string, value: unknown): SecretName | undefined {
  if (Array.isArray(holder)) return undefined;
  // `{ name: DB_PASSWORD, value: … }`, as Kubernetes lists variables.
  const label =
    /^value$/i.test(key) && ['name', 'key', 'Name', 'Key'].map((each) => valueAt(holder, [each])).find(isText);
  return secretName(label || key, !isContainer(value));
}

/** Whether `key` of `holder`, which is itself called `name`, is the password in DBI's `[dsn, user, password]`. */
export function isDbiPassword(name: string | undefined, holder: unknown, key: string): boolean {
  if (key !== '2' || isContainer(valueAt(holder, [key]))) return false;
  return wordsOf(name ?? '') === 'connect_info' || /^dbi:/i.test(String(valueAt(holder, ['0'])));
}

/** The program's own prefix does not count, or all variables of a program called `secret-santa` would be secrets. */
export function secretVariableName(name: string, { prefixes, envOverrides }: Settings): SecretName | undefined {
  const own = [envOverrides?.prefix ?? [], prefixes.map((prefix) => `${prefix}_`)].flat();
  const prefix = own.find((each) => plainName(name).startsWith(each)) ?? '';
  // $PWD is the working directory.
  return name === 'PWD' ? undefined : secretName(name.slice(prefix.length));
}

export function isSecretVariable(name: string, settings: Settings): boolean {
  return secretVariableName(name, settings) !== undefined;
}
