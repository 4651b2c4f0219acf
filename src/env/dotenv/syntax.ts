// The syntax of the dotenv package. That package gives no lines, and skips those that it cannot read.

import type { Variable } from '../../context/context.js';
import type { Text } from '../../formats/source.js';
import { lineCounter, refuseConflict, skip, syntaxError } from '../../formats/syntax.js';

const NAME = /[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:(?=[^\S\n]))[^\S\n]*/y;

const LINE_END = /[^\S\n]*(?:#[^\n]*)?(?:\n|$)/y;

type Assignment = Pick<Variable, 'name' | 'written' | 'line' | 'inSingleQuotes' | 'cutOff'>;

export function* assignmentsIn(source: Text): Generator<Assignment> {
  refuseConflict(source);
  const { text } = source;
  const lineAt = lineCounter(text);
  for (let at = 0; at < text.length; ) {
    const start = at;
    at = afterLineEnd(text, start);
    if (at >= 0) continue;
    NAME.lastIndex = start;
    const name = NAME.exec(text)?.[1];
    if (name === undefined) throw syntaxError(source, start, 'expected NAME=value or a comment');
    const valueStart = NAME.lastIndex;
    const end = endOfValue(text, valueStart);
    const value = text.slice(valueStart, end).trim();
    const written = unquotedValue(value);
    const isCut = text[end] === '#' && /\S/.test(text.charAt(end - 1)) && written === value;
    const cutOff = isCut ? text.slice(end, skip(/\S*/y, text, end)) : undefined;
    yield { name, written, line: lineAt(start), inSingleQuotes: /^'.*'$/s.test(value), cutOff };
    at = afterLineEnd(text, end);
  }
}

/** The offset of the next line, if only white space and a comment are left of this one. Else -1. */
function afterLineEnd(text: string, at: number): number {
  LINE_END.lastIndex = at;
  return LINE_END.test(text) ? LINE_END.lastIndex : -1;
}

/** A quoted value may go on over lines. Quotes that do not enclose the whole value are ordinary letters. */
function endOfValue(text: string, start: number): number {
  const quote = text.charAt(start);
  let end = -1;
  for (let at = /["'`]/.test(quote) ? text.indexOf(quote, start + 1) : -1; at >= 0; at = text.indexOf(quote, at + 1)) {
    // After a backslash it may be either: `"say \"hi\""`, or `"C:\tmp\"`.
    if (afterLineEnd(text, at + 1) >= 0) end = at + 1;
    if (text[at - 1] !== '\\') break;
  }
  return end >= 0 ? end : skip(/[^#\n]*/y, text, start);
}

function unquotedValue(written: string): string {
  const value = written.replace(/^(["'`])(.*)\1$/s, '$2');
  return written.startsWith('"') ? value.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : value;
}
