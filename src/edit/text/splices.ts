// Changes to a text, and the lines that they are made in. Each line of the text ends in `\n`.

import type { Span } from '../../formats/source.js';
import { lineAround, lineStart, skip } from '../../formats/syntax.js';

export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** It opens a section, and so goes after whatever else is inserted at its offset. */
  readonly opensSection?: true;
}

export function insertion(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

export function deletion(start: number, end: number): Splice {
  return { start, end, text: '' };
}

/** Insertions at one offset keep their order. */
export function inOrder(splices: readonly Splice[]): Splice[] {
  return splices.toSorted(
    (a, b) => a.start - b.start || a.end - b.end || Number(!!a.opensSection) - Number(!!b.opensSection),
  );
}

/** Expects them in order. Deletions may overlap. */
export function spliced(text: string, splices: readonly Splice[]): string {
  let result = '';
  let copied = 0;
  for (const splice of splices) {
    result += text.slice(copied, splice.start) + splice.text;
    copied = Math.max(copied, splice.end);
  }
  return result + text.slice(copied);
}

export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

export function nextLine(text: string, offset: number): number {
  return Math.min(lineEnd(text, offset) + 1, text.length);
}

/** The offset at which the spaces and tabs before this one begin. */
export function beforeSpaces(text: string, offset: number): number {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return start;
}

export function startsLine(text: string, offset: number): boolean {
  const start = beforeSpaces(text, offset);
  return start === 0 || text[start - 1] === '\n';
}

/** That of the line in which the offset lies. */
export function indentAt(text: string, offset: number): string {
  const start = lineStart(text, offset);
  return text.slice(start, skip(/[ \t]*/y, text, start));
}

/** Undefined unless only white space stands before the offset in its line. */
export function ownIndent(text: string, offset: number): string | undefined {
  return startsLine(text, offset) ? text.slice(beforeSpaces(text, offset), offset) : undefined;
}

/** The start of the comment lines right above an entry, or else of its own line. A first `#:schema` is the file's. */
export function aboveComments(text: string, offset: number): number {
  let start = lineStart(text, offset);
  while (start > 0 && /^[ \t]*(?:[#;]|\/\/ )/.test(lineAround(text, start - 1))) start = lineStart(text, start - 1);
  return start === 0 && text.startsWith('#:schema') ? nextLine(text, 0) : start;
}

export function quoteAt(text: string, offset: number): string {
  return text[offset] === '"' || text[offset] === "'" ? text[offset] : '';
}

/** Deletes an entry with its lines, and so with the comment after it. */
export function withoutLines(text: string, { start, end }: Pick<Span, 'start' | 'end'>): Splice {
  return deletion(lineStart(text, start), nextLine(text, end));
}

/** Inserts these lines, each with the indentation, at the start of a line. */
export function linesAt(offset: number, indent: string, lines: readonly string[]): Splice {
  return insertion(offset, lines.map((line) => (line === '' ? '\n' : `${indent}${line}\n`)).join(''));
}

export function indented(indent: string, lines: readonly string[]): string[] {
  return lines.map((line) => indent + line);
}
