// The tokens of Perl data: white space, comments and every kind of string.

import type { ConfigError } from '../../base/errors.js';
import type { Text } from '../source.js';
import { syntaxError } from '../syntax.js';

export interface Scanner {
  readonly source: Text;
  at: number;
  /** The bodies of here-documents, which the scanner jumps over when it comes to the end of their opening line. */
  jump?: { from: number; to: number };
}

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' };
const CONTROLS: Record<string, string> = { n: '\n', t: '\t', r: '\r', f: '\f', b: '\b', a: '\x07', e: '\x1b' };
const ESCAPE_OR_VARIABLE =
  /\\(?:x\{\s*[\da-fA-F]{1,6}\s*\}|x[\da-fA-F]{1,2}|N\{U\+[\da-fA-F]{1,6}\}|[0-7]{1,3}|c[@-z]|.)|\$|@[\w${:]/gsu;

export function failAt(scanner: Scanner, reason: string, offset = scanner.at): ConfigError {
  return syntaxError(scanner.source, offset, reason);
}

/** Takes what the sticky `pattern` matches, after any white space and comments. */
export function take(scanner: Scanner, pattern: RegExp): RegExpExecArray | null {
  skipSpace(scanner);
  pattern.lastIndex = scanner.at;
  const match = pattern.exec(scanner.source.text);
  if (match) scanner.at = pattern.lastIndex;
  return match;
}

export function skipSpace(scanner: Scanner): void {
  const { text } = scanner.source;
  const past = (index: number): number => (index < 0 ? text.length : index);
  while (scanner.at < text.length) {
    const { at, jump } = scanner;
    const char = text.charAt(at);
    const startsLine = at === 0 || text[at - 1] === '\n';
    if (at === jump?.from) [scanner.at, scanner.jump] = [jump.to, undefined];
    else if (char === ' ' || ((char < '!' || char > '~') && /\s/.test(char))) scanner.at++;
    else if (char === '#') scanner.at = past(text.indexOf('\n', at));
    else if (char === '_' && /^__(?:END|DATA)__\b/.test(text.slice(at, at + 9))) scanner.at = text.length;
    else if (startsLine && /^=[a-z]/i.test(text.slice(at, at + 2))) {
      scanner.at = past(text.indexOf('\n', past(text.indexOf('\n=cut', at)) + 1));
    } else return;
  }
}

/** A quoted string or here-document, or the words of a `qw`. */
export function takeStrings(scanner: Scanner): string[] | undefined {
  const here = take(scanner, /<<(~?)(?:(\w+)|"([^"\n]*)"|'([^'\n]*)')/y);
  if (here) return [takeHereDocument(scanner, here)];
  const match = take(scanner, /(q[qw]?)(?:\s*([^\w\s#])|(#))|["']/y);
  if (!match) return undefined;

  const operator = match[1] ?? (match[0] === '"' ? 'qq' : 'q');
  const open = match[2] ?? match[3] ?? match[0];
  const start = scanner.at;
  const body = takeDelimited(scanner, open);
  if (operator === 'qq') return [unescaped(scanner, body, start)];
  const text = body.replace(/\\(.)/gs, (all, char) => (['\\', open, CLOSERS[open]].includes(char) ? char : all));
  return operator === 'qw' ? (text.match(/\S+/g) ?? []) : [text];
}

function takeDelimited(scanner: Scanner, open: string): string {
  const { text } = scanner.source;
  const close = CLOSERS[open] ?? open;
  const start = scanner.at;
  for (let at = start, depth = 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === close) depth--;
    else if (text[at] === open) depth++;
    if (depth === 0) {
      scanner.at = at + 1;
      return text.slice(start, at);
    }
  }
  throw failAt(scanner, 'this string is never closed', start - 1);
}

function takeHereDocument(scanner: Scanner, [, indented, bare, double, single]: RegExpExecArray): string {
  const { text } = scanner.source;
  const end = bare ?? double ?? single;
  const from = scanner.jump?.from ?? text.indexOf('\n', scanner.at);
  const start = scanner.jump?.to ?? from + 1;
  const lines: string[] = [];
  for (let at = start; from >= 0 && at < text.length; ) {
    const stop = text.indexOf('\n', at);
    const line = text.slice(at, stop < 0 ? undefined : stop);
    at += line.length + 1;
    if ((indented ? line.trim() : line.trimEnd()) === end) {
      scanner.jump = { from, to: at };
      const indent = line.slice(0, indented ? line.length - line.trimStart().length : 0);
      const body = lines.map((each) => `${each.startsWith(indent) ? each.slice(indent.length) : each}\n`).join('');
      return single === undefined ? unescaped(scanner, body, start) : body;
    }
    lines.push(line);
  }
  throw failAt(scanner, 'this here-document is never ended; add a line with its marker alone');
}

/** The text of a double-quoted string that starts at offset `start`. */
function unescaped(scanner: Scanner, body: string, start: number): string {
  return body.replace(ESCAPE_OR_VARIABLE, (match: string, index: number) => {
    if (match[0] !== '\\') {
      throw failAt(scanner, 'Perl would put a variable here; use single quotes, or write \\$ or \\@', start + index);
    }
    const sequence = match.slice(1);
    const character = characterOf(sequence);
    if (character === undefined) throw failAt(scanner, 'this escape is not supported in data', start + index);
    return character;
  });
}

function characterOf(sequence: string): string | undefined {
  if (/^[0-7]/.test(sequence)) return String.fromCharCode(Number.parseInt(sequence, 8));
  if (/^c./.test(sequence)) return String.fromCharCode(sequence.toUpperCase().charCodeAt(1) ^ 64);
  if (!/^[xN]./.test(sequence)) return /[xNocLUQEFlu]/.test(sequence) ? undefined : (CONTROLS[sequence] ?? sequence);
  const code = Number.parseInt(sequence.replace(/[^\da-f]/gi, ''), 16);
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}
