// Syntax errors. They give a place and a reason, and never the text, which may hold a password.

import { ConfigError, type Position } from '../base/errors.js';
import type { Text } from './source.js';

export const NO_BREAK_SPACE = 'there is a no-break space in this line; retype it as an ordinary space';
export const UNSPACED_COLON = 'a space must follow the colon';
/** The `keep:` of `keep:2`, but not the start of `Model::DB` or of a URL. */
export const UNSPACED_KEY = /[A-Za-z_$][\w$.-]*:(?=[^\s:])(?!\/\/)/;
export const BRACES = 'blocks in braces, as nginx has them, are not supported; a loader can add that format';
export const FENCE = 'this line is a Markdown fence; remove the fences around the text';

/** What pasting from a page or a word processor leaves behind, and the eye does not catch. */
const PASTED: readonly (readonly [RegExp, string])[] = [
  [/[\u00a0\u2007\u202f]/, NO_BREAK_SPACE],
  [/[\u200b\u2060\ufeff]/, 'there is an invisible zero-width character in this line; delete it'],
  [/[‘’“”]/, 'there are curly quotes in this line; if they are meant as syntax, retype them as straight ones'],
];

export function syntaxError(source: Text, offset: number, reason: string): ConfigError {
  const fence = source.text.search(/^(?:```|~~~)/m);
  if (fence >= 0 && fence <= offset) return new ConfigError('PARSE', FENCE, positionAt(source, fence));
  return new ConfigError('PARSE', withHint(reason, lineAround(source.text, offset)), positionAt(source, offset));
}

export function withHint(reason: string, line: string): string {
  const hint = PASTED.find(([pattern]) => pattern.test(line))?.[1];
  return hint && hint !== reason ? `${reason} (${hint})` : reason;
}

/** The three markers of an unfinished merge. Several formats would read them as keys or as text. */
export function refuseConflict(source: Text): void {
  const start = source.text.search(/^<{7}(?: |$)/m);
  const rest = start < 0 ? '' : source.text.slice(start);
  if (!/^={7}$/m.test(rest) || !/^>{7}(?: |$)/m.test(rest)) return;
  throw new ConfigError('PARSE', "the file has git's conflict markers; finish the merge", positionAt(source, start));
}

export function positionAt({ file, text }: Text, offset: number): Position {
  let line = 1;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
  return { file, line, column: offset - lineStart(text, offset) + 1 };
}

export function lineAround(text: string, offset: number): string {
  const end = text.indexOf('\n', offset);
  return text.slice(lineStart(text, offset), end < 0 ? undefined : end);
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** For parsers that report a line and a column, both from 1. */
export function offsetOf(text: string, line: number, column: number): number {
  let start = 0;
  for (let passed = 1; passed < line; passed++) start = text.indexOf('\n', start) + 1;
  return start + column - 1;
}

/** Gives a function from an offset to its line, for many questions about one text. */
export function lineCounter(text: string): (offset: number) => number {
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (Number(starts[middle]) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}

/** The offset after what the sticky `pattern` matches at `at`, or `at` itself. */
export function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}
