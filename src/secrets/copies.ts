// Finds known secrets wherever they were put.
import { MASK } from './forms.js';

/** A shorter secret would be found by chance all over, so it is looked for only in text that may well have it. */
export const SHORTEST = 4;

/** The same for the value of a weak name, which is often an ordinary word. */
export const SHORTEST_WEAK = 12;

/** Gives a function that masks each secret of at least `shortest` characters, in time that is linear in the text. */
export function copyMasker(secrets: ReadonlySet<string>, shortest: number): (text: string) => string {
  /** The lengths of the secrets that start with the same characters. */
  const lengths = new Map<string, Set<number>>();
  for (const secret of secrets) {
    const start = secret.slice(0, shortest);
    if (start.length === shortest) lengths.set(start, (lengths.get(start) ?? new Set()).add(secret.length));
  }
  return (text) => {
    if (lengths.size === 0) return text;
    let result = '';
    let covered = 0;
    let budget = 64 * text.length;
    for (let at = 0; at < text.length; at++) {
      for (const length of lengths.get(text.slice(at, at + shortest)) ?? []) {
        budget -= at + length <= text.length ? length : 1;
        // So much of the text looks like the start of a secret that it is better hidden than searched.
        if (budget < 0) return MASK;
        if (at + length <= covered || at + length > text.length || !secrets.has(text.slice(at, at + length))) continue;
        if (at >= covered) result += text.slice(covered, at) + MASK;
        covered = at + length;
      }
    }
    return result + text.slice(covered);
  };
}

const piecesOf = (text: string): string[] => text.match(/[^\s,;:|=&@/."'()[\]{}]+/g) ?? [];

/** Gives a function that says whether a text of at least `shortest` characters could have been split off a secret. */
export function pieceFinder(secrets: Iterable<string>, shortest: number): (text: string) => boolean {
  const known = new Set([...secrets].flatMap(piecesOf));
  return (text) => {
    const pieces = text.length >= shortest ? piecesOf(text) : [];
    return pieces.length > 0 && pieces.every((piece) => known.has(piece));
  };
}
