// Puts a new value in the place of an old one, in YAML.

import { equal, isMapping, valueAt } from '../../../base/tree.js';
import { skip } from '../../../formats/syntax.js';
import { type Container, isFilled, lastSpan } from '../editor.js';
import { deletion, indentAt, insertion, lineEnd, linesAt, nextLine, type Splice, withoutLines } from '../splices.js';
import type { YamlSpan } from './layout.js';
import { afterTag, marginOf, type Page, quoteOf } from './style.js';
import { blockLines, blockScalar, inlineText } from './write.js';

/** Text to this reader, but a date or a boolean to those of YAML 1.1. So one that was bare stays bare. */
const TYPED_ELSEWHERE = [/^\d{4}-\d\d-\d\d(?:[T ][\d:.]+\d(?:Z|[-+][\d:]+\d)?)?$/, /^(?:yes|no|on|off)$/i];

export function replaceValue(page: Page, container: Container<YamlSpan>, key: string, value: unknown): Splice[] {
  const { text, style } = page;
  const span = lastSpan(container, key);
  const old = valueAt(container.old, [key]);
  const isItem = Array.isArray(container.old);
  if (span.inFlow || !isFilled(value) || (span.style === 'flow' && isFilled(old))) {
    const block = span.style === 'text' ? blockScalar(value, text.charAt(span.valueStart)) : undefined;
    if (block) return rewritten(text, span, block.header, textIndentOf(page, span), block.lines);
    const head = headFor(text, span, value);
    const lacksColon = !isItem && !span.hasColon;
    if (lacksColon) return [insertion(span.end, `${span.inFlow ? '' : `\n${marginOf(text, span.start)}`}: ${head}`)];
    return rewritten(text, span, head);
  }

  const margin = marginOf(text, span.start);
  const lines = linesFor(page, span, old, value);
  if (!isItem) return rewritten(text, span, '', margin + (Array.isArray(value) ? style.listStep : style.step), lines);
  const hasAnchor = span.afterAnchor > span.start + 1;
  const isCompact = !hasAnchor && /^ ?$/.test(text.slice(span.afterAnchor, span.valueStart));
  return rewritten(text, span, isCompact ? String(lines.shift()) : '', `${margin}  `, lines);
}

function headFor(text: string, span: YamlSpan, value: unknown): string {
  const written = text.slice(span.valueStart, span.end);
  const staysBare = typeof value === 'string' && TYPED_ELSEWHERE.some((kind) => kind.test(written) && kind.test(value));
  return staysBare ? value : inlineText(value, span.inFlow, quoteOf(text, span));
}

/** Puts `head` in place of the value on the line of its key, and `lines` below. That line keeps its comment. */
function rewritten(text: string, span: YamlSpan, head: string, indent = '', lines: readonly string[] = []): Splice[] {
  const { style, afterAnchor, valueStart, end } = span;
  const gap = text.slice(afterAnchor, valueStart);
  const linesBelow = (offset: number): Splice[] =>
    lines.length === 0 ? [] : [linesAt(nextLine(text, offset), indent, lines)];

  if (gap.includes('\n') && (head === '' || style === 'block' || style === 'text')) {
    const oldLines = withoutLines(text, { start: valueStart, end });
    return [
      { start: afterAnchor, end: afterTag(text, span), text: head && ` ${head}` },
      ...linesBelow(afterAnchor),
      oldLines,
    ];
  }
  // A tag goes with the old value.
  const start = head === '' || /^\s*!/.test(gap) ? afterAnchor : valueStart;
  const spaced = head !== '' && start === afterAnchor && start !== span.start ? ` ${head}` : head;
  if (style !== 'text') return [{ start, end, text: spaced }, ...linesBelow(end)];
  const oldLines = deletion(nextLine(text, valueStart), nextLine(text, end));
  return [{ start, end: skip(/\S+/y, text, valueStart), text: spaced }, ...linesBelow(valueStart), oldLines];
}

/** A changed alias of a mapping goes on following its anchor in the keys that stay. */
function linesFor({ text, style }: Page, span: YamlSpan, old: unknown, value: object): string[] {
  const isExtended =
    span.style === 'alias' &&
    isMapping(old) &&
    isMapping(value) &&
    Object.keys(old).every((key) => Object.hasOwn(value, key));
  if (!isExtended) return blockLines(value, style);
  const own = Object.entries(value).filter(([key, item]) => !equal(valueAt(old, [key]), item));
  return [`<<: ${text.slice(span.valueStart, span.end)}`, ...blockLines(Object.fromEntries(own), style)];
}

function textIndentOf({ text, style }: Page, { start, valueStart, end }: YamlSpan): string {
  const first = skip(/\s*/y, text, lineEnd(text, valueStart));
  return first < end ? indentAt(text, first).replace(/\t.*/, '') : marginOf(text, start) + style.step;
}
