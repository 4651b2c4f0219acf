// The lines of an INI file as sections and keys, after comments and continuations.

import type { Cursor } from '../cursor.js';
import { failAtLine, startReading, takeLine } from '../cursor.js';
import type { Text } from '../source.js';
import { BRACES, syntaxError } from '../syntax.js';

type Meaning =
  | { kind: 'section'; words: string[] }
  /** `literal` text stays text. */
  | { kind: 'key'; key: string; value: string | null; literal?: true };

export type IniStatement = Meaning & { offset: number; line: number };

const HEADER = /^\[(.+?)\]\s*(?:[#;].*)?$/s;
const WORD = /^[^\s<>{}[\]:=`]+$/;
/** `name = value`, and no requirement such as `left>=2.0`, flag, URL or command. */
const PLAIN_PAIR = /^(?!-|[^=]*:\/\/)[^="'?;(]*[^="'?;(<>!~]=(?!=)/;
/** A quote counts at the start of a word only, so `it's` opens nothing. */
const QUOTED = /(?<![^\s=,(])(?:"[^"]*"|'[^']*')/;

/** `comment` matches where a comment starts after a value. */
export function* iniStatements(source: Text, comment: RegExp): Generator<IniStatement> {
  const quotedOrComment = new RegExp(`${QUOTED.source}|(${comment.source})`, 'g');
  const clean = (line: string): string => {
    const code = line.trim();
    if (code.startsWith('#') || code.startsWith(';')) return '';
    if (!comment.test(code)) return code;
    for (const match of code.matchAll(quotedOrComment)) if (match[1]) return code.slice(0, match.index).trimEnd();
    return code;
  };
  const cursor = startReading(source);
  for (let written = takeLine(cursor); written !== undefined; written = takeLine(cursor)) {
    const { offset, line } = cursor;
    const code = clean(written);
    if (code !== '') yield { offset, line, ...meaningOf(written, code, cursor, clean) };
  }
}

type Clean = (line: string) => string;

function meaningOf(written: string, code: string, cursor: Cursor, clean: Clean): Meaning {
  const header = HEADER.exec(code)?.[1]?.trim();
  if (header !== undefined && !code.startsWith('[[')) {
    const quoted = /^(\S+)\s+"(.*)"$/s.exec(header);
    return { kind: 'section', words: quoted ? quoted.slice(1) : header.split(/\s+/) };
  }
  const split = separatorIn(code);
  if (split <= 0) {
    if (WORD.test(code)) return { kind: 'key', key: code, value: null };
    throw failAtLine(cursor, whyUnreadable(code));
  }

  const key = code.slice(0, split).trimEnd();
  const whole = written
    .trimStart()
    .slice(split + 1)
    .trimStart();
  if (whole.startsWith('"""'))
    return { kind: 'key', key, value: takeTripleQuoted(whole, cursor, clean), literal: true };
  const first = joinBackslashed(code.slice(split + 1).trimStart(), cursor, clean);
  const more = takeIndented(written.slice(0, written.search(/\S/)), first === '', cursor, clean);
  return { kind: 'key', key, value: more === '' ? first : (first + more).trimStart() };
}

/** The index of the `=`, or of the colon in `key: value`. Samba's `fruit: metadata = stream` has a key with a colon. */
function separatorIn(code: string): number {
  const equals = code.indexOf('=');
  const colon = code.search(/:(?:\s|$)/);
  if (equals < 0 || colon < 0 || equals < colon) return equals < 0 ? colon : equals;
  return /^\S+$/.test(code.slice(0, colon)) && !/^:\s+[\w-]+\s+$/.test(code.slice(colon, equals)) ? colon : equals;
}

function whyUnreadable(code: string): string {
  if (/^\}|\{$/.test(code)) return BRACES;
  if (code.startsWith('[[')) return '[[double brackets]] are not INI; if the file is TOML, name that format';
  if (/^[!.]include/.test(code))
    return 'includes are not followed in INI; remove this line, and list the files in sources';
  return 'expected key = value, a [section] or a comment';
}

function takeTripleQuoted(first: string, cursor: Cursor, clean: Clean): string {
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

/** Only a backslash after text and a space continues the value: `C:\tmp\` and a lone `\` end where they are. */
function joinBackslashed(first: string, cursor: Cursor, clean: Clean): string {
  let joined = '';
  let last = first;
  while (last.length > 2 && /^\s\\$/.test(last.slice(-2))) {
    const next = takeLine(cursor);
    if (next === undefined) break;
    if (/^\s*[#;]/.test(next)) continue;
    joined += last.slice(0, -1);
    last = clean(next);
  }
  return (joined + last).trimEnd();
}

/** The lines that continue a value, each after a line end. `indent` is that of its key. */
function takeIndented(indent: string, valueIsEmpty: boolean, cursor: Cursor, clean: Clean): string {
  let more = '';
  let gap = '\n';
  const ahead = { ...cursor };
  for (let line = takeLine(ahead); line !== undefined; line = takeLine(ahead)) {
    const code = clean(line);
    if (line.trim() === '') gap += '\n';
    if (code === '') continue;
    const isDeeper = line.startsWith(indent) && /\s/.test(line.charAt(indent.length));
    if (!isDeeper || HEADER.test(code) || (!valueIsEmpty && PLAIN_PAIR.test(code))) break;
    more += gap + code;
    gap = '\n';
    Object.assign(cursor, ahead);
  }
  return more;
}
