// js-yaml 5 wants each later line of a `[…]`, `{…}` or quoted string to be indented more than its key. Other parsers
// do not, and many files rely on that. This adds the missing spaces, so every line keeps its number.

import { MAX_LENGTH, tooLong } from '../../base/limits.js';
import type { Text } from '../source.js';
import { positionAt, skip, syntaxError } from '../syntax.js';

const INDICATORS = / *(?:(?:[-?:]|---)(?:[ \t]+|$))*/my;
const PROPERTIES = /[ \t]*(?:[&!]\S*[ \t]*)*/y;
const COLON = /[ \t]*:(?=\s|$)/y;
const DOCUMENT_MARKER = /^(?:---|\.\.\.)(?:[ \t]|$)/;
const PLAIN_END = /:(?=\s|$)|[ \t]#|$/gm;
/** Punctuation, after which a value starts; a comment; an anchor or tag; any other character. */
const FLOW_TOKEN = /([[\]{},]|[:?](?=\s)|(?<=["'\]}]):)|(?<!\S)#.*|(?<![^\s,[{])[&!][^\s,[\]{}]*|\S/g;

export function indentFlowLines(source: Text): string {
  const { text } = source;
  const parts: string[] = [];
  let copied = 0;
  let added = 0;
  /** The column of the key or dash that the next value belongs to. */
  let parent = -1;
  /** After a plain or block scalar, lines that are indented further are its text. */
  let inScalar = false;

  /** Gives the offset at which a key or value ends. */
  const passNode = (at: number): number => {
    const start = skip(PROPERTIES, text, at);
    const isFlow = /[[{"']/.test(text.charAt(start));
    inScalar = !isFlow && /[^#\n]/.test(text.charAt(start));
    if (!isFlow) return inScalar ? find(PLAIN_END, text, start) : start;
    const end = endOfFlow(source, start);
    const lines = text.slice(start, end).split('\n');
    // Indented, a marker would become text, and two documents one.
    if (lines.some((line) => DOCUMENT_MARKER.test(line))) {
      const what = /["']/.test(text.charAt(start)) ? 'quote' : 'bracket';
      throw syntaxError(source, start, `this ${what} is never closed in its document`);
    }
    added += (lines.length - 1) * (parent + 1);
    if (added > MAX_LENGTH) throw tooLong('the indentation that this text lacks', positionAt(source, start));
    if (lines.length > 1) {
      parts.push(text.slice(copied, start), lines.join(`\n${' '.repeat(parent + 1)}`));
      copied = end;
    }
    return end;
  };

  for (let at = 0; at < text.length; at = find(/$/gm, text, at) + 1) {
    const line = at;
    const first = skip(/[ \t]*/y, text, line);
    if (
      text[first] === '\n' ||
      (inScalar && first - line > parent && !text.startsWith('---', line)) ||
      text[first] === '#'
    )
      continue;
    at = skip(INDICATORS, text, line);
    const indicators = text.slice(line, at).trimEnd();
    if (indicators !== '') parent = indicators === '---' ? -1 : indicators.length - 1;
    const column = at - line;
    at = passNode(at);
    const afterColon = skip(COLON, text, at);
    if (afterColon === at) continue;
    parent = column;
    at = passNode(afterColon);
  }
  return parts.join('') + text.slice(copied);
}

/** The offset after the quote or bracket that closes the one at `start`. */
function endOfFlow(source: Text, start: number): number {
  const { text } = source;
  let depth = 0;
  /** In `[it's]` the quote is a letter. */
  let inPlain = false;
  FLOW_TOKEN.lastIndex = start;
  for (let match = FLOW_TOKEN.exec(text); match; match = FLOW_TOKEN.exec(text)) {
    const [token] = match;
    if (/^["']/.test(token) && !inPlain) FLOW_TOKEN.lastIndex = endOfQuoted(source, match.index);
    else if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    if (depth === 0) return FLOW_TOKEN.lastIndex;
    if (!/^["'#&!]/.test(token)) inPlain = !match[1];
  }
  throw syntaxError(source, start, 'this bracket is never closed');
}

function endOfQuoted(source: Text, start: number): number {
  const { text } = source;
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (quote === '"' ? text[at] === '\\' : text.startsWith("''", at)) at++;
    else if (text[at] === quote) return at + 1;
  }
  throw syntaxError(source, start, 'this quote is never closed');
}

function find(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.exec(text)?.index ?? text.length;
}
