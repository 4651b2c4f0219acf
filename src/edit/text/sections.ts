// Where new keys and new sections go in a text of `[sections]`, as TOML and INI have.

import type { Span } from '../../formats/source.js';
import { skip } from '../../formats/syntax.js';
import { type Container, spansOf } from './editor.js';
import { aboveComments, indentAt, indented, linesAt, nextLine, type Splice } from './splices.js';

const COMMENT_LINES = /(?:[ \t]*[#;].*\n)*/y;

/** The lines of what a section gains. */
export interface Gains {
  readonly pairs: readonly string[];
  /** Each begins with an empty line. They go after the section that `lastSection` is, or at the end of the text. */
  readonly sections: readonly string[];
  readonly lastSection: Span | undefined;
  /** For a section that longer headers only imply, and that so has no place for keys yet. */
  header(): string;
  /** For the first key of a section. */
  readonly indent: string;
}

export function isPairLine({ kind }: Span): boolean {
  return kind === 'pair' || kind === 'dotted';
}

export function addToSection(text: string, container: Container, gains: Gains): Splice[] {
  const { pairs, sections, lastSection, header, indent } = gains;
  const below = sectionsAdded(text, lastSection, sections);
  if (pairs.length === 0) return below;
  const entries = spansOf(container);
  const last = entries.findLast(isPairLine);
  if (last) return [linesAt(nextLine(text, last.end), indentAt(text, last.start), pairs), ...below];
  const own = container.spans.findLast(({ kind }) => kind === 'header');
  if (own) return [linesAt(nextLine(text, own.valueStart), indentAt(text, own.start) + indent, pairs), ...below];
  if (container.parent)
    return sectionsAdded(text, lastSection, ['', header(), ...indented(indent, pairs), ...sections]);
  // The keys of the top level come before all sections.
  const [first] = entries;
  if (first) return [linesAt(aboveComments(text, first.start), '', [...pairs, '']), ...below];
  return [linesAt(text.length, '', [...pairs, ...sections])];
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

/** By how much the text indents the keys of its sections. */
export function keyIndentOf(text: string): string {
  return /^\[.*\n(?:[ \t]*(?:[#;].*)?\n)*([ \t]*)[^\s#;[]/m.exec(text)?.[1] ?? '';
}
