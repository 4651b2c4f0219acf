// INI, and conf with sections.

import { isContainer, isMapping, type Mapping } from '../../base/tree.js';
import type { SourceText, Span } from '../../formats/source.js';
import { lineStart } from '../../formats/syntax.js';
import { type Addition, type Container, type Editor, isFilled, lastSpan, parseLayout, spansOf } from './editor.js';
import { isPairLine, keyIndentOf, keysAdded, sectionsAdded } from './sections.js';
import { indentAt, indented, linesAt, nextLine, type Splice, withoutLines } from './splices.js';
import { spellingOf, unspellable } from './untyped.js';

export function createEditor(source: SourceText): Editor {
  const { text } = source;
  const indent = keyIndentOf(text);
  const usualSign = /^[^\s#;[=][^=\n]*?( ?= ?)\S/m.exec(text)?.[1] ?? ' = ';
  const signOf = (pair: Span | undefined): string =>
    (pair && pair.valueStart < pair.end && /[ \t]?[=:][ \t]?$/.exec(text.slice(pair.start, pair.valueStart))?.[0]) ||
    usualSign;

  /** `old` is the text of the value that it replaces, and `margin` the indentation of its key. */
  function valueText(value: unknown, path: readonly string[], old = '', margin = ''): string {
    const plain = String(value);
    const quotes = typeof value === 'string' ? [...(/^(?:"""|["'])/.exec(old) ?? []), '', '"', "'", '"""'] : [''];
    // To other readers too, an indented line goes on with the value, and so can be no key.
    const spell = (quote: string): string =>
      quote === '"""' ? quote + plain + quote : quote + plain.replaceAll('\n', `\n${margin}    `) + quote;
    // Other readers take these for the start of a comment, wherever they stand.
    const isSafe = (quote: string): boolean => quote !== '' || !/[#;]/.test(plain) || /^[^"'].*[#;]/.test(old);
    return spellingOf(source, { value, path, section: 'section' }, [...quotes.filter(isSafe), ''].map(spell));
  }

  function pairLines(key: string, value: unknown, path: readonly string[], sign: string, margin: string): string[] {
    if (value === null) return [key];
    if (!isContainer(value)) return [`${key}${sign}${valueText(value, path, '', margin)}`.trimEnd()];
    if (!Array.isArray(value) || value.length === 0 || value.some(isContainer)) throw unspellable(source, path);
    return value.flatMap((item, index) => pairLines(`${key}[]`, item, [...path, String(index)], sign, margin));
  }

  function headerOf(path: readonly string[]): string {
    const [name, inner] = path;
    if (path.length > 2) throw unspellable(source, path);
    if (inner === undefined) return `[${name}]`;
    return /^[\w.-]+$/.test(inner) && !/^\[\S+ "/m.test(text) ? `[${name} ${inner}]` : `[${name} "${inner}"]`;
  }

  function sectionLines(path: readonly string[], section: Mapping): string[] {
    const entries = Object.entries(section);
    const pairs = entries.flatMap(([key, item]) =>
      isMapping(item) ? [] : pairLines(key, item, [...path, key], usualSign, indent),
    );
    const inner = entries.flatMap(([key, item]) => (isMapping(item) ? sectionLines([...path, key], item) : []));
    return pairs.length > 0 || inner.length === 0 ? ['', headerOf(path), ...indented(indent, pairs), ...inner] : inner;
  }

  function addToSection(container: Container, added: readonly Addition[]): Splice[] {
    const { path, spans } = container;
    const last = spansOf(container).findLast(isPairLine);
    const margin = last ? indentAt(text, last.start) : indent;
    const pairs = added.flatMap(({ key, value }) =>
      isMapping(value) ? [] : pairLines(key, value, [...path, key], signOf(last), margin),
    );
    const sections = added.flatMap(({ key, value }) => (isMapping(value) ? sectionLines([...path, key], value) : []));
    return [
      ...keysAdded(text, container, pairs, { header: headerOf(path), indent }),
      ...sectionsAdded(text, spans.at(-1), sections),
    ];
  }

  function addToList(container: Container, { key, value, after }: Addition): Splice {
    const neighbour = lastSpan(container, after ?? '0');
    const margin = indentAt(text, neighbour.start);
    const name = text.slice(neighbour.start, text.indexOf('[]', neighbour.start) + 2);
    const lines = pairLines(name, value, [...container.path, key], signOf(neighbour), margin);
    return linesAt(
      after === undefined ? lineStart(text, neighbour.start) : nextLine(text, neighbour.end),
      margin,
      lines,
    );
  }

  return {
    ...parseLayout(source),
    canEnter({ wanted, spans }) {
      if (Array.isArray(wanted)) return wanted.length > 0 && !wanted.some(isContainer);
      return isFilled(wanted) || spans.some(({ kind }) => kind === 'header');
    },
    replace(container, key, value) {
      const { kind, start, valueStart, end } = lastSpan(container, key);
      if (kind !== 'pair' || isContainer(value)) return undefined;
      const written = text.slice(start, valueStart);
      const name = written.replace(/[ \t]*[=:][ \t]*$/, '');
      if (value === null) return [{ start: start + name.length, end, text: '' }];
      const spelling = valueText(value, [...container.path, key], text.slice(valueStart, end), indentAt(text, start));
      // A key alone lacks its sign, and one with an empty value the space after it.
      const missing = name === written ? usualSign : valueStart === end && / =$|:$/.test(written) ? ' ' : '';
      return [{ start: valueStart, end, text: (missing + spelling).trimEnd() }];
    },
    rearrange: (container, removed, added) => [
      ...spansOf(container, removed).map((span) => withoutLines(text, span)),
      ...(Array.isArray(container.old)
        ? added.map((each) => addToList(container, each))
        : addToSection(container, added)),
    ],
  };
}
