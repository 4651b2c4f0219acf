// How a YAML text is written, for what is new in it to follow.

import { lineStart, skip } from '../../../formats/syntax.js';
import type { Layout } from '../editor.js';
import { quoteAt } from '../splices.js';
import type { Value, YamlSpan } from './layout.js';
import { type BlockStyle, inlineText } from './write.js';

export interface Page {
  readonly text: string;
  readonly style: BlockStyle;
}

/** As the first mapping and the first list under a key are indented. */
export function styleOf(text: string, layout: Layout<YamlSpan>): BlockStyle {
  const steps: { mapping?: string; list?: string } = {};
  for (const [holder, entries] of layout) {
    for (const [span] of Array.isArray(holder) ? [] : entries.values()) {
      if (span?.style !== 'block') continue;
      const kind = /^-\s/.test(text.slice(span.valueStart, span.valueStart + 2)) ? 'list' : 'mapping';
      steps[kind] ??= marginOf(text, span.valueStart).slice(marginOf(text, span.start).length);
    }
  }
  const step = steps.mapping || steps.list || '  ';
  return { step, listStep: steps.list ?? step };
}

/** Spaces up to the column of the offset. */
export function marginOf(text: string, offset: number): string {
  return ' '.repeat(offset - lineStart(text, offset));
}

/** The end of what stands on the line of its key, if the value itself begins below. */
export function afterTag(text: string, { afterAnchor }: Value): number {
  return skip(/[ \t]+!\S*/y, text, afterAnchor);
}

export function quoteOf(text: string, { style, valueStart }: Value): string {
  return style === 'scalar' ? quoteAt(text, valueStart) : '';
}

/** A neighbour's quotes are a style only if its text would do without them. */
export function chosenQuote(text: string, neighbour: Value | undefined): string {
  if (!neighbour || !quoteOf(text, neighbour)) return '';
  const inside = text.slice(neighbour.valueStart + 1, neighbour.end - 1);
  return inlineText(inside, false) === inside ? quoteOf(text, neighbour) : '';
}
