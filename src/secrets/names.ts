// Which keys hold a secret, going by their names.

import { snakeCase } from 'change-case';
import { isContainer, valueAt } from '../base/tree.js';
import { isText } from '../options/rule.js';

/** Matched against a key's words in snake_case. */
const SECRET_KEY =
  /passw|passphrase|passcode|secret|credential|tokens?(?![a-z])|(?:api|access|private)_?key|(?:^|_)(?:pass|pw|pwd|salt|pepper|authorization)(?:_|\d|$)|_keys?$|^key$|(?:db|bind|root)(?:pass|pw)$/;

const wordsOf = (text = ''): string => (/^[a-z]*$/.test(text) ? text : snakeCase(text));

/** Whether `key` of `holder`, which is itself called `name`, holds a secret. */
export function isSecret(name: string | undefined, holder: unknown, key: string): boolean {
  const isLeaf = !isContainer(valueAt(holder, [key]));
  if (key === '2' && isLeaf) return wordsOf(name) === 'connect_info' || /^dbi:/i.test(String(valueAt(holder, ['0'])));
  if (Array.isArray(holder)) return false;
  // `{ name: DB_PASSWORD, value: … }`, as Kubernetes lists variables.
  const label =
    /^value$/i.test(key) && ['name', 'key', 'Name', 'Key'].map((each) => valueAt(holder, [each])).find(isText);
  const words = wordsOf(label || key);
  // `auth: user:password` is a secret, but an `auth` section is mostly not.
  return SECRET_KEY.test(words) || (isLeaf && /(?:^|_)auth$/.test(words));
}
