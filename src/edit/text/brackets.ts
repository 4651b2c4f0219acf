// Entries between brackets and commas, as JSON, YAML and TOML all have them.

import { addTo } from '../../base/tree.js';
import type { Span } from '../../formats/source.js';
import { lineStart, skip } from '../../formats/syntax.js';
import { type Addition, type Container, lastSpan, spansOf } from './editor.js';
import {
  beforeSpaces,
  deletion,
  indentAt,
  insertion,
  lineEnd,
  type Splice,
  startsLine,
  withoutLines,
} from './splices.js';

export interface Brackets {
  readonly text: string;
  /** The offset of the opening bracket. */
  readonly open: number;
  /** `indent` is given if the entry gets a line of its own. */
  write(addition: Addition, indent: string | undefined): string;
  /** What stands after a comma, unless the text shows it. */
  readonly space: string;
  /** For brackets that are empty: what to indent lines by, or else what to pad them with. */
  readonly ifEmpty: { readonly step: string } | { readonly padding: string };
}

interface Entry {
  readonly span: Span;
  /** The offset of the comma after it, if it has one. */
  readonly comma: number | undefined;
  readonly isRemoved: boolean;
}

/** Only JSON has the comments of JavaScript. In the others, none can follow a value. */
const FILLER = /(?:\s+|(?:#|\/\/).*|\/\*[\s\S]*?\*\/)*/y;
const REST_OF_LINE = /(?:[ \t,]|\/\*(?:(?!\*\/).)*\*\/)*(?:(?:#|\/\/).*)?\n/y;

export function rearrangeBrackets(
  brackets: Brackets,
  container: Container,
  removed: readonly string[],
  added: readonly Addition[],
): Splice[] {
  const { text, write } = brackets;
  const gone = new Set(spansOf(container, removed));
  const entries = spansOf(container).map((span): Entry => {
    const after = skip(FILLER, text, span.end);
    return { span, comma: text[after] === ',' ? after : undefined, isRemoved: gone.has(span) };
  });
  const [first, last] = [entries[0], entries.at(-1)];
  if (!first || !last) return filled(brackets, added);

  const indent = startsLine(text, last.span.start) ? indentAt(text, last.span.start) : undefined;
  const spaceInText =
    first === last ? undefined : /^ *(?=\S)/.exec(text.slice(Number(first.comma) + 1, entries[1]?.span.end))?.[0];
  const gap = indent === undefined ? (spaceInText ?? brackets.space) : `\n${indent}`;
  const endsInComma = last.comma !== undefined;
  const lastKept = entries.findLast(({ isRemoved }) => !isRemoved);
  /** The new entries, by the start of the one that they follow. */
  const followers = new Map<string, string[]>();
  for (const addition of added) {
    const before = Array.isArray(container.old)
      ? addition.after && lastSpan(container, addition.after)
      : lastKept?.span;
    addTo(followers, before ? String(before.start) : '', write(addition, indent));
  }

  const leading = followers.get('');
  const splices = leading
    ? [inFront(text, first, leading.join(`,${gap}`) + (lastKept || endsInComma ? ',' : ''), gap, !!lastKept)]
    : [];
  for (const entry of entries) {
    const { span, comma, isRemoved } = entry;
    if (isRemoved) {
      const isAtEnd = span.start > (lastKept?.span.start ?? -1) && !(entry === first && leading);
      splices.push(...withoutEntry(text, entry, isAtEnd));
      continue;
    }
    const following = followers.get(String(span.start));
    const goesOn = entry !== lastKept || endsInComma;
    if (comma === undefined && (goesOn || following)) splices.push(insertion(span.end, ','));
    if (comma !== undefined && !goesOn && !following) splices.push(deletion(comma, comma + 1));
    if (!following) continue;
    const end = comma === undefined ? span.end : comma + 1;
    const offset = indent !== undefined && endsLine(text, end) ? lineEnd(text, end) : end;
    splices.push(insertion(offset, gap + following.join(`,${gap}`) + (goesOn ? ',' : '')));
  }
  return splices;
}

function endsLine(text: string, offset: number): boolean {
  return skip(REST_OF_LINE, text, offset) > offset;
}

function hasOwnLines(text: string, { start, end }: Span): boolean {
  return startsLine(text, start) && endsLine(text, end);
}

function inFront(text: string, { span }: Entry, entries: string, gap: string, isFollowed: boolean): Splice {
  if (hasOwnLines(text, span))
    return insertion(lineStart(text, span.start), `${indentAt(text, span.start)}${entries}\n`);
  return insertion(span.start, isFollowed ? entries + gap : entries);
}

/** On a line that it shares, an entry takes the space after it along, or that before it if nothing follows. */
function withoutEntry(text: string, { span, comma }: Entry, isAtEnd: boolean): Splice[] {
  const commas = comma === undefined ? [] : [deletion(comma, comma + 1)];
  if (hasOwnLines(text, span)) return [withoutLines(text, span), ...commas];
  if (isAtEnd || endsLine(text, span.end)) return [deletion(beforeSpaces(text, span.start), span.end), ...commas];
  return [deletion(span.start, skip(/[ \t]*,?[ \t]*/y, text, span.end)), ...commas];
}

function filled({ text, open, write, space, ifEmpty }: Brackets, added: readonly Addition[]): Splice[] {
  const close = skip(FILLER, text, open + 1);
  const outer = indentAt(text, open);
  const end = beforeSpaces(text, close);
  if ('padding' in ifEmpty) {
    const entries = added.map((addition) => write(addition, undefined)).join(`,${space}`);
    return [
      { start: startsLine(text, close) ? close : end, end: close, text: ifEmpty.padding + entries + ifEmpty.padding },
    ];
  }
  const indent = outer + ifEmpty.step;
  const lines = added.map((addition) => indent + write(addition, indent)).join(',\n');
  return [
    startsLine(text, close) ? insertion(end, `${lines}\n`) : { start: end, end: close, text: `\n${lines}\n${outer}` },
  ];
}
