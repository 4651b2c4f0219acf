// Adds and removes the entries of a YAML mapping or list that has no brackets.

import { lineStart, skip } from '../../../formats/syntax.js';
import { type Addition, type Container, lastSpan, spansOf } from '../editor.js';
import {
  aboveComments,
  beforeSpaces,
  indentAt,
  insertion,
  lineEnd,
  linesAt,
  nextLine,
  type Splice,
  startsLine,
  withoutLines,
} from '../splices.js';
import type { YamlSpan } from './layout.js';
import { afterTag, chosenQuote, marginOf, type Page } from './style.js';
import { entryLines } from './write.js';

export function rearrangeBlock(
  { text, style }: Page,
  container: Container<YamlSpan>,
  removed: readonly string[],
  added: readonly Addition[],
): Splice[] {
  const entries = spansOf(container);
  const [first, last] = [entries[0], entries.at(-1)] as [YamlSpan, YamlSpan];
  const gone = new Set(spansOf(container, removed));
  const firstKept = entries.find((span) => !gone.has(span));
  const isList = Array.isArray(container.old);
  const margin = marginOf(text, last.start);
  const quote = chosenQuote(text, last);
  const linesOf = ({ key, value }: Addition): string[] => entryLines(isList ? undefined : key, value, style, quote);
  const isLeading = ({ after }: Addition): boolean => (isList ? after === undefined : !firstKept);
  const leading = added.filter(isLeading).flatMap(linesOf);
  const empty = firstKept || leading.length > 0 ? undefined : isList ? '[]' : '{}';

  function onOwnLine(): Splice {
    const own = container.spans.at(-1);
    if (empty && own) return insertion(afterTag(text, own), ` ${empty}`);
    const offset = gone.has(first) ? lineStart(text, first.start) : aboveComments(text, first.start);
    return linesAt(offset, margin, empty ? [empty] : leading);
  }

  /** The first entry shares its line with the dash of the item that it is in, so that line stays. */
  function afterDash(): Splice {
    const head = empty ?? leading.join(`\n${margin}`);
    if (!gone.has(first)) return insertion(first.start, head && `${head}\n${margin}`);
    if (head !== '') return { start: first.start, end: lineEnd(text, first.end), text: head };
    // What stays moves up to the dash, unless a comment or a blank line is in between.
    let end = lineEnd(text, first.end);
    for (const next of entries.slice(1)) {
      if (skip(/\n */y, text, end) !== next.start) break;
      if (next === firstKept) return { start: first.start, end: next.start, text: '' };
      end = lineEnd(text, next.end);
    }
    return { start: beforeSpaces(text, first.start), end, text: '' };
  }

  const endOfLast = afterEntry(text, last, margin);
  const following = added
    .filter((addition) => !isLeading(addition))
    .map((addition) => {
      const { after } = addition;
      const offset = after === undefined ? endOfLast : afterEntry(text, lastSpan(container, after), margin);
      return linesAt(offset, margin, linesOf(addition));
    });
  const removals = [...gone].filter(({ start }) => startsLine(text, start)).map((span) => withoutLines(text, span));
  return [startsLine(text, first.start) ? onOwnLine() : afterDash(), ...following, ...removals];
}

/** The comments below an entry that are indented further than it are its own. */
function afterEntry(text: string, { end }: YamlSpan, margin: string): number {
  let offset = nextLine(text, end);
  while (text[skip(/ */y, text, offset)] === '#' && indentAt(text, offset).length > margin.length)
    offset = nextLine(text, offset);
  return offset;
}
