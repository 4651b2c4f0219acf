// The lines of an Apache-style file as statements, after comments, continuations and here-documents.

import type { ConfigError } from '../../base/errors.js';
import { type Cursor, failAtLine, startReading, takeLine } from '../cursor.js';
import type { ConfDriver } from '../driver.js';
import type { Span, Text } from '../source.js';
import { FENCE, lineAround, skip, syntaxError } from '../syntax.js';

type Meaning =
  | { kind: 'open'; tag: string; empty: boolean }
  | { kind: 'close'; type: string }
  | { kind: 'include'; target: string; optional: boolean }
  | { kind: 'pair'; key: string; value: string | null; literal?: true };

/** `offset` and `lastOffset` are those of its first line and of its last. */
export type Statement = Meaning & { in: Text; offset: number; lastOffset: number; line: number; code: string };

export function* statementsOf(text: Text, driver: ConfDriver): Generator<Statement> {
  const cursor = startReading(text);
  for (let first = takeCode(cursor, driver); first !== undefined; first = takeCode(cursor, driver)) {
    const { offset, line } = cursor;
    const code = joinContinued(first, cursor, driver).trim();
    if (code === '') continue;
    const meaning = meaningOf(code, cursor, driver);
    yield { in: text, offset, lastOffset: cursor.offset, line, code, ...meaning };
  }
}

/** Its extent, without the white space and the comments around it. That of a tag has no value. */
export function extentOf(statement: Statement, { cComments = true }: ConfDriver): Omit<Span, 'kind'> {
  const { in: source, offset, lastOffset, code } = statement;
  const { text } = source;
  const [first, last] = [lineAround(text, offset), lineAround(text, lastOffset)];
  const start = offset + (first.includes(code) ? first.indexOf(code) : first.search(/\S/));
  const lastCode = withoutComments(last, cComments).trimEnd();
  const end =
    text.startsWith(code, start) && offset === lastOffset
      ? start + code.length
      : lastOffset + (last.startsWith(lastCode) ? lastCode : last.trimEnd()).length;
  const valueStart = statement.kind === 'pair' ? skip(/[^\S\n]*=?[^\S\n]*/y, text, start + statement.key.length) : end;
  return { start, valueStart: Math.min(valueStart, end), end };
}

/**
 * The next line without its comments. A C comment that starts a line may go on over more of them. A `;` starts no
 * comment in a line that `continues` another, because that is where a long DSN is broken.
 */
function takeCode(cursor: Cursor, { cComments = true }: ConfDriver, continues = false): string | undefined {
  for (let line = takeLine(cursor); line !== undefined; line = skipComment(cursor)) {
    if (!continues && /^\s*;/.test(line)) return '';
    const code = withoutComments(line, cComments);
    if (cComments && /^\s*\/\*/.test(code)) continue;
    if (cComments && /(?:^|\s)\*\/$/.test(code.trimEnd())) {
      throw failAtLine(cursor, 'this */ closes nothing; a comment over several lines must begin its first line');
    }
    if (code !== line || !/(?<!\\)\\\s+$/.test(line)) return code;
    // White space after a last backslash cannot be seen, so it must not decide anything.
    if (/\s\\$/.test(line.trimEnd())) return line.trimEnd();
    throw failAtLine(cursor, 'white space follows the last backslash; delete it to continue the line, or write \\\\');
  }
  return undefined;
}

/** Gives what follows the comment's end. A line with a whole comment of its own does not end it. */
function skipComment(cursor: Cursor): string {
  const { offset } = cursor;
  for (let line = takeLine(cursor); line !== undefined; line = takeLine(cursor)) {
    const close = line.indexOf('*/');
    if (close >= 0 && !line.slice(0, close).includes('/*')) return line.slice(close + 2);
  }
  throw syntaxError(cursor.in, offset, 'this comment is never closed');
}

function withoutComments(line: string, cComments: boolean): string {
  const opener = /\\#|#|\/\*|(?<![^\s=,(])["']/g;
  const unclosed = new Set<string>();
  const kept: string[] = [];
  let from = 0;
  let close = 0;
  for (let match = opener.exec(line); match; match = opener.exec(line)) {
    const at = match.index;
    if (match[0] === '#') return [...kept, line.slice(from, at)].join(' ');
    if (/["']/.test(match[0]) && !unclosed.has(match[0])) {
      const end = endOfQuoted(line, at);
      if (end < 0) unclosed.add(match[0]);
      else opener.lastIndex = end;
    }
    if (match[0] !== '/*' || !cComments) continue;
    if (close >= 0 && close < at + 2) close = line.indexOf('*/', at + 2);
    const insidePath = /\S/.test(line[at - 1] ?? '') && /\S/.test(line[close + 2] ?? '');
    if (close < 0 || insidePath) continue;
    kept.push(line.slice(from, at).trimEnd());
    from = close + 2;
    while (/\s/.test(line[from] ?? '')) from++;
    opener.lastIndex = from;
  }
  return from === 0 ? line : [...kept, line.slice(from)].join(' ').trimEnd();
}

/** A quote opens at the start of a word and closes at the end of one, so those of `the '90s # Bob's` do neither. */
function endOfQuoted(line: string, start: number): number {
  for (let at = start + 1; at < line.length; at++) {
    if (line[at] === '\\') at++;
    else if (line[at] === line[start] && !/\w/.test(line.charAt(at + 1))) return at + 1;
  }
  return -1;
}

function joinContinued(first: string, cursor: Cursor, driver: ConfDriver): string {
  let joined = '';
  let code = first;
  while (code.endsWith('\\') && !code.endsWith('\\\\')) {
    joined += code.slice(0, -1);
    code = takeCode(cursor, driver, true)?.trimStart() ?? '';
  }
  return joined + code;
}

function meaningOf(code: string, cursor: Cursor, driver: ConfDriver): Meaning {
  if (/^(?:```|~~~)\w*$/.test(code)) throw failAtLine(cursor, FENCE);
  const included = /^<<include\s(.+)>>$/is.exec(code)?.[1];
  if (included) return { kind: 'include', target: unquoted(included), optional: false };
  const apache = driver.useApacheInclude ? /^include(optional)?[\s"']/i.exec(code) : null;
  if (apache) return { kind: 'include', target: unquoted(code.slice(apache[0].length - 1)), optional: !!apache[1] };

  if (code.length > 2 && code.startsWith('<') && code.endsWith('>')) {
    if (code[1] === '/') return { kind: 'close', type: code.slice(2, -1).trim() };
    const empty = code.endsWith('/>');
    return { kind: 'open', tag: code.slice(1, empty ? -2 : -1).trim(), empty };
  }

  const here = /^([^="]+)=\s*<<(.+)/s.exec(code) ?? /^(\S+)\s+<<(.+)/s.exec(code);
  if (here) {
    const [, key = '', end = ''] = here;
    return { kind: 'pair', key: key.trim(), value: takeHereDocument(cursor, end.trim()), literal: true };
  }
  const split = code.search(/[\s=]/);
  if (split < 0) return { kind: 'pair', key: code, value: null };
  return { kind: 'pair', key: code.slice(0, split), value: code.slice(split).replace(/^\s*=?\s*/, '') };
}

function unquoted(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/s, '$2');
}

/** The indentation of the end marker is taken off each line. */
function takeHereDocument(cursor: Cursor, end: string): string {
  const { offset } = cursor;
  const lines: string[] = [];
  for (let line = takeLine(cursor); line !== undefined; line = takeLine(cursor)) {
    if (line.trim() === end) {
      const indent = line.slice(0, line.indexOf(end));
      return lines
        .map((each) => (each.startsWith(indent) ? each.slice(indent.length) : each))
        .join('\n')
        .trim();
    }
    lines.push(line);
  }
  throw syntaxError(cursor.in, offset, 'this here-document is never ended; add a line with its marker alone');
}

export function faultAt(statement: Statement, reason: string): ConfigError {
  return syntaxError(statement.in, statement.offset, reason);
}
