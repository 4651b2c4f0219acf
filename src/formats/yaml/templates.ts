// A file that Helm, Jinja or ERB has yet to fill in. The parser's own reason and place would not lead anyone to that.

import { ConfigError } from '../../base/errors.js';
import { startReading, takeLine } from '../cursor.js';
import type { Text } from '../source.js';
import { lineAround, offsetOf, positionAt, skip } from '../syntax.js';

const TEMPLATE = 'this line has a template tag; fill in the template first, or quote the value if it is text';

const QUOTED_OR_COMMENT = /(?<![^\s,:[{])(?:"[^"]*"|'[^']*')|(?<!\S)#.*/g;
const INDICATORS = /\s*(?:(?:[-?]|---)\s+)*/y;
const KEY = /(?![[{]).*?:(?:\s+|$)/y;
const PROPERTIES = /(?:[&!]\S*\s+){0,2}/y;

/** The error to give for a text that failed with `error`: that one, unless a template tag is the cause. */
export function blameTemplate(error: ConfigError, source: Text): ConfigError {
  const stop = offsetOf(source.text, error.line ?? 1, error.column ?? 1);
  // `{{a}}` is a mapping whose key is a mapping, and js-yaml gives no place for that.
  const lastLine = error.message.includes('complex keys') ? Infinity : (error.line ?? 0);
  const tag = firstMisplacedTag(source, lastLine) ?? tagAround(source.text, stop);
  return tag === undefined ? error : new ConfigError('PARSE', TEMPLATE, positionAt(source, tag));
}

/** The offset of a tag that YAML takes for its own syntax. One in a comment or a string does no harm. */
function firstMisplacedTag(source: Text, lastLine: number): number | undefined {
  const cursor = startReading(source);
  /** Lines that are indented further than this are the text of a block scalar or a quoted string. */
  let textBeyond = Infinity;
  let awaitsValue = false;
  for (let line = takeLine(cursor); line !== undefined && cursor.line <= lastLine; line = takeLine(cursor)) {
    const code = withoutText(line);
    const indent = code.search(/\S/);
    if (indent < 0 || indent > textBeyond) continue;
    const keyStart = skip(INDICATORS, code, 0);
    const keyEnd = skip(KEY, code, keyStart);
    const valueStart = skip(PROPERTIES, code, keyEnd);
    const value = code.slice(valueStart);

    const braces = /^[[{]/.test(value) ? value.search(/\{[{%]/) : -1;
    if (braces >= 0) return cursor.offset + valueStart + braces;
    // To YAML, ERB's tags are plain text, which is fine as a value or a key.
    const isErbLine = code.startsWith('<%', indent) && code.endsWith('%>') && !/%>:\s/.test(code);
    if (isErbLine && !(awaitsValue && code.startsWith('<%=', indent))) return cursor.offset + indent;

    const parent = keyEnd > keyStart ? keyStart : keyStart > indent ? indent : indent - 1;
    textBeyond = /^[|>"']/.test(value) ? parent : Infinity;
    awaitsValue = value === '' || value === '-';
  }
  return undefined;
}

/** Drops a comment, and makes letters of what is in quotes. Columns stay as they are. */
function withoutText(line: string): string {
  return line.replace(QUOTED_OR_COMMENT, (text) => (text.startsWith('#') ? '' : 'x'.repeat(text.length))).trimEnd();
}

/** The offset of the tag inside which the parser stopped, as it does at the colon of `<%= a ? b : c %>`. */
function tagAround(text: string, stop: number): number | undefined {
  const line = lineAround(text, stop);
  const lineStart = text.lastIndexOf('\n', stop - 1) + 1;
  const column = stop - lineStart;
  for (const [open, close] of [
    ['{{', '}}'],
    ['{%', '%}'],
    ['<%', '%>'],
  ] as const) {
    const start = line.lastIndexOf(open, column);
    const end = start < 0 ? -1 : line.indexOf(close, start);
    if (end >= 0 && column < end + close.length) return lineStart + start;
  }
  return undefined;
}
