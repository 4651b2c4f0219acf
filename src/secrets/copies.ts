// Finds known secrets wherever they were put.
import { MASK } from './forms.js';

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
