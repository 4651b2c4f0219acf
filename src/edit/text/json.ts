// JSON, with comments, and JSON5.

import { isContainer } from '../../base/tree.js';
import { peek } from '../../formats/json/scanner.js';
import type { SourceText, Span } from '../../formats/source.js';
import { escapeControls } from '../../formats/write.js';
import { rearrangeBrackets } from './brackets.js';
import { type Container, type Editor, lastSpan, parseLayout, spansOf } from './editor.js';
import { indentAt, insertion, startsLine } from './splices.js';

interface Style {
  /** The quote around keys, which in JSON5 may be none. */
  readonly keyQuote: string;
  readonly quote: string;
  readonly colon: string;
  /** After a comma, on one line. */
  readonly space: string;
  readonly step: string;
}

export function createEditor(source: SourceText): Editor {
  const { text } = source;
  const step = /^[ \t]+(?=["'\w$])/m.exec(text)?.[0] ?? '  ';
  const styles = new Map<Container, Style>();

  /** That of its last key, or else that of the nearest mapping around it that has one. */
  function styleOf(container: Container | undefined): Style {
    if (!container) return { keyQuote: '"', quote: '"', colon: ': ', space: ' ', step };
    if (!styles.has(container)) styles.set(container, shownBy(container, styleOf(container.parent)));
    return styles.get(container) as Style;
  }

  function shownBy(container: Container, outer: Style): Style {
    const spans = spansOf(container);
    const quote = spans.map(({ valueStart }) => quoteAt(valueStart)).findLast(Boolean) ?? outer.quote;
    const last = spans.at(-1);
    if (!last || Array.isArray(container.old)) return { ...outer, quote };
    const colon = / ?: ?$/.exec(text.slice(last.start, last.valueStart))?.[0] ?? ': ';
    return { keyQuote: quoteAt(last.start), quote, colon, space: colon === ':' ? '' : ' ', step };
  }

  function quoteAt(offset: number): string {
    return /["']/.test(text.charAt(offset)) ? text.charAt(offset) : '';
  }

  const ownIndent = ({ start }: Span): string | undefined =>
    startsLine(text, start) ? indentAt(text, start) : undefined;

  return {
    ...parseLayout(source),
    canEnter: () => true,
    replace(container, key, value) {
      const span = lastSpan(container, key);
      const style = styleOf(container);
      const quote = quoteAt(span.valueStart) || style.quote;
      const indent = isContainer(value) ? ownIndent(span) : undefined;
      return [{ start: span.valueStart, end: span.end, text: valueText(value, { ...style, quote }, indent) }];
    },
    rearrange(container, removed, added) {
      const style = styleOf(container);
      const own = container.spans.at(-1);
      const scanner = { source, at: own?.valueStart ?? 0 };
      if (peek(scanner) === '') return [insertion(text.length, `${valueText(container.wanted, style, '')}\n`)];
      const isList = Array.isArray(container.old);
      const write = ({ key, value }: { key: string; value: unknown }, indent: string | undefined): string =>
        entryText(isList ? undefined : key, value, style, indent);
      const ifEmpty = !own || startsLine(text, own.start) ? { step } : { padding: '' };
      return rearrangeBrackets(
        { text, open: scanner.at, write, space: style.space, ifEmpty },
        container,
        removed,
        added,
      );
    },
  };
}

function entryText(key: string | undefined, value: unknown, style: Style, indent: string | undefined): string {
  const text = valueText(value, style, indent);
  if (key === undefined) return text;
  const isBare = style.keyQuote === '' && /^[a-z_$][\w$]*$/i.test(key);
  return (isBare ? key : quoted(key, style.keyQuote || style.quote)) + style.colon + text;
}

/** With `indent`, a mapping or a list has a line for each entry. */
function valueText(value: unknown, style: Style, indent: string | undefined): string {
  if (!isContainer(value)) return typeof value === 'string' ? quoted(value, style.quote) : String(value);
  const isList = Array.isArray(value);
  const inner = indent === undefined ? undefined : indent + style.step;
  const entries = Object.entries(value).map(([key, item]) => entryText(isList ? undefined : key, item, style, inner));
  const inside =
    inner === undefined || entries.length === 0
      ? entries.join(`,${style.space}`)
      : `\n${inner}${entries.join(`,\n${inner}`)}\n${indent}`;
  return isList ? `[${inside}]` : `{${inside}}`;
}

function quoted(value: string, quote: string): string {
  const text = escapeControls(JSON.stringify(value));
  if (quote === '"') return text;
  return `'${text.slice(1, -1).replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found)}'`;
}
