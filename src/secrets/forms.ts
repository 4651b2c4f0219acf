// Secrets inside a string, going by its form. No pattern here goes back over the text, so all take linear time.

export const MASK = '********';

/** A URL runs from its `scheme://` to the next white space or the next URL. */
const URL_START = /(?<![a-z\d+.-])[a-z][a-z\d+.-]*:\/\/|\s/gi;

/** In a DSN, a connection string or a query. An unclosed quote runs to the end. */
const ASSIGNMENT =
  /((?:password|passwd|pwd|pass|secret|token|(?:api|access|account)[-_]?key|signature|[?&;](?:sig|key))\s*=\s*)(?:'[^'\\]*(?:\\.[^'\\]*)*'?|"[^"]*"?|\{[^}]*\}?|[^;\s]+)/gis;

/** dbi:Oracle:user/password@name, and user:password@tcp(host) */
const LOGIN = /^(dbi:oracle:\w+\/|[\w.-]+:(?=\S*@(?:tcp|unix)\())\S+(?=@)/i;

export function maskForms(text: string): string {
  return maskUrls(text).replace(ASSIGNMENT, `$1${MASK}`).replace(LOGIN, `$1${MASK}`);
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
  const end = rest.lastIndexOf('@');
  const user = /^[^:/]*:/.exec(rest)?.[0];
  if (user && user.length < end) return user + MASK + rest.slice(end);
  // A user name alone is often a token.
  return /ssh|sftp/i.test(scheme) ? rest : rest.replace(/^[^:/?#]+(?=@)/, MASK);
}
