import { isMapping, valueAt } from './tree.js';

/** The end of a message about an unknown word: the nearest known one or, if none is near, all of them. */
export function suggest(word: string, known: readonly string[]): string {
  const nearest = nearestWord(word, known);
  return nearest === undefined ? `use one of ${known.join(', ')}` : `did you mean ${nearest}?`;
}

export function nearestWord(word: string, known: readonly string[]): string | undefined {
  const written = squeeze(word);
  // One slip in a short word, and one more for every four letters. Two letters are near to anything.
  const most = written.length < 3 ? 0 : Math.max(1, Math.floor(written.length / 4));
  const [best] = known
    .map((candidate) => ({ candidate, letters: squeeze(candidate) }))
    .filter(({ letters }) => mayBeWithin(most, written, letters))
    .map(({ candidate, letters }) => ({ candidate, edits: distance(written, letters) }))
    .sort((a, b) => a.edits - b.edits);
  return best && best.edits <= most ? best.candidate : undefined;
}

/** Far quicker than the distance: each letter that the other word lacks takes an edit. */
function mayBeWithin(edits: number, word: string, other: string): boolean {
  if (Math.abs(word.length - other.length) > edits) return false;
  let lacking = 0;
  for (const letter of word) if (!other.includes(letter)) lacking++;
  return lacking <= edits;
}

/** The number of letters that must be added, dropped, replaced or swapped with their neighbour. */
export function distance(a: string, b: string): number {
  const rows: number[][] = [];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Number.POSITIVE_INFINITY;
  for (let row = 0; row <= a.length; row++) {
    const edits = [row];
    rows.push(edits);
    for (let column = 1; column <= b.length; column++) {
      const replaced = at(row - 1, column - 1) + Number(a[row - 1] !== b[column - 1]);
      const swapped =
        a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1] ? at(row - 2, column - 2) + 1 : replaced;
      edits.push(Math.min(at(row - 1, column) + 1, at(row, column - 1) + 1, replaced, swapped));
    }
  }
  return at(a.length, b.length);
}

/** The key that exists and that `path` may be a slip for. */
export function nearestKey(data: unknown, path: readonly string[]): string | undefined {
  const found: string[] = [];
  for (const key of path) {
    const holder = valueAt(data, found);
    const near =
      valueAt(holder, [key]) !== undefined ? key : isMapping(holder) && nearestWord(key, Object.keys(holder));
    if (!near) return undefined;
    found.push(near);
  }
  return found.join('.');
}

/** A name without what its spellings differ in. */
export function squeeze(name: string): string {
  return name.toLowerCase().replace(/[-_. ]/g, '');
}
