// Where new keys and new sections go in a text of `[sections]`, as TOML and INI have.

import type { Span } from '../../formats/source.js';
import { lineStart, skip } from '../../formats/syntax.js';
import { type Container, spansOf } from './editor.js';
import { indentAt, linesAt, nextLine, type Splice } from './splices.js';

const COMMENT_LINES = /(?:[ \t]*[#;].*\n)*/y;

export function isPairLine({ kind }: Span): boolean {
  return kind === 'pair' || kind === 'dotted';
}

/**
 * Adds the lines of keys to a section, after its last key. A section that longer headers only imply has no place for
 * them, and gets one with this `header`. `indent` is for the first key of a section.
 */
export function keysAdded(
  text: string,
  container: Container,
  lines: readonly string[],
  { header, indent }: { header: string; indent: string },
): Splice[] {
  if (lines.length === 0) return [];
  const entries = spansOf(container);
  const last = entries.findLast(isPairLine);
  if (last) return [linesAt(nextLine(text, last.end), indentAt(text, last.start), lines)];
  const own = container.spans.findLast(({ kind }) => kind === 'header');
  if (own) return [linesAt(nextLine(text, own.valueStart), indentAt(text, own.start) + indent, lines)];
  if (container.parent)
    return sectionsAdded(text, container.spans.at(-1), ['', header, ...lines.map((line) => indent + line)]);
  // The keys of the top level come before all sections.
  const [first] = entries;
  return [first ? linesAt(withCommentsAbove(text, first.start), '', [...lines, '']) : linesAt(text.length, '', lines)];
}

/** Adds sections after the one that `last` is, or at the end of the text. Each begins with an empty line. */
export function sectionsAdded(text: string, last: Span | undefined, lines: readonly string[]): Splice[] {
  if (lines.length === 0) return [];
  const offset = last ? afterComments(text, nextLine(text, last.end)) : text.length;
  const hasRoom = offset === 0 || text.startsWith('\n\n', offset - 2);
  return [{ ...linesAt(offset, '', hasRoom ? lines.slice(1) : lines), opensSection: true }];
}

/** Comments right below a section are its own, unless they stand right above the next header too. */
function afterComments(text: string, offset: number): number {
  const end = skip(COMMENT_LINES, text, offset);
  return skip(/[ \t]*\[/y, text, end) > end ? offset : end;
}

/** The start of the comment lines right above a header. */
export function withCommentsAbove(text: string, offset: number): number {
  let start = lineStart(text, offset);
  while (start > 0 && skip(/[ \t]*[#;]/y, text, lineStart(text, start - 1)) > lineStart(text, start - 1))
    start = lineStart(text, start - 1);
  return start;
}

/** By how much the text indents the keys of its sections. */
export function keyIndentOf(text: string): string {
  return /^\[.*\n([ \t]*)[^\s#;[]/m.exec(text)?.[1] ?? '';
}
