// Secrets inside a string, going by its form. No pattern here goes back over the text, so all take linear time.

import { looksSecret } from './names.js';

export const MASK = '********';

/** A URL runs from its `scheme://` to the next white space or the next URL. */
const URL_START = /(?<![a-z\d+.-])[a-z][a-z\d+.-]*:\/\/|\s/gi;

/** In a DSN, a connection string or a query. An unclosed quote runs to the end. */
const ASSIGNMENT =
  /((?:password|passwd|pwd|pass|secret|token|(?:api|access|account)[-_]?key|signature|[?&;](?:sig|key))\s*=\s*)(?:'[^'\\]*(?:\\.[^'\\]*)*'?|"[^"]*"?|\{[^}]*\}?|[^;\s]+)/gis;

/** dbi:Oracle:user/password@name, and user:password@tcp(host) */
const LOGIN = /^(dbi:oracle:\w+\/|[\w.-]+:(?=\S*@(?:tcp|unix)\())\S+(?=@)/i;

/** `name:`, with no space after it. In `secret://path` it is a scheme. */
const UNSPACED_KEY = /(?<![^\s,;{"'])([\w.-]+):(?!\s|$|\/\/)/g;

/** Other names with a secret word are more often hosts or scopes there: `auth:8080`, `token-service:80`. */
const SECRET_END = /(?:pass(?:word|wd|phrase|code)?|pwd?|secret|token|key)$/i;

/** A host, a port and the start of a path. */
const HOST_AND_PORT = /^(?:\[[^\]]*\]|[^:/@]*):\d+\//;

export function maskForms(text: string): string {
  return maskUnspaced(maskUrls(text).replace(ASSIGNMENT, `$1${MASK}`).replace(LOGIN, `$1${MASK}`));
}

/** To YAML, `password:hunter2` is one text, which takes in the lines after it. So all the rest of its line is masked. */
export function maskUnspaced(text: string): string {
  if (!text.includes(':')) return text;
  return text.replace(/.+/g, (line) => {
    // A command, such as `npm run token:refresh`, was never meant as keys.
    if (!/^[\s{"']*[\w.-]+:/.test(line)) return line;
    for (const { 0: key, 1: name = '', index } of line.matchAll(UNSPACED_KEY)) {
      if (SECRET_END.test(name) && looksSecret(name)) return line.slice(0, index) + key + MASK;
    }
    return line;
  });
}

/** To YAML, `{ password:hunter2 }` is a key, and so is `{ url:pg://me:hunter2@host }`. */
export function maskKey(key: string): string {
  return maskUnspaced(maskUrls(key));
}

/** Masks such keys where a message names them. */
export function maskKeysIn(message: string, keys: readonly string[]): string {
  return keys.reduce((text, key) => text.replaceAll(key, () => maskKey(key)), message);
}

function maskUrls(text: string): string {
  if (!text.includes('@')) return text;
  const starts = [...text.matchAll(URL_START)];
  const parts = starts.map(({ 0: start, index }, n) => {
    const rest = text.slice(index + start.length, starts[n + 1]?.index);
    return start + (start.length > 1 ? maskLogin(start, rest) : rest);
  });
  return text.slice(0, starts[0]?.index) + parts.join('');
}

/** `rest` follows `scheme://`. A password may hold a raw @ or /, so it runs to the last @. */
function maskLogin(scheme: string, rest: string): string {
  // In `npm.corp:4873/@acme/x`, the @ belongs to the path.
  const host = [...rest.matchAll(/(?<!\/)@/g)].map(({ index }) => index + 1).at(-1) ?? 0;
  const end = HOST_AND_PORT.test(rest.slice(host)) ? host - 1 : rest.lastIndexOf('@');
  const user = /^[^:/]*:/.exec(rest)?.[0];
  if (user && user.length < end) return user + MASK + rest.slice(end);
  // A user name alone is often a token.
  return /ssh|sftp/i.test(scheme) ? rest : rest.replace(/^[^:/?#]+(?=@)/, MASK);
}
