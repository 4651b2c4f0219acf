// Finds where each key is written by walking valid TOML beside the data that was made from it. smol-toml keeps no places.

import { parse as parseToml } from 'smol-toml';
import { isContainer, valueAt } from '../../base/tree.js';
import type { SourceText, Span } from '../source.js';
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
  readonly span: (holder: unknown, key: string, span: Span) => void;
  /** The tables that a header or a dotted key has named so far. */
  readonly named: Set<unknown>;
  /** For each array of tables, the index of its latest `[[header]]`. */
  readonly latest: Map<unknown, number>;
}

/** One part of a dotted key, or the index of the table in an array that it leads through. */
interface Step {
  readonly holder: unknown;
  readonly key: string;
  readonly keyStart: number;
}

export function markLines({ file, text, data, mark, span }: SourceText): void {
  const lineAt = lineCounter(text);
  const walk: Walk = {
    text,
    at: 0,
    mark: (holder, key, offset) => isContainer(holder) && mark?.(holder, key, { file, line: lineAt(offset) }),
    span: (holder, key, extent) => isContainer(holder) && span?.(holder, key, extent),
    named: new Set(),
    latest: new Map(),
  };
  let section: Section = { table: data, spans: [] };
  while (peek(walk) !== '') {
    if (peek(walk) === '[') section = takeHeader(walk, data);
    else takePair(walk, section.table);
    for (const each of section.spans) each.end = walk.at;
  }
}

/** The table that a header opens, and the spans of the keys in that header. */
interface Section {
  readonly table: unknown;
  readonly spans: readonly Span[];
}

function takeHeader(walk: Walk, root: unknown): Section {
  const start = walk.at;
  const brackets = walk.text.startsWith('[[', start) ? 2 : 1;
  walk.at += brackets;
  const steps = takeDottedKey(walk, root);
  walk.at += brackets;

  const { holder, key } = steps.at(-1) as Step;
  let table = valueAt(holder, [key]);
  if (!walk.latest.has(table)) walk.mark(holder, key, start);
  walk.named.add(table);
  if (brackets === 2) {
    const index = (walk.latest.get(table) ?? -1) + 1;
    walk.latest.set(table, index);
    walk.mark(table, String(index), start);
    steps.push({ holder: table, key: String(index), keyStart: start });
    table = valueAt(table, [String(index)]);
  }
  const spans = steps.map((step, index) => {
    const span: Span = {
      kind: index < steps.length - 1 ? 'implied' : 'header',
      start,
      valueStart: walk.at,
      end: walk.at,
    };
    walk.span(step.holder, step.key, span);
    return span;
  });
  return { table, spans };
}

function takePair(walk: Walk, table: unknown): void {
  const start = walk.at;
  const steps = takeDottedKey(walk, table);
  const last = steps.at(-1) as Step;
  walk.mark(last.holder, last.key, start);
  walk.at++;
  peek(walk);
  const valueStart = walk.at;
  takeValue(walk, valueAt(last.holder, [last.key]));
  for (const step of steps) {
    const { holder, key, keyStart } = step;
    walk.span(holder, key, { kind: step === last ? 'pair' : 'dotted', start, keyStart, valueStart, end: walk.at });
  }
}

/** A table on the way that has no header gets the line that first names it. */
function takeDottedKey(walk: Walk, table: unknown): Step[] {
  const steps: Step[] = [];
  for (let holder = table; ; walk.at++) {
    peek(walk);
    const keyStart = walk.at;
    const key = takeKey(walk);
    steps.push({ holder, key, keyStart });
    if (peek(walk) !== '.') return steps;
    const inner = valueAt(holder, [key]);
    if (!walk.named.has(inner)) walk.mark(holder, key, walk.at);
    walk.named.add(inner);
    const index = walk.latest.get(inner);
    if (index !== undefined) steps.push({ holder: inner, key: String(index), keyStart });
    holder = index === undefined ? inner : valueAt(inner, [String(index)]);
  }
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
  else walk.at += walk.text.slice(walk.at, skip(BARE_VALUE, walk.text, walk.at)).trimEnd().length;
}

/** Those of an array or an inline table. */
function takeEntries(walk: Walk, holder: unknown, close: ']' | '}'): void {
  walk.at++;
  for (let index = 0; peek(walk) !== close && walk.at < walk.text.length; index++) {
    if (close === '}') takePair(walk, holder);
    else {
      const start = walk.at;
      walk.mark(holder, String(index), start);
      takeValue(walk, valueAt(holder, [String(index)]));
      walk.span(holder, String(index), { kind: 'pair', start, valueStart: start, end: walk.at });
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
