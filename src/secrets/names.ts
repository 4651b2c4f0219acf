// Which keys and variables hold a secret, going by their names.

import { plainName } from '../base/environment.js';
import { isContainer, valueAt } from '../base/tree.js';
import { wordsOf } from '../base/words.js';
import { isText } from '../options/rule.js';
import type { Settings } from '../options/settings.js';

/** Matched against a key's words in snake_case. */
const SECRET_KEY =
  /passw|passphrase|passcode|secret|credential|tokens?(?![a-z])|(?:api|access|private)_?key|(?:^|_)(?:pass|pw|pwd|salt|pepper|authorization)(?:_|\d|$)|_keys?$|^key$|(?:db|bind|root)(?:pass|pw)$/;

/** Whether `key` of `holder`, which is itself called `name`, holds a secret. */
export function isSecretKey(name: string | undefined, holder: unknown, key: string): boolean {
  const isLeaf = !isContainer(valueAt(holder, [key]));
  if (key === '2' && isLeaf)
    return wordsOf(name ?? '') === 'connect_info' || /^dbi:/i.test(String(valueAt(holder, ['0'])));
  if (Array.isArray(holder)) return false;
  // `{ name: DB_PASSWORD, value: … }`, as Kubernetes lists variables.
  const label =
    /^value$/i.test(key) && ['name', 'key', 'Name', 'Key'].map((each) => valueAt(holder, [each])).find(isText);
  return looksSecret(label || key, isLeaf);
}

export function looksSecret(name: string, isLeaf = true): boolean {
  const words = wordsOf(name);
  // `auth: user:password` is a secret, but an `auth` section is mostly not.
  return SECRET_KEY.test(words) || (isLeaf && /(?:^|_)auth$/.test(words));
}

/** The program's own prefix does not count, or all variables of a program called `secret-santa` would be secrets. */
export function isSecretVariable(name: string, { prefixes, envOverrides }: Settings): boolean {
  const own = [envOverrides?.prefix ?? [], prefixes.map((prefix) => `${prefix}_`)].flat();
  const prefix = own.find((each) => plainName(name).startsWith(each)) ?? '';
  // $PWD is the working directory.
  return name !== 'PWD' && looksSecret(name.slice(prefix.length));
}
