// INI, as Perl's Config::Tiny reads it for Config::Any, with what Python, PHP, git and MySQL add to it.

import type { Position } from '../../base/errors.js';
import { isMapping, type Mapping, newMapping } from '../../base/tree.js';
import { insideQuotes } from '../cursor.js';
import { guessType } from '../scalars.js';
import type { SourceText, Span } from '../source.js';
import { syntaxError } from '../syntax.js';
import { type IniStatement, iniStatements, type LineSyntax } from './lines.js';

/** A key as it was written, for a dialect to make a value of. */
export interface Entry {
  readonly section: readonly string[];
  readonly key: string;
  /** Without its quotes. A key alone has none. */
  readonly text: string | null;
  /** The kind of quote around the text, or ''. */
  readonly quote: string;
  readonly position: Position;
}

/** What differs between `.ini` files and `.conf` files with sections. */
export interface Dialect extends LineSyntax {
  readonly name: (written: string) => string;
  readonly value: (entry: Entry) => unknown;
}

export function parse(source: SourceText): Mapping {
  const coerce = source.driver?.ini?.coerce !== false;
  return parseIni(source, {
    comment: /\s[#;]\s/,
    commentIn: coerce ? (value) => commentAfterTyped(value, source.asWritten) : undefined,
    name: (written) => written,
    value: ({ text, quote }) => (coerce && text !== null && quote === '' ? guessType(text, source.asWritten) : text),
  });
}

/** After a boolean, a comment needs no space behind its sign, and after a number `;` needs none. `1 #ccc` is a border. */
export function commentAfterTyped(value: string, asWritten = false): string | undefined {
  const [, word = '', comment, sign] = /^(\S+)(\s+([#;]).*)$/s.exec(value) ?? [];
  const type = typeof guessType(word, asWritten);
  return type === 'boolean' || (type === 'number' && sign === ';') ? comment : undefined;
}

export function parseIni(source: SourceText, dialect: Dialect): Mapping {
  const root: Mapping = newMapping();
  /** For each section, the words of its header after the second. */
  const headerEnds = new Map<Mapping, string>();
  let section = root;
  let sectionPath: string[] = [];
  /** Those of the words in the header of the section. */
  let headerSpans: Span[] = [];
  let statement: IniStatement;

  const fail = (reason: string): Error => syntaxError(source, statement.offset, reason);
  const here = (): Position => ({ file: source.file, line: statement.line });
  const put = (holder: Mapping, key: string, value: unknown): void => {
    holder[key] = value;
    source.mark?.(holder, key, here());
  };

  /** `[a b]` is `b` inside `a`. Config::Any ignores any further word, so two such headers could mean one section. */
  const enter = (words: string[]): void => {
    const header = words.join(' ');
    sectionPath =
      header === '_' ? [] : words.slice(0, 2).map((word, index) => (index === 0 ? dialect.name(word) : word));
    section = root;
    const { start, end } = statement;
    headerSpans = sectionPath.map((_, index) => ({
      kind: index < sectionPath.length - 1 ? 'implied' : 'header',
      start,
      valueStart: end,
      end,
    }));
    for (const [index, word] of sectionPath.entries()) {
      source.span?.(section, word, headerSpans[index] as Span);
      if (!(word in section)) put(section, word, newMapping());
      const inner = section[word];
      if (!isMapping(inner)) throw fail('this section has the name of an earlier key; rename one of them');
      section = inner;
    }
    const rest = words.slice(2).join(' ');
    if ((headerEnds.get(section) ?? rest) !== rest) throw fail('this section has the same first two words as another');
    headerEnds.set(section, rest);
  };

  const set = (written: string, value: unknown, span: Span): void => {
    const isItem = written.length > 2 && written.endsWith('[]');
    const key = dialect.name(isItem ? written.slice(0, -2).trimEnd() : written);
    const earlier = section[key];
    if (isMapping(earlier)) throw fail('this key has the name of an earlier section; rename one of them');
    if (!isItem || !Array.isArray(earlier)) {
      if (earlier !== undefined && earlier !== value) source.lose?.([...sectionPath, key], here());
      put(section, key, isItem ? [] : value);
    }
    source.span?.(section, key, isItem ? { ...span, kind: 'dotted' } : span);
    if (!isItem) return;
    const index = String((section[key] as unknown[]).length);
    put(section[key] as Mapping, index, value);
    source.span?.(section[key] as Mapping, index, span);
  };

  for (statement of iniStatements(source, dialect)) {
    if (statement.kind === 'section') enter(statement.words);
    else {
      const { key, value, literal, offset, start, end, valueColumn = Infinity } = statement;
      const entry = { section: sectionPath, key: dialect.name(key), position: here(), ...unquote(value, literal) };
      set(key, dialect.value(entry), { kind: 'pair', start, valueStart: Math.min(offset + valueColumn, end), end });
      for (const span of headerSpans) span.end = end;
    }
  }
  return root;
}

function unquote(written: string | null, literal = false): Pick<Entry, 'text' | 'quote'> {
  if (written === null || literal) return { text: written, quote: literal ? '"' : '' };
  const inside = insideQuotes(written, `"'`);
  return inside === undefined ? { text: written, quote: '' } : { text: inside, quote: written.charAt(0) };
}
