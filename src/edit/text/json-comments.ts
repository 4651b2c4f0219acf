// Which comments of JSON belong to an entry.

import { lineAround, lineStart, skip } from '../../formats/syntax.js';
import type { OwnComments } from './editor.js';
import { beforeSpaces, startsLine } from './splices.js';

/** One before a comma or a bracket. At the end of a line it stays behind the comma, and moves apart from its entry. */
const TRAILING = /(?:[ \t]*\/\*(?:(?!\*\/).)*\*\/(?=[ \t]*[,\]]))?/y;

export const JSON_COMMENTS: OwnComments = {
  above(text, offset) {
    let start = lineStart(text, offset);
    while (start > 0) {
      const comment = /^[ \t]*\/\//.test(lineAround(text, start - 1)) ? start - 1 : blockBefore(text, start - 1);
      if (comment === undefined || (comment < start - 1 && !startsLine(text, comment))) break;
      start = lineStart(text, comment);
    }
    return start;
  },
  around: (text, { start, end }) => ({ start: blockBefore(text, start) ?? start, end: skip(TRAILING, text, end) }),
};

/** The start of the block comment that ends before this offset, with only spaces between. */
function blockBefore(text: string, offset: number): number | undefined {
  const end = beforeSpaces(text, offset);
  if (!text.startsWith('*/', end - 2)) return undefined;
  const start = text.lastIndexOf('/*', end - 4);
  // After a line comment, the nearest opening is that of another comment.
  return start >= 0 && text.indexOf('*/', start + 2) === end - 2 ? start : undefined;
}
