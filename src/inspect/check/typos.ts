// Whether one key is evidently a slip for another. Keys that are merely alike are common: `host` and `hosts`, `db1`
// and `db2`, `get` and `set`, `replicaA` and `replicaB`.
import { squeeze } from '../../base/suggest.js';

export function isSlipFor(written: string, known: string): boolean {
  const [a, b] = [squeeze(written), squeeze(known)];
  if (a === b) return /[a-z]{2}/.test(a) && !/\d[-_. ]\d/.test(written + known);
  const [short, long] = a.length <= b.length ? [a, b] : [b, a];
  if (long.length < 4 || long.length - short.length > 1 || /[^\w-]/.test(written + known)) return false;

  let start = 0;
  while (short[start] === long[start]) start++;
  const slipped = long.charAt(start);
  if (start === 0 || !/^[a-z]*$/.test(slipped + short.charAt(start))) return false;
  const isLast = start === long.length - 1;
  if (short.length < long.length) {
    if (short.slice(start) !== long.slice(start + 1)) return false;
    // `httpsPort` beside `httpPort`, `usersUrl` beside `userUrl`.
    const endOfWord = /s(?=[-_A-Z])|S(?=[-_])|(?<=http)s/g;
    if (squeeze(written.replace(endOfWord, '')) === squeeze(known.replace(endOfWord, '')) && long[start - 1] !== 's')
      return false;
    const isSuffix = isLast && (slipped === 's' || /(?:[-_].|[a-z][A-Z])$/.test(a === long ? written : known));
    // A letter added to a short word often makes another: `path` and `patch`.
    const shortest = isLast || a === long ? 6 : 4;
    return !isSuffix && (slipped === long[start - 1] || long.length >= shortest);
  }
  const isSwap = short[start] === long[start + 1] && short[start + 1] === slipped;
  if (isSwap) return short.slice(start + 2) === long.slice(start + 2);
  return long.length >= 7 && !isLast && short.slice(start + 1) === long.slice(start + 1);
}

/** Keys that hold comments, YAML's anchors or hints for editors, and that no program reads. */
export function isNote(key: string): boolean {
  return /^(?:\/\/|#|x-|\$schema$|[_$]*comments?$|_+$|$)/.test(key);
}

/** A mapping with more keys is a table of names, among which some are bound to be alike. */
export const MOST_KEYS = 200;
