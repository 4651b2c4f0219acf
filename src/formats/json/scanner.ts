// The tokens of JSON5: white space, comments, keys and scalars.

import type { ConfigError } from '../../base/errors.js';
import { exactInteger } from '../scalars.js';
import type { SourceText } from '../source.js';
import { skip, syntaxError } from '../syntax.js';

export interface Scanner {
  readonly source: SourceText;
  at: number;
}

const SPACE = /\s+|#[^\n]*|\/\/[^\n\u2028\u2029]*/y;
const WORD = /[^\s,:[\]{}"'#/]+/y;
const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*$/u;
const INTEGER = /^[-+]?(?:0|[1-9]\d*|0x[\da-f]+)$/i;
const NUMBER = /^[-+]?(?:(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|Infinity|NaN)$/;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|0\d|.)/gs;
const LITERALS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const ESCAPED: Record<string, string> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  0: '\0',
  '\n': '',
  '\u2028': '',
  '\u2029': '',
  '"': '"',
  "'": "'",
  '\\': '\\',
  '/': '/',
};

/** Passes over white space and comments, and gives the character after them, or '' at the end. */
export function peek(scanner: Scanner): string {
  const { text } = scanner.source;
  for (;;) {
    if (text.startsWith('/*', scanner.at)) {
      const close = text.indexOf('*/', scanner.at + 2);
      if (close < 0) throw syntaxError(scanner.source, scanner.at, 'this comment is never closed');
      scanner.at = close + 2;
    } else if (take(scanner, SPACE) === '') return text.charAt(scanner.at);
  }
}

function take(scanner: Scanner, pattern: RegExp): string {
  const { source, at } = scanner;
  scanner.at = skip(pattern, source.text, at);
  return source.text.slice(at, scanner.at);
}

export function unexpected({ source, at }: Scanner, offset = at): ConfigError {
  return offset < source.text.length
    ? syntaxError(source, offset, 'this is not valid JSON; look for a missing comma, quote or bracket')
    : syntaxError(source, source.text.trimEnd().length, 'the JSON ends before its last } or ]');
}

/** Takes the colon too. */
export function takeKey(scanner: Scanner): string {
  const start = scanner.at;
  let key = takeString(scanner);
  if (key === undefined) {
    key = unescaped(scanner, take(scanner, WORD), start);
    if (!NAME.test(key)) throw unexpected(scanner, start);
  }
  if (peek(scanner) !== ':') throw unexpected(scanner);
  scanner.at++;
  return key;
}

export function takeScalar(scanner: Scanner): unknown {
  const start = scanner.at;
  const text = takeString(scanner);
  if (text !== undefined) return text;
  const word = take(scanner, WORD);
  if (LITERALS.has(word)) return LITERALS.get(word);
  if (INTEGER.test(word)) return exactInteger(word);
  if (NUMBER.test(word)) return Number(word);
  throw unexpected(scanner, start);
}

function takeString(scanner: Scanner): string | undefined {
  const { source, at: start } = scanner;
  const { text } = source;
  const quote = text[start];
  if (quote !== '"' && quote !== "'") return undefined;
  for (let at = start + 1; at < text.length && text[at] !== '\n'; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === quote) {
      scanner.at = at + 1;
      return unescaped(scanner, text.slice(start + 1, at), start + 1);
    }
  }
  throw syntaxError(source, start, 'this string is not closed on its line');
}

/** `written` starts at offset `start`. */
function unescaped({ source }: Scanner, written: string, start: number): string {
  if (!written.includes('\\')) return written;
  let result = '';
  let copied = 0;
  for (const { 0: match, index } of written.matchAll(ESCAPE)) {
    const character = characterOf(match.slice(1), source.format);
    if (character === undefined) {
      throw syntaxError(source, start + index, 'this backslash escapes nothing; write \\\\ for a backslash');
    }
    result += written.slice(copied, index) + character;
    copied = index + match.length;
  }
  return result + written.slice(copied);
}

function characterOf(sequence: string, format: string): string | undefined {
  if (/^[ux]./.test(sequence)) return String.fromCharCode(Number.parseInt(sequence.slice(1), 16));
  // JSON5 drops a backslash that escapes nothing, which would turn `C:\data` into `C:data`. Only `.json5` may.
  return ESCAPED[sequence] ?? (format === 'json5' && !/[\dux]/.test(sequence) ? sequence : undefined);
}
