// What the formats that are read line by line share.
import type { Text } from './source.js';
import { syntaxError } from './syntax.js';

/** A reader's position. `offset` and `line` are those of the line last taken. */
export interface Cursor {
  readonly in: Text;
  next: number;
  offset: number;
  line: number;
}

export function startReading(text: Text): Cursor {
  return { in: text, next: 0, offset: 0, line: 0 };
}

export function takeLine(cursor: Cursor): string | undefined {
  const { text } = cursor.in;
  if (cursor.next >= text.length) return undefined;
  const end = text.indexOf('\n', cursor.next);
  cursor.offset = cursor.next;
  cursor.next = (end < 0 ? text.length : end) + 1;
  cursor.line++;
  return text.slice(cursor.offset, cursor.next - 1);
}

export function failAtLine(cursor: Cursor, reason: string): Error {
  return syntaxError(cursor.in, cursor.offset, reason);
}

/** The text between a pair of quotes, or undefined if it has none around it. */
export function insideQuotes(text: string, quotes: string): string | undefined {
  const quote = text.charAt(0);
  if (text.length < 2 || !quotes.includes(quote) || !text.endsWith(quote)) return undefined;
  // In `"a", "b"` the first quote closes early: the outer two are not a pair.
  const next = text.indexOf(quote, 1);
  return text[next - 1] === '\\' || !/[\s,]/.test(text.charAt(next + 1)) ? text.slice(1, -1) : undefined;
}
