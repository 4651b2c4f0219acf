// The braces of a glob, as a shell expands them. picomatch would make `{1..12}` a class of characters, and let the
// `*` of `{*.a,*.b}` match a leading dot.

import { ConfigError } from '../base/errors.js';

const MAX_PATTERNS = 1000;

/** An escape or a class, in which a brace or a comma is a letter; or one of those. */
const TOKEN = /\\.|\[[^[\]/]+\]|[{,}]/g;
const NUMBERS = /^(-?\d+)\.\.(-?\d+)(?:\.\.-?(\d+))?$/;
const LETTERS = /^(?:[a-z]\.\.[a-z]|[A-Z]\.\.[A-Z])$/;

export function expandBraces(pattern: string): string[] {
  const pending = [pattern];
  const done: string[] = [];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const expanded = expandOnePair(next);
    if (expanded) pending.push(...expanded);
    else done.push(next);
    checkCount(done.length);
  }
  return done;
}

/** Undefined if no braces hold a list or a range. */
function expandOnePair(pattern: string): string[] | undefined {
  /** For each open brace, its offset and those of its commas. */
  const open: number[][] = [];
  let outermost: { start: number; end: number; choices: string[] } | undefined;
  for (const { 0: token, index } of pattern.matchAll(TOKEN)) {
    if (token === '{') open.push([index]);
    if (token === ',') open.at(-1)?.push(index);
    const marks = token === '}' ? open.pop() : undefined;
    if (!marks) continue;
    const start = Number(marks[0]);
    if (outermost && start > outermost.start) continue;
    const parts = marks.map((mark, nth) => pattern.slice(mark + 1, marks[nth + 1] ?? index));
    const choices = parts.length > 1 ? parts : range(String(parts[0]));
    if (choices) outermost = { start, end: index + 1, choices };
  }
  if (!outermost) return undefined;
  const { start, end, choices } = outermost;
  return choices.map((choice) => pattern.slice(0, start) + choice + pattern.slice(end));
}

/** `1..12`, `01..12`, `0..30..10` or `a..e`. */
function range(text: string): string[] | undefined {
  if (LETTERS.test(text))
    return steps(text.charCodeAt(0), text.charCodeAt(3), 1).map((code) => String.fromCharCode(code));
  const [, from, to, step] = NUMBERS.exec(text) ?? [];
  if (from === undefined || to === undefined) return undefined;
  const width = /^0\d/.test(from) || /^0\d/.test(to) ? Math.max(from.length, to.length) : 0;
  return steps(Number(from), Number(to), Number(step) || 1).map((number) => String(number).padStart(width, '0'));
}

function steps(from: number, to: number, step: number): number[] {
  const length = Math.floor(Math.abs(to - from) / step) + 1;
  checkCount(length);
  return Array.from({ length }, (_, index) => from + index * step * Math.sign(to - from));
}

function checkCount(patterns: number): void {
  if (patterns > MAX_PATTERNS) throw new ConfigError('LIMIT', "a glob's braces give more than 1,000 patterns");
}
