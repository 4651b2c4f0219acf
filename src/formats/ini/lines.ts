// The lines of an INI file as sections and keys, after comments and continuations.

import { type Cursor, failAtLine, startReading, takeLine } from '../cursor.js';
import type { Text } from '../source.js';
import { BRACES, lineAround, syntaxError } from '../syntax.js';

type Meaning =
  | { kind: 'section'; words: string[] }
  /** `literal` text stays text. */
  | { kind: 'key'; key: string; value: string | null; literal?: true; separator?: string; valueColumn?: number };

/** `offset` is that of its first line. `start` and `end` leave out white space and comments. */
export type IniStatement = Meaning & { offset: number; line: number; start: number; end: number };

export interface LineSyntax {
  /** Where a comment starts after a value. */
  readonly comment: RegExp;
  /** Gives the end of a value of one line, if that is a comment too. */
  readonly commentIn?: (value: string) => string | undefined;
  /** A line that continues another may start with `;`, and the backslash before it needs no space. */
  readonly continuesAsConf?: true;
}

interface Reader {
  readonly cursor: Cursor;
  readonly syntax: LineSyntax;
  /** A line without its comment and the white space around it. */
  readonly clean: (line: string) => string;
  /** Whether the file has a line that can only be `key: value`. */
  readonly usesColons: () => boolean;
}

const HEADER = /^\[(.+?)\]\s*(?:[#;].*)?$/s;
const WORD = /^[^\s<>{}[\]:=`]+$/;
/** `name = value`, and no requirement such as `left>=2.0`, flag, URL or command. */
const PLAIN_PAIR = /^(?!-|[^=]*:\/\/)[^="'?;(]*[^="'?;(<>!~]=(?!=)/;
/** A quote counts at the start of a word only, so `it's` opens nothing. */
const QUOTED = /(?<![^\s=,(])(?:"[^"]*"|'[^']*')/;
/** `C:\`, `.\`, `\` or `logs\old\`. */
const WINDOWS_DIRECTORY = /^(?:[a-z]:|\.*|[^=;\\]*\\[^=;]*)\\$/i;

export function iniStatements(source: Text, syntax: LineSyntax): Generator<IniStatement> {
  let usesColons: boolean | undefined;
  // Few files have a line that raises the question, so only those are read twice.
  return statementsOf(source, syntax, () => (usesColons ??= hasColonLine(source, syntax)));
}

function hasColonLine(source: Text, syntax: LineSyntax): boolean {
  for (const statement of statementsOf(source, syntax, () => false)) {
    if (statement.kind === 'key' && statement.separator === ':') return true;
  }
  return false;
}

function* statementsOf(source: Text, syntax: LineSyntax, usesColons: () => boolean): Generator<IniStatement> {
  const { comment } = syntax;
  const quotedOrComment = new RegExp(`${QUOTED.source}|(${comment.source})`, 'g');
  const clean = (line: string): string => {
    const code = line.trim();
    if (code.startsWith('#') || code.startsWith(';')) return '';
    if (!comment.test(code)) return code;
    for (const match of code.matchAll(quotedOrComment)) if (match[1]) return code.slice(0, match.index).trimEnd();
    return code;
  };
  const cursor = startReading(source);
  const reader: Reader = { cursor, syntax, clean, usesColons };
  for (let written = takeLine(cursor); written !== undefined; written = takeLine(cursor)) {
    const { offset, line } = cursor;
    const code = clean(written);
    if (code === '') continue;
    const meaning = meaningOf(written, code, reader);
    const start = offset + written.search(/\S/);
    const isOneLine = cursor.line === line && !('literal' in meaning);
    const value = isOneLine && meaning.kind === 'key' ? meaning.value : null;
    const cut = (value && syntax.commentIn?.(value)?.length) || 0;
    if (value && cut > 0) Object.assign(meaning, { value: value.slice(0, -cut) });
    const end = isOneLine ? start + code.length - cut : endOfValue(meaning, offset, reader);
    yield { offset, line, start, end, ...meaning };
  }
}

/** For a value that has just been taken, and that is in triple quotes or has several lines. */
function endOfValue(meaning: Meaning, offset: number, { cursor, clean }: Reader): number {
  if (meaning.kind === 'key' && meaning.literal)
    return offset + Number(meaning.valueColumn) + `"""${meaning.value}"""`.length;
  const last = lineAround(cursor.in.text, cursor.offset);
  return cursor.offset + last.length - last.trimStart().length + clean(last).length;
}

function meaningOf(written: string, code: string, reader: Reader): Meaning {
  const header = HEADER.exec(code)?.[1]?.trim();
  if (header !== undefined && !code.startsWith('[[')) {
    const quoted = /^(\S+)\s+"(.*)"$/s.exec(header);
    return { kind: 'section', words: quoted ? quoted.slice(1) : header.split(/\s+/) };
  }
  const split = separatorIn(code, reader);
  if (split <= 0) {
    if (WORD.test(code)) return { kind: 'key', key: code, value: null };
    throw failAtLine(reader.cursor, whyUnreadable(code));
  }

  const key = code.slice(0, split).trimEnd();
  const whole = written
    .trimStart()
    .slice(split + 1)
    .trimStart();
  const separator = code.charAt(split);
  const valueColumn = written.length - whole.length;
  if (whole.startsWith('"""'))
    return { kind: 'key', key, separator, valueColumn, value: takeTripleQuoted(whole, reader), literal: true };
  const indent = indentOf(written);
  const first = joinBackslashed(code.slice(split + 1).trimStart(), indent, reader);
  const more = takeIndented(indent, first === '', reader);
  return { kind: 'key', key, separator, valueColumn, value: more === '' ? first : (first + more).trimStart() };
}

/** The index of the `=`, or of the colon in `key: value`. */
function separatorIn(code: string, { usesColons }: Reader): number {
  const equals = code.indexOf('=');
  const colon = code.search(/:(?:\s|$)/);
  if (equals < 0 || colon < 0 || equals < colon) return equals < 0 ? colon : equals;
  // Samba's `idmap config * : backend = tdb` and `fruit: metadata = stream` have keys with a colon.
  if (!/^\S+$/.test(code.slice(0, colon)) || /^:\s+[\w-]+\s+$/.test(code.slice(colon, equals))) return equals;
  // `Warning: disk full = x` and `query: select a = 1` look alike, so the other lines decide.
  const standsApart = /^\s=(?:\s|$)/.test(code.slice(equals - 1, equals + 2));
  return standsApart && !usesColons() ? equals : colon;
}

function whyUnreadable(code: string): string {
  if (/^\}|\{$/.test(code)) return BRACES;
  if (code.startsWith('[[')) return '[[double brackets]] are not INI; if the file is TOML, name that format';
  if (/^[!.]include/.test(code))
    return 'includes are not followed in INI; remove this line, and list the files in sources';
  return 'expected key = value, a [section] or a comment';
}

function takeTripleQuoted(first: string, { cursor, clean }: Reader): string {
  const { offset } = cursor;
  const lines: string[] = [];
  for (let line: string | undefined = first.slice(3); line !== undefined; line = takeLine(cursor)) {
    const close = /"""(?!")/.exec(line)?.index;
    if (close === undefined) lines.push(line);
    else if (clean(line.slice(close + 3)) === '') return [...lines, line.slice(0, close)].join('\n');
    else throw failAtLine(cursor, 'only a comment may follow the closing """');
  }
  throw syntaxError(cursor.in, offset, 'this """ is never closed');
}

function joinBackslashed(first: string, indent: string, reader: Reader): string {
  const { cursor, syntax, clean } = reader;
  let joined = '';
  let last = first;
  while (isContinued(last, indent, reader)) {
    const next = takeLine(cursor);
    if (next === undefined) break;
    const semicolons = syntax.continuesAsConf ? /^\s*(;[;\s]*)/.exec(next) : null;
    if (!semicolons && /^\s*[#;]/.test(next)) continue;
    joined += last.slice(0, -1);
    last = semicolons ? semicolons[1] + clean(next.slice(semicolons[0].length)) : clean(next);
  }
  return (joined + last).trimEnd();
}

/** A backslash after text and a space continues the value. `C:\tmp\` and a lone `\` end where they are. */
function isContinued(text: string, indent: string, { cursor, syntax }: Reader): boolean {
  if (!text.endsWith('\\')) return false;
  if (text.length > 2 && /\s/.test(text.charAt(text.length - 2))) return true;
  if (!syntax.continuesAsConf || text.endsWith('\\\\') || WINDOWS_DIRECTORY.test(text)) return false;
  // MySQL continues no lines, and a password may end in a backslash. So the next line must not look like a key's.
  const next = takeLine({ ...cursor }) ?? '';
  return /^\s*;/.test(next) || (isDeeper(next, indent) && /^\s*[^\s#]/.test(next));
}

function isDeeper(line: string, indent: string): boolean {
  const own = indentOf(line);
  return own.startsWith(indent) && own.length > indent.length;
}

/** To JavaScript a byte-order mark is white space, and `cat` leaves one at the start of a line. */
function indentOf(line: string): string {
  return line.slice(0, line.length - line.trimStart().length).replaceAll('\ufeff', '');
}

/** The lines that continue a value, each after a line end. `indent` is that of its key. */
function takeIndented(indent: string, valueIsEmpty: boolean, { cursor, clean }: Reader): string {
  let more = '';
  let gap = '\n';
  const ahead = { ...cursor };
  for (let line = takeLine(ahead); line !== undefined; line = takeLine(ahead)) {
    const code = clean(line);
    if (line.trim() === '') gap += '\n';
    if (code === '') continue;
    if (!isDeeper(line, indent) || HEADER.test(code) || (!valueIsEmpty && PLAIN_PAIR.test(code))) break;
    more += gap + code;
    gap = '\n';
    Object.assign(cursor, ahead);
  }
  return more;
}
