// Finds the line of each key by walking valid TOML beside the data that was made from it. smol-toml keeps no places.

import { parse as parseToml } from 'smol-toml';
import { isContainer, valueAt } from '../../base/tree.js';
import type { SourceText } from '../source.js';
import { lineCounter, skip } from '../syntax.js';

const SPACE = /\s+|#[^\n]*/y;
const BARE_KEY = /[^\s.=\]]+/y;
const OPENING_QUOTES = /"""|'''|["']/y;
/** A number, a boolean or a date, which may hold a space. */
const BARE_VALUE = /[^,\]}#\n]+/y;

interface Walk {
  readonly text: string;
  at: number;
  readonly mark: (holder: unknown, key: string, offset: number) => void;
  /** The tables that a header or a dotted key has named so far. */
  readonly named: Set<unknown>;
  /** For each array of tables, the index of its latest `[[header]]`. */
  readonly latest: Map<unknown, number>;
}

export function markLines({ file, text, data, mark }: SourceText): void {
  const lineAt = lineCounter(text);
  const walk: Walk = {
    text,
    at: 0,
    mark: (holder, key, offset) => isContainer(holder) && mark?.(holder, key, { file, line: lineAt(offset) }),
    named: new Set(),
    latest: new Map(),
  };
  let table = data;
  while (peek(walk) !== '') {
    if (peek(walk) === '[') table = takeHeader(walk, data);
    else takePair(walk, table);
  }
}

/** Gives the table that the header opens. */
function takeHeader(walk: Walk, root: unknown): unknown {
  const start = walk.at;
  const brackets = walk.text.startsWith('[[', start) ? 2 : 1;
  walk.at += brackets;
  const [holder, key] = takeDottedKey(walk, root);
  walk.at += brackets;

  const value = valueAt(holder, [key]);
  if (!walk.latest.has(value)) walk.mark(holder, key, start);
  walk.named.add(value);
  if (brackets === 1) return value;
  const index = (walk.latest.get(value) ?? -1) + 1;
  walk.latest.set(value, index);
  walk.mark(value, String(index), start);
  return valueAt(value, [String(index)]);
}

function takePair(walk: Walk, table: unknown): void {
  const start = walk.at;
  const [holder, key] = takeDottedKey(walk, table);
  walk.mark(holder, key, start);
  walk.at++;
  takeValue(walk, valueAt(holder, [key]));
}

/** Gives the last key and its table. A table on the way that has no header gets the line that first names it. */
function takeDottedKey(walk: Walk, table: unknown): [holder: unknown, key: string] {
  let holder = table;
  let key = takeKey(walk);
  while (peek(walk) === '.') {
    const inner = valueAt(holder, [key]);
    if (!walk.named.has(inner)) walk.mark(holder, key, walk.at);
    walk.named.add(inner);
    holder = Array.isArray(inner) ? inner[Number(walk.latest.get(inner))] : inner;
    walk.at++;
    key = takeKey(walk);
  }
  return [holder, key];
}

function takeKey(walk: Walk): string {
  const isQuoted = /["']/.test(peek(walk));
  const { text, at: start } = walk;
  walk.at = isQuoted ? endOfString(text, start) : skip(BARE_KEY, text, start);
  const written = text.slice(start, walk.at);
  if (!isQuoted) return written;
  return written.includes('\\') ? String(parseToml(`key = ${written}`).key) : written.slice(1, -1);
}

function takeValue(walk: Walk, value: unknown): void {
  const first = peek(walk);
  if (first === '[' || first === '{') takeEntries(walk, value, first === '[' ? ']' : '}');
  else if (first === '"' || first === "'") walk.at = endOfString(walk.text, walk.at);
  else walk.at = skip(BARE_VALUE, walk.text, walk.at);
}

/** Those of an array or an inline table. */
function takeEntries(walk: Walk, holder: unknown, close: ']' | '}'): void {
  walk.at++;
  for (let index = 0; peek(walk) !== close && walk.at < walk.text.length; index++) {
    if (close === '}') takePair(walk, holder);
    else {
      walk.mark(holder, String(index), walk.at);
      takeValue(walk, valueAt(holder, [String(index)]));
    }
    if (peek(walk) === ',') walk.at++;
  }
  walk.at++;
}

function endOfString(text: string, start: number): number {
  let at = skip(OPENING_QUOTES, text, start);
  const quotes = text.slice(start, at);
  while (at < text.length && !text.startsWith(quotes, at)) at += text[at] === '\\' && quotes[0] === '"' ? 2 : 1;
  // The text of a multi-line string may end in quotes of its own.
  while (quotes.length === 3 && text[at + 3] === quotes[0]) at++;
  return at + quotes.length;
}

/** Passes over white space and comments, and gives the character after them, or '' at the end. */
function peek(walk: Walk): string {
  for (let end = skip(SPACE, walk.text, walk.at); end > walk.at; end = skip(SPACE, walk.text, end)) walk.at = end;
  return walk.text.charAt(walk.at);
}
