// INI, and conf with sections.

import { isContainer, isMapping, type Mapping } from '../../base/tree.js';
import { commentAfterTyped } from '../../formats/ini/parse.js';
import type { SourceText, Span } from '../../formats/source.js';
import { formatOf } from '../../formats/table.js';
import { type Addition, type Container, type Editor, isFilled, lastSpan, parseLayout, spansOf } from './editor.js';
import { addToSection, isPairLine, keyIndentOf } from './sections.js';
import {
  aboveComments,
  deletion,
  indentAt,
  indented,
  insertion,
  lineEnd,
  linesAt,
  nextLine,
  type Splice,
  withoutLines,
} from './splices.js';
import { nameAt, pairsIn, type Setting, signShown, spellingOf, unspellable, valueReplaced } from './untyped.js';

const SIGN = /[ \t]?[=:][ \t]?(?=[ \t]*$)/;
const SYNTAX_IN_KEY = /^[[!"']|[=#;]|\[\]$|\\$/;
const SYNTAX_IN_HEADER = /[[\]"#;]|\\$/;

export function createEditor(source: SourceText): Editor {
  const { text } = source;
  const { data, layout } = parseLayout(source);
  const pairs = pairsIn(layout);
  const indent = keyIndentOf(text);
  const usualSign = pairs.map((pair) => signShown(text, pair, SIGN)).find(Boolean) ?? ' = ';
  const signOf = (pair: Span | undefined): string => signShown(text, pair, SIGN) ?? usualSign;
  const written = pairs.map(({ valueStart, end }) => text.slice(valueStart, end));
  // To many readers each line is a key. So a value has several only in a way that the file already uses.
  const hasTripleQuotes = written.some((value) => value.startsWith('"""'));
  const hasContinuations = written.some((value) => /^(?!""").*(?<!\\)\n/.test(value));
  const hasBareSubsections = /^[ \t]*\[[^\s\]]+ +[^\s"\]]+\]/m.test(text);

  /** `old` is the text of the value that it replaces, and `margin` the indentation of its key. */
  function valueText(setting: Setting, margin: string, old = ''): string {
    const plain = String(setting.value);
    const newLine = /\n[ \t]+(?=\S)/.exec(old)?.[0] ?? `\n${margin}    `;
    const spell = (quote: string): string => {
      if (quote === '"""') return quote + plain + quote;
      const lines = quote + plain.replace(/\n(?!\n)/g, newLine) + quote;
      return old.startsWith('\n') && plain !== '' ? newLine + lines : lines;
    };
    const isSafe = (quote: string): boolean => {
      if (plain.includes('\n')) return quote === '"""' ? hasTripleQuotes : hasContinuations && quote === '';
      // Other readers take these for the start of a comment, wherever they stand.
      return quote !== '' || !/[#;]/.test(plain) || /^[^"'].*[#;]/.test(old);
    };
    const quotes =
      typeof setting.value === 'string' ? [...(/^(?:"""|["'])/.exec(old) ?? []), '', '"', "'", '"""'] : [''];
    return spellingOf(source, setting, quotes.filter(isSafe).map(spell), 'section');
  }

  function pairLines(name: string, setting: Setting, margin: string): string[] {
    const { value, path, sign } = setting;
    if (value === null) return [name];
    if (!isContainer(value)) return [`${name}${sign}${valueText(setting, margin)}`.trimEnd()];
    if (!Array.isArray(value) || value.length === 0 || value.some(isContainer)) throw unspellable(source, path);
    return value.flatMap((item, index) =>
      pairLines(`${name}[]`, { value: item, path: [...path, String(index)], sign }, margin),
    );
  }

  /** git refuses a subsection without quotes, so it has them unless the file does without. */
  function headerOf(path: readonly string[]): string {
    if (path.length > 2) throw unspellable(source, path);
    const [name, inner] = path.map((_, index) => nameAt(source, path.slice(0, index + 1), SYNTAX_IN_HEADER));
    if (inner === undefined) return `[${name}]`;
    return hasBareSubsections && !/\s/.test(inner) ? `[${name} ${inner}]` : `[${name} "${inner}"]`;
  }

  /** The lines of these entries of the section at `path`. Its keys are in the style of `last`. */
  function linesOf(path: readonly string[], entries: readonly Addition[], last?: Span) {
    const margin = last ? indentAt(text, last.start) : indent;
    const settings = entries.map(({ key, value }) => ({ value, path: [...path, key], sign: signOf(last) }));
    return {
      pairs: settings.flatMap((each) =>
        isMapping(each.value) ? [] : pairLines(nameAt(source, each.path, SYNTAX_IN_KEY), each, margin),
      ),
      sections: settings.flatMap((each) => (isMapping(each.value) ? sectionLines(each.path, each.value) : [])),
    };
  }

  function sectionLines(path: readonly string[], section: Mapping): string[] {
    const entries = Object.entries(section).map(([key, value]) => ({ key, value }));
    const { pairs, sections } = linesOf(path, entries);
    const isImplied = pairs.length === 0 && sections.length > 0;
    return isImplied ? sections : ['', headerOf(path), ...indented(indent, pairs), ...sections];
  }

  function addEntries(container: Container, added: readonly Addition[]): Splice[] {
    const { path, spans } = container;
    const lines = linesOf(path, added, spansOf(container).findLast(isPairLine));
    return addToSection(text, container, { ...lines, lastSection: spans.at(-1), header: () => headerOf(path), indent });
  }

  /** `false ;why` has a comment, but `maybe ;why` would be one text. An empty comment cannot be spaced, and goes. */
  function commentSpaced(end: number, spelling: string): Splice[] {
    const rest = text.slice(end, lineEnd(text, end)).trimEnd();
    const [lead] = /^\s+[#;](?!\s)/.exec(rest) ?? [];
    if (!lead || formatOf(source.format)?.untyped !== 'ini' || commentAfterTyped(spelling + rest)) return [];
    return [lead === rest ? deletion(end, end + lead.length) : insertion(end + lead.length, ' ')];
  }

  function addItem(container: Container, { key, value, after }: Addition): Splice {
    const neighbour = lastSpan(container, after ?? '0');
    const margin = indentAt(text, neighbour.start);
    const name = text.slice(neighbour.start, text.indexOf('[]', neighbour.start) + 2);
    const lines = pairLines(name, { value, path: [...container.path, key], sign: signOf(neighbour) }, margin);
    const offset = after === undefined ? aboveComments(text, neighbour.start) : nextLine(text, neighbour.end);
    return linesAt(offset, margin, lines);
  }

  return {
    data,
    layout,
    canEnter({ wanted, spans }) {
      if (Array.isArray(wanted)) return wanted.length > 0 && !wanted.some(isContainer);
      return isFilled(wanted) || spans.some(({ kind }) => kind === 'header');
    },
    replace(container, key, value) {
      const pair = lastSpan(container, key);
      const { kind, start, valueStart, end } = pair;
      if (kind !== 'pair' || isContainer(value)) return undefined;
      const signAt = text.slice(start, valueStart).search(/\s*[=:]\s*$/);
      if (value === null) return [deletion(start + signAt, end), ...commentSpaced(end, '')];
      const setting = { value, path: [...container.path, key], sign: signOf(pair) };
      const spelling = valueText(setting, indentAt(text, start), text.slice(valueStart, end));
      return [valueReplaced(text, pair, spelling, signAt < 0 ? usualSign : undefined), ...commentSpaced(end, spelling)];
    },
    rearrange: (container, removed, added) => [
      ...spansOf(container, removed).map((span) => withoutLines(text, span)),
      ...(Array.isArray(container.old) ? added.map((each) => addItem(container, each)) : addEntries(container, added)),
    ],
  };
}
