// YAML.

import { equal, isContainer, isMapping, valueAt } from '../../../base/tree.js';
import type { SourceText } from '../../../formats/source.js';
import { lineStart, skip } from '../../../formats/syntax.js';
import { rearrangeBrackets } from '../brackets.js';
import { type Addition, type Container, type Editor, isFilled, type Layout, lastSpan, spansOf } from '../editor.js';
import {
  deletion,
  indentAt,
  insertion,
  lineEnd,
  linesAt,
  nextLine,
  type Splice,
  startsLine,
  withoutLines,
} from '../splices.js';
import { layoutOf, type Value, type YamlSpan } from './layout.js';
import { type BlockStyle, blockLines, blockScalar, entryLines, inlineText } from './write.js';

type Node = Container<YamlSpan>;

export function createEditor(source: SourceText): Editor<YamlSpan> {
  const { text, data } = source;
  const { layout, top } = layoutOf(source, data);
  const style = styleOf(text, layout);
  const ownValue = ({ spans, parent }: Node): Value | undefined => (parent ? spans.at(-1) : top);
  const inFlow = (container: Node | undefined): boolean => !!container && ownValue(container)?.style === 'flow';
  const quoteOf = (span: Value | undefined): string =>
    span?.style === 'scalar' && /["']/.test(text.charAt(span.valueStart)) ? text.charAt(span.valueStart) : '';

  /** A neighbour's quotes are a style only if its text would do without them. */
  function chosenQuote(span: YamlSpan | undefined): string {
    const inside = span && quoteOf(span) ? text.slice(span.valueStart + 1, span.end - 1) : '';
    return inside && inlineText(inside, false) === inside ? quoteOf(span) : '';
  }

  /** Puts `head` in place of the value on the line of its key, and `lines` below. That line keeps its comment. */
  function rewritten(span: YamlSpan, head: string, indent = '', lines: readonly string[] = []): Splice[] {
    const { style, afterAnchor, valueStart, end } = span;
    const gap = text.slice(afterAnchor, valueStart);
    const isBelow = gap.includes('\n') && (style !== 'scalar' || head === '');
    const headEnd = isBelow
      ? skip(/[ \t]+!\S*/y, text, afterAnchor)
      : style === 'text'
        ? skip(/\S+/y, text, valueStart)
        : end;
    // A tag goes with the old value.
    const start = head !== '' && !isBelow && !gap.includes('!') ? valueStart : afterAnchor;
    const needsSpace = head !== '' && start === afterAnchor && start !== span.start;
    const oldLines = isBelow ? [withoutLines(text, { start: valueStart, end })] : [];
    if (style === 'text' && !isBelow) oldLines.push(deletion(nextLine(text, valueStart), nextLine(text, end)));
    return [
      { start, end: headEnd, text: needsSpace ? ` ${head}` : head },
      linesAt(nextLine(text, headEnd), indent, lines),
      ...oldLines,
    ];
  }

  /** A changed alias of a mapping goes on following its anchor in the keys that stay. */
  function linesFor(span: YamlSpan, old: unknown, value: object): string[] {
    const isExtended =
      span.style === 'alias' &&
      isMapping(old) &&
      isMapping(value) &&
      Object.keys(old).every((key) => Object.hasOwn(value, key));
    if (!isExtended) return blockLines(value, style);
    const own = Object.entries(value).filter(([key, item]) => !equal(valueAt(old, [key]), item));
    return [`<<: ${text.slice(span.valueStart, span.end)}`, ...blockLines(Object.fromEntries(own), style)];
  }

  function replace(container: Node, key: string, value: unknown): Splice[] | undefined {
    if (!container.entries.has(key)) return undefined;
    const span = lastSpan(container, key);
    const old = valueAt(container.old, [key]);
    if (inFlow(container) || !isFilled(value) || (span.style === 'flow' && isFilled(old))) {
      const block = span.style === 'text' ? blockScalar(value, text.charAt(span.valueStart)) : undefined;
      if (block) return rewritten(span, block.header, textIndentOf(span), block.lines);
      const lacksColon = !Array.isArray(container.old) && !text.slice(span.start, span.afterAnchor).includes(':');
      const head = inlineText(value, inFlow(container), quoteOf(span));
      return lacksColon ? [insertion(span.end, `: ${head}`)] : rewritten(span, head);
    }
    const margin = marginOf(text, span.start);
    const lines = linesFor(span, old, value);
    if (!Array.isArray(container.old))
      return rewritten(span, '', margin + (Array.isArray(value) ? style.listStep : style.step), lines);
    const hasAnchor = span.afterAnchor > span.start + 1;
    const isCompact = !hasAnchor && /^ ?$/.test(text.slice(span.afterAnchor, span.valueStart));
    return rewritten(span, isCompact ? String(lines.shift()) : '', `${margin}  `, lines);
  }

  function textIndentOf({ start, valueStart, end }: YamlSpan): string {
    const first = skip(/\s*/y, text, lineEnd(text, valueStart));
    return first < end
      ? marginOf(text, first).slice(0, indentAt(text, first).length)
      : marginOf(text, start) + style.step;
  }

  function rearrangeBlock(container: Node, removed: readonly string[], added: readonly Addition[]): Splice[] {
    const entries = spansOf(container);
    const [first, last] = [entries[0], entries.at(-1)] as [YamlSpan, YamlSpan];
    const gone = new Set(spansOf(container, removed));
    const isList = Array.isArray(container.old);
    const margin = marginOf(text, last.start);
    const quote = chosenQuote(last);
    const linesOf = ({ key, value }: Addition): string[] => entryLines(isList ? undefined : key, value, style, quote);
    const firstKept = entries.find((span) => !gone.has(span));
    const isLeading = ({ after }: Addition): boolean => (isList ? after === undefined : !firstKept);
    const leading = added.filter(isLeading).flatMap(linesOf);
    const splices = added
      .filter((addition) => !isLeading(addition))
      .map((addition) => {
        const before = addition.after === undefined ? last : lastSpan(container, addition.after);
        return linesAt(afterEntry(before.end, margin), margin, linesOf(addition));
      });

    const isEmptied = !firstKept && leading.length === 0;
    const empty = isList ? '[]' : '{}';
    const own = container.spans.at(-1);
    if (startsLine(text, first.start)) {
      if (isEmptied && own) splices.push(insertion(skip(/[ \t]+!\S*/y, text, own.afterAnchor), ` ${empty}`));
      splices.push(linesAt(lineStart(text, first.start), margin, isEmptied && !own ? [empty] : leading));
    } else {
      // The first entry shares its line with the dash of the item that it is in.
      const lines = isEmptied ? [empty] : leading;
      const head = lines.join(`\n${margin}`);
      if (!gone.delete(first)) splices.push(insertion(first.start, head && `${head}\n${margin}`));
      else {
        const next =
          firstKept && firstKept === entries[1] && head === '' ? skip(/\s*/y, text, lineEnd(text, first.end)) : -1;
        splices.push({
          start: first.start,
          end: next === firstKept?.start ? next : lineEnd(text, first.end),
          text: head,
        });
      }
    }
    return [...splices, ...Array.from(gone, (span) => withoutLines(text, span))];
  }

  /** The comments below an entry that are indented further than it are its own. */
  function afterEntry(end: number, margin: string): number {
    let offset = nextLine(text, end);
    while (text[skip(/ */y, text, offset)] === '#' && indentAt(text, offset).length > margin.length)
      offset = nextLine(text, offset);
    return offset;
  }

  function rearrange(container: Node, removed: readonly string[], added: readonly Addition[]): Splice[] {
    const own = ownValue(container);
    if (own?.style === 'block') return rearrangeBlock(container, removed, added);
    if (!own || container.entries.size + container.spans.length === 0) {
      // The text has no keys yet: it is empty, `null` or `{}`.
      const lines = linesAt(own ? nextLine(text, own.end) : text.length, '', blockLines(container.wanted, style));
      if (!own) return [lines];
      const isAlone = startsLine(text, own.valueStart) && lineEnd(text, own.end) === own.end;
      return [
        isAlone ? withoutLines(text, { start: own.valueStart, end: own.end }) : deletion(own.valueStart, own.end),
        lines,
      ];
    }
    const isList = Array.isArray(container.old);
    const last = spansOf(container).at(-1);
    const keyQuote = last && !isList && /["']/.test(text.charAt(last.start)) ? text.charAt(last.start) : '';
    const quote = keyQuote || chosenQuote(last);
    const write = ({ key, value }: Addition): string =>
      (isList ? '' : `${inlineText(key, true, keyQuote)}: `) + inlineText(value, true, quote);
    const brackets = { text, open: own.valueStart, write, space: ' ', ifEmpty: { padding: isList ? '' : ' ' } };
    return rearrangeBrackets(brackets, container, removed, added);
  }

  return {
    data,
    layout,
    replace,
    rearrange,
    canEnter({ spans, parent, entries, wanted }) {
      const kind = spans.at(-1)?.style;
      // Outside of brackets, `{}` is only how an empty mapping has to be written, and no choice of style.
      const keepsBrackets = entries.size > 0 || inFlow(parent) || (Array.isArray(wanted) && !wanted.some(isContainer));
      return kind === 'block' || (kind === 'flow' && keepsBrackets);
    },
    aliases: {
      follows: (holder, key) =>
        valueAt(holder, [key]) !== undefined && (layout.get(holder)?.get(key)?.at(-1)?.style ?? 'alias') === 'alias',
      merges: (holder) => !!layout.get(holder)?.has('<<'),
    },
  };
}

/** Spaces up to the column of the offset. */
function marginOf(text: string, offset: number): string {
  return ' '.repeat(offset - lineStart(text, offset));
}

/** As the first mapping and the first list under a key are indented. */
function styleOf(text: string, layout: Layout<YamlSpan>): BlockStyle {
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
