// JSON, with comments, and JSON5.

import { isContainer } from '../../base/tree.js';
import type { SourceText } from '../../formats/source.js';
import { skip } from '../../formats/syntax.js';
import { escapeControls } from '../../formats/write.js';
import { type Brackets, rearrangeBrackets, SLASH_COMMENTS } from './brackets.js';
import { type Container, type Editor, lastSpan, parseLayout, spansOf } from './editor.js';
import { JSON_COMMENTS } from './json-comments.js';
import { insertion, ownIndent, quoteAt, startsLine } from './splices.js';

interface Style {
  /** The quote around keys, which in JSON5 may be none. */
  readonly keyQuote: string;
  readonly quote: string;
  readonly colon: string;
  /** After a comma, on one line. */
  readonly space: string;
  readonly step: string;
}

const PLAIN: Style = { keyQuote: '"', quote: '"', colon: ': ', space: ' ', step: '  ' };

export function createEditor(source: SourceText): Editor {
  const { text } = source;
  const styles = new Map<Container, Style>();

  /** That of its last key, or else that of the nearest mapping around it that has one. */
  function styleOf(container: Container | undefined): Style {
    if (!container) return PLAIN;
    if (!styles.has(container)) styles.set(container, shownBy(text, container, styleOf(container.parent)));
    return styles.get(container) as Style;
  }

  return {
    ...parseLayout(source),
    comments: JSON_COMMENTS,
    canEnter: () => true,
    replace(container, key, value) {
      const { start, valueStart, end } = lastSpan(container, key);
      const style = styleOf(container);
      const quote = quoteAt(text, valueStart) || style.quote;
      return [{ start: valueStart, end, text: valueText(value, { ...style, quote }, ownIndent(text, start)) }];
    },
    rearrange(container, removed, added) {
      const style = styleOf(container);
      const own = container.spans.at(-1);
      const open = own?.valueStart ?? skip(SLASH_COMMENTS.filler, text, 0);
      if (open === text.length) return [insertion(open, `${valueText(container.wanted, style, '')}\n`)];
      const isList = Array.isArray(container.old);
      const brackets: Brackets = {
        text,
        comments: SLASH_COMMENTS,
        open,
        write: ({ key, value }, indent) => entryText(isList ? undefined : key, value, style, indent),
        space: style.space,
        step: style.step,
        padding: !own || startsLine(text, own.start) ? undefined : '',
      };
      return rearrangeBrackets(brackets, container, removed, added);
    },
  };
}

function shownBy(text: string, container: Container, outer: Style): Style {
  const spans = spansOf(container);
  const quote = spans.map(({ valueStart }) => quoteAt(text, valueStart)).findLast(Boolean) ?? outer.quote;
  const last = spans.at(-1);
  if (!last || Array.isArray(container.old)) return { ...outer, quote };
  const colon = / ?: ?(?= *$)/.exec(text.slice(last.start, last.valueStart))?.[0] ?? ': ';
  const step = (!container.parent && ownIndent(text, last.start)) || outer.step;
  return { keyQuote: quoteAt(text, last.start), quote, colon, space: colon === ':' ? '' : ' ', step };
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
