// Entries between brackets and commas, as JSON, YAML and TOML all have them.

import { addTo } from '../../base/tree.js';
import type { Span } from '../../formats/source.js';
import { skip } from '../../formats/syntax.js';
import { type Addition, type Container, lastSpan, spansOf } from './editor.js';
import { JSON_COMMENTS } from './json-comments.js';
import {
  aboveComments,
  beforeSpaces,
  deletion,
  indentAt,
  insertion,
  lineEnd,
  ownIndent,
  type Splice,
  startsLine,
  withoutLines,
} from './splices.js';

export interface Comments {
  /** White space and comments. */
  readonly filler: RegExp;
  /** A comma, comments and the line end. */
  readonly restOfLine: RegExp;
  readonly above: typeof aboveComments;
}

export const HASH_COMMENTS: Comments = {
  filler: /(?:\s+|#[^\n]*)*/y,
  restOfLine: /[ \t,]*(?:#[^\n]*)?\n/y,
  above: aboveComments,
};

export const SLASH_COMMENTS: Comments = {
  filler: /(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/y,
  restOfLine: /(?:[ \t,]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?\n/y,
  above: JSON_COMMENTS.above,
};

export interface Brackets {
  readonly text: string;
  readonly comments: Comments;
  /** The offset of the opening bracket. */
  readonly open: number;
  /** `indent` is given if the entry gets a line of its own. */
  write(addition: Addition, indent: string | undefined): string;
  /** What stands after a comma, unless the text shows it. */
  readonly space: string;
  /** What the first entry of empty brackets is indented by, if it gets a line of its own. */
  readonly step: string;
  /** What empty brackets on one line are padded with. Without it, their entries get lines of their own. */
  readonly padding: string | undefined;
}

interface Entry extends Pick<Span, 'start' | 'end'> {
  /** The offset of the comma after it, if it has one. */
  readonly comma: number | undefined;
  readonly isRemoved: boolean;
}

export function rearrangeBrackets(
  brackets: Brackets,
  container: Container,
  removed: readonly string[],
  added: readonly Addition[],
): Splice[] {
  const { text, comments, write } = brackets;
  const gone = new Set(spansOf(container, removed));
  const entries = spansOf(container).map((span): Entry => {
    const { start, end } = span;
    const after = skip(comments.filler, text, end);
    return { start, end, comma: text[after] === ',' ? after : undefined, isRemoved: gone.has(span) };
  });
  const [first, last] = [entries[0], entries.at(-1)];
  if (!first || !last) return filled(brackets, added);
  const lastKept = entries.findLast(({ isRemoved }) => !isRemoved);
  if (!lastKept && added.length === 0) return emptied(brackets, entries);
  if (added.length === 0 && entries.every((entry, index) => !entry.isRemoved || isLedByComma(brackets, entries, index)))
    return entries.flatMap((entry) => (entry.isRemoved ? withoutLines(text, entry) : []));

  const indent = ownIndent(text, last.start);
  const gap = indent === undefined ? spaceIn(brackets, entries) : `\n${indent}`;
  const endsInComma = last.comma !== undefined;
  /** The new entries, by the start of the one that they follow. */
  const followers = new Map<string, string[]>();
  for (const addition of added) {
    const before = Array.isArray(container.old) ? addition.after && lastSpan(container, addition.after) : lastKept;
    addTo(followers, before ? String(before.start) : '', write(addition, indent));
  }

  function inFront({ start, end }: Entry, leading: string): Splice {
    const comma = lastKept || endsInComma ? ',' : '';
    if (!startsLine(text, start) || !endsLine(brackets, end))
      return insertion(start, lastKept ? leading + comma + gap : leading + comma);
    return insertion(comments.above(text, start), `${indentAt(text, start)}${leading}${comma}\n`);
  }

  function behind(entry: Entry): Splice[] {
    const { start, end, comma } = entry;
    const following = followers.get(String(start))?.join(`,${gap}`);
    const goesOn = entry !== lastKept || endsInComma;
    if (following === undefined) return goesOn ? [] : withoutComma(text, entry);
    const more = gap + following + (goesOn ? ',' : '');
    const after = comma === undefined ? end : comma + 1;
    const offset = indent !== undefined && endsLine(brackets, after) ? lineEnd(text, after) : after;
    return [...(comma === undefined ? [insertion(end, ',')] : []), insertion(offset, more)];
  }

  const leading = followers.get('')?.join(`,${gap}`);
  return [
    ...(leading === undefined ? [] : [inFront(first, leading)]),
    ...entries.flatMap((entry, index) => {
      if (!entry.isRemoved) return behind(entry);
      return withoutEntry(brackets, entry, entry.start > (lastKept?.start ?? -1) ? entries[index - 1] : undefined);
    }),
  ];
}

function spaceIn({ text, space }: Brackets, [first, second]: readonly Entry[]): string {
  return (second && /^ *(?=\S)/.exec(text.slice(Number(first?.comma) + 1, second.end))?.[0]) ?? space;
}

function endsLine({ text, comments }: Brackets, offset: number): boolean {
  return skip(comments.restOfLine, text, offset) > offset;
}

/** Whether its lines have the comma before it, and no other. */
function isLedByComma(brackets: Brackets, entries: readonly Entry[], index: number): boolean {
  const { text } = brackets;
  const { start, end, comma } = entries[index] as Entry;
  const before = entries[index - 1]?.comma;
  const isLed = before === beforeSpaces(text, start) - 1 && startsLine(text, before);
  return isLed && endsLine(brackets, end) && (comma === undefined || startsLine(text, comma));
}

function withoutComma(text: string, { comma }: Entry): Splice[] {
  if (comma === undefined) return [];
  return [deletion(startsLine(text, comma) ? comma : beforeSpaces(text, comma), comma + 1)];
}

/** `previous` is the entry before it, and is given only if none that stays comes after it. */
function withoutEntry(brackets: Brackets, entry: Entry, previous?: Entry): Splice[] {
  const { text } = brackets;
  const { start, end } = entry;
  const commas = withoutComma(text, entry);
  const isLineEnd = endsLine(brackets, end);
  if (isLineEnd && startsLine(text, start)) return [withoutLines(text, entry), ...commas];
  if (isLineEnd || (previous && !startsLine(text, start))) return [deletion(beforeSpaces(text, start), end), ...commas];
  return [deletion(start, skip(/[ \t]*,?[ \t]*/y, text, end)), ...commas];
}

/** The brackets close up, unless a comment or a blank line stays between them. */
function emptied(brackets: Brackets, entries: readonly Entry[]): Splice[] {
  const { text, comments, open } = brackets;
  const { end, comma } = entries.at(-1) as Entry;
  const close = skip(comments.filler, text, comma === undefined ? end : comma + 1);
  const deletions = entries.flatMap((entry) => withoutEntry(brackets, entry));
  let [left, reached] = ['', open + 1];
  for (const each of [...deletions, deletion(close, close)]) {
    left += text.slice(reached, each.start);
    reached = Math.max(reached, each.end);
  }
  return /\S|\n[ \t]*\n/.test(left) ? deletions : [deletion(open + 1, close)];
}

function filled({ text, comments, open, write, space, step, padding }: Brackets, added: readonly Addition[]): Splice[] {
  const close = skip(comments.filler, text, open + 1);
  const start = beforeSpaces(text, close);
  const closesBelow = startsLine(text, close);
  if (padding !== undefined && !closesBelow) {
    const entries = added.map((addition) => write(addition, undefined)).join(`,${space}`);
    return [{ start, end: close, text: padding + entries + padding }];
  }
  const outer = indentAt(text, open);
  const lines = added.map((addition) => outer + step + write(addition, outer + step)).join(',\n');
  return [closesBelow ? insertion(start, `${lines}\n`) : { start, end: close, text: `\n${lines}\n${outer}` }];
}
