// TOML.

import { isContainer, isMapping, type Mapping } from '../../base/tree.js';
import type { SourceText, Span } from '../../formats/source.js';
import { escapeControls } from '../../formats/write.js';
import { rearrangeBrackets } from './brackets.js';
import { type Addition, type Container, type Editor, isFilled, lastSpan, parseLayout, spansOf } from './editor.js';
import { isPairLine, keyIndentOf, keysAdded, sectionsAdded, withCommentsAbove } from './sections.js';
import { indented, linesAt, type Splice, withoutLines } from './splices.js';

export function createEditor(source: SourceText): Editor {
  const { text } = source;
  const indent = keyIndentOf(text);
  const signOf = (pair: Span | undefined): string =>
    (pair && /[ \t]?=[ \t]?$/.exec(text.slice(pair.start, pair.valueStart))?.[0]) || ' = ';

  function rearrangeInline(container: Container, removed: readonly string[], added: readonly Addition[]): Splice[] {
    const isList = Array.isArray(container.old);
    const last = spansOf(container).at(-1);
    const old = last && text[last.valueStart] === "'" ? "'" : '';
    const write = ({ key, value }: Addition): string =>
      (isList ? '' : keyText(key) + signOf(last)) + valueText(value, old);
    const open = (container.spans[0] as Span).valueStart;
    const brackets = { text, open, write, space: ' ', ifEmpty: { padding: isList ? '' : ' ' } };
    return rearrangeBrackets(brackets, container, removed, added);
  }

  function addToTable(container: Container, added: readonly Addition[]): Splice[] {
    const last = spansOf(container).findLast(isPairLine);
    const keepsInline = last && text[last.valueStart] === '{';
    const isSection = ({ value }: Addition): boolean => !keepsInline && needsHeader(value);
    const dotted = last ? text.slice(last.start, last.keyStart) : '';
    const pairs = added
      .filter((each) => !isSection(each))
      .map(({ key, value }) => dotted + keyText(key) + signOf(last) + valueText(value));
    const name = headerOf(container);
    const sections = added.filter(isSection).flatMap(({ key, value }) => sectionLines([...name, key], value, indent));
    return [
      ...keysAdded(text, container, pairs, { header: `[${name.map(keyText).join('.')}]`, indent }),
      ...sectionsAdded(text, lastSectionOf(container), sections),
    ];
  }

  function addToTables(container: Container, { value, after }: Addition): Splice[] {
    const lines = sectionLines(headerOf(container), [value], indent);
    if (after !== undefined) return sectionsAdded(text, lastSpan(container, after), lines);
    const offset = withCommentsAbove(text, (container.spans[0] as Span).start);
    return [{ ...linesAt(offset, '', [...lines.slice(1), '']), opensSection: true }];
  }

  return {
    ...parseLayout(source),
    canEnter(container) {
      const { wanted, spans } = container;
      // The commas of `{ a.b = 1, a.c = 2 }` belong to no one key.
      if (isInline(container)) return spansOf(container).every(({ kind }) => kind === 'pair');
      if (Array.isArray(wanted)) return needsHeader(wanted);
      // A table without a header of its own would be gone with its last key.
      return isFilled(wanted) || spans.some(({ kind }) => kind === 'header');
    },
    replace(container, key, value) {
      const { kind, valueStart: start, end } = lastSpan(container, key);
      return kind === 'pair' ? [{ start, end, text: valueText(value, text.slice(start, end)) }] : undefined;
    },
    rearrange(container, removed, added) {
      if (isInline(container)) return rearrangeInline(container, removed, added);
      return [
        ...spansOf(container, removed).map((span) => withoutLines(text, span)),
        ...(Array.isArray(container.old)
          ? added.flatMap((each) => addToTables(container, each))
          : addToTable(container, added)),
      ];
    },
  };
}

function isInline({ spans }: Container): boolean {
  return spans[0]?.kind === 'pair';
}

/** The keys in its header, which has no indexes. */
function headerOf({ parent, path }: Container): string[] {
  if (!parent) return [];
  return Array.isArray(parent.old) ? headerOf(parent) : [...headerOf(parent), String(path.at(-1))];
}

/** The last section of the table, or of the nearest one around it that has any. */
function lastSectionOf({ spans, parent }: Container): Span | undefined {
  return spans.findLast((span) => !isPairLine(span)) ?? (parent && lastSectionOf(parent));
}

function needsHeader(value: unknown): boolean {
  return isFilled(value) && (!Array.isArray(value) || value.every(isMapping));
}

function sectionLines(keys: readonly string[], value: unknown, indent: string): string[] {
  const name = keys.map(keyText).join('.');
  return [value].flat().flatMap((table) => {
    const entries = Object.entries(table as Mapping);
    const pairs = entries
      .filter(([, item]) => !needsHeader(item))
      .map(([key, item]) => `${keyText(key)} = ${valueText(item)}`);
    const header = Array.isArray(value) ? ['', `[[${name}]]`] : pairs.length > 0 ? ['', `[${name}]`] : [];
    const inner = entries.flatMap(([key, item]) =>
      needsHeader(item) ? sectionLines([...keys, key], item, indent) : [],
    );
    return [...header, ...indented(indent, pairs), ...inner];
  });
}

function keyText(key: string): string {
  return /^[\w-]+$/.test(key) ? key : stringText(key, '');
}

/** `old` is the text of the value that it replaces, whose manner it keeps. */
function valueText(value: unknown, old = ''): string {
  if (typeof value === 'string') return stringText(value, old);
  if (typeof value === 'number') return numberText(value, old);
  if (!isContainer(value)) return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => valueText(item)).join(', ')}]`;
  const pairs = Object.entries(value).map(([key, item]) => `${keyText(key)} = ${valueText(item)}`);
  return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
}

/** To readers in other languages, a float is another type than an integer. */
function numberText(value: number, old: string): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const isFloat = /^[-+]?[\d_]+\./.test(old) || !Number.isSafeInteger(value);
  return isFloat && /^-?\d+$/.test(String(value)) ? `${value}.0` : String(value);
}

function stringText(value: string, old: string): string {
  const isDay = (text: string): boolean =>
    /^\d{4}-\d\d-\d\d$/.test(text) && !!new Date(text).toJSON()?.startsWith(text);
  if (isDay(old) && isDay(value)) return value;
  const basic = escapeControls(JSON.stringify(value));
  const [quotes = '"'] = /^(?:'''|"""|')/.exec(old) ?? [];
  // A line end right after the opening quotes is no part of the text.
  const opening = value.includes('\n') ? `${quotes}\n` : quotes;
  if (quotes === '"""')
    return opening + basic.slice(1, -1).replace(/\\./g, (found) => (found === '\\n' ? '\n' : found)) + quotes;
  const needsEscapes = basic.replace(quotes === "'" ? /\\["\\]/g : /\\["\\n]/g, '').includes('\\');
  const fits = quotes !== '"' && !needsEscapes && !value.includes(quotes) && !value.endsWith("'");
  return fits ? opening + value + quotes : basic;
}
