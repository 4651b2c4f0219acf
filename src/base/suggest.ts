/** The end of a message about an unknown word: the nearest known one or, if none is near, all of them. */
export function suggest(word: string, known: readonly string[]): string {
  const nearest = nearestWord(word, known);
  return nearest === undefined ? `use one of ${known.join(', ')}` : `did you mean ${nearest}?`;
}

function nearestWord(word: string, known: readonly string[]): string | undefined {
  const [best] = known
    .map((candidate) => ({ candidate, edits: distance(squeeze(word), squeeze(candidate)) }))
    .sort((a, b) => a.edits - b.edits);
  return best && best.edits <= Math.max(2, word.length / 3) ? best.candidate : undefined;
}

/** Levenshtein's distance. */
export function distance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 0; row < a.length; row++) {
    let left = row + 1;
    above = above.map((up, column, previous) => {
      if (column > 0)
        left = Math.min(up + 1, left + 1, Number(previous[column - 1]) + Number(a[row] !== b[column - 1]));
      return left;
    });
  }
  return Number(above[b.length]);
}

/** A name without what its spellings differ in. */
export function squeeze(name: string): string {
  return name.toLowerCase().replace(/[-_. ]/g, '');
}
