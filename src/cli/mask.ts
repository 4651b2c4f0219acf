// Hides what looks like a secret. It goes by the names of keys and the forms of values, so it is a guard against
// accidents, and no promise.

import { isContainer, type Mapping, valueAt } from '../base/tree.js';
import { lazy } from '../lazy.js';

const MASK = '********';

/** Matched against a key's words in snake_case. */
const SECRET_KEY =
  /passw|passphrase|passcode|secret|credential|tokens?(?![a-z])|(?:api|access|private)_?key|(?:^|_)(?:pass|pw|pwd|salt|pepper|authorization)(?:_|\d|$)|_keys?$|^key$|(?:db|bind|root)(?:pass|pw)$/;

const SECRETS_IN_TEXT = [
  // scheme://user:password@host, where the password may hold a raw @ or /
  /(:\/\/[^\s:/]*:)(?!\d+[/?][^@\s]*(?:\s|$))\S+(?=@)/g,
  // A DSN or a query
  /((?:password|passwd|pwd|pass|secret|token|api_?key)\s*=\s*)(?:'(?:[^'\\]|\\.)*'|"[^"]*"|\{[^}]*\}|[^;\s]+)/gi,
  // dbi:Oracle:user/password@name, and user:password@tcp(host)
  /^(dbi:oracle:\w+\/|[\w.-]+:(?=\S*@(?:tcp|unix)\())\S+(?=@)/gi,
];

/** `value` is what some layer has at `path` in `config`. */
export function mask(value: unknown, path: readonly string[], config: unknown): unknown {
  const within = path.some((key, index) => isSecret(path[index - 1], valueAt(config, path.slice(0, index)), key));
  return maskInside(value, path.at(-1), within);
}

function maskInside(value: unknown, name: string | undefined, secret: boolean): unknown {
  if (!isContainer(value)) {
    if (secret && value !== '' && (typeof value === 'string' || typeof value === 'number')) return MASK;
    if (typeof value !== 'string') return value;
    return SECRETS_IN_TEXT.reduce((text, pattern) => text.replace(pattern, `$1${MASK}`), value);
  }
  const inner = (key: string): unknown =>
    maskInside((value as Mapping)[key], key, secret || isSecret(name, value, key));
  const keys = Object.keys(value);
  return Array.isArray(value) ? keys.map(inner) : Object.fromEntries(keys.map((key) => [key, inner(key)]));
}

/** Whether `key` of `holder`, which is itself called `name`, holds a secret. */
function isSecret(name: string | undefined, holder: unknown, key: string): boolean {
  const words = (text = ''): string => lazy.changeCase().snakeCase(text);
  if (key === '2' && !isContainer(valueAt(holder, [key]))) {
    return words(name) === 'connect_info' || /^dbi:/i.test(String(valueAt(holder, ['0'])));
  }
  // `auth: user:password` is a secret, but an `auth` section is mostly not.
  return SECRET_KEY.test(words(key)) || (/(?:^|_)auth$/.test(words(key)) && !isContainer(valueAt(holder, [key])));
}
