// JSON5, and with it JSON with comments and trailing commas.

import { evaluate, type MemberNode, parse as parseJson5, type ValueNode } from '@humanwhocodes/momoa';
import { MAX_DEPTH, tooDeep } from '../../base/limits.js';
import type { Mapping } from '../../base/tree.js';
import { exactInteger } from '../scalars.js';
import type { SourceText } from '../source.js';
import { placeAt, syntaxError } from '../syntax.js';

export function parse(source: SourceText): unknown {
  const text = prepare(source);
  if (text.trim() === '') return undefined;
  let body: ValueNode;
  try {
    body = parseJson5(text, { mode: 'json5' }).body;
  } catch (error) {
    // Its message quotes the text, so only the place is kept.
    const { offset = 0, message } = error as Error & { offset?: number };
    if (message.includes('end of input')) throw syntaxError(source, text.trimEnd().length, 'the JSON ends too early');
    throw syntaxError(source, offset, 'this is not valid JSON; look for a missing comma, quote or bracket');
  }
  return toData(body, source);
}

/**
 * Does what momoa does not, leaving every offset as it is: blanks comments (it has no `#`), disguises `null`, `true`
 * and `false` as keys, refuses a string that runs past its line, and bounds the nesting.
 */
function prepare(source: SourceText): string {
  const { text } = source;
  const tokens = /(?:#|\/\/)[^\n]*|\/\*|["'[\]{}]|\b(?:null|true|false)(?=\s*:)/g;
  let prepared = '';
  let depth = 0;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const { 0: token, index } = match;
    if (token === '"' || token === "'") tokens.lastIndex = endOfString(source, index);
    else if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else {
      if (token === '/*') tokens.lastIndex = endOfComment(source, index);
      const filler = /^\w/.test(token) ? '_' : ' ';
      const hidden = text.slice(index, tokens.lastIndex).replace(/[^\n]+/g, (line) => filler.repeat(line.length));
      prepared += text.slice(prepared.length, index) + hidden;
    }
    if (depth > MAX_DEPTH) throw tooDeep(placeAt(source, index));
  }
  prepared += text.slice(prepared.length);
  if (depth > 0) throw syntaxError(source, prepared.trimEnd().length, 'the JSON ends before its last } or ]');
  return prepared;
}

function endOfComment(source: SourceText, start: number): number {
  const close = source.text.indexOf('*/', start + 2);
  if (close < 0) throw syntaxError(source, start, 'this comment is never closed');
  return close + 2;
}

function endOfString(source: SourceText, start: number): number {
  const { text, format } = source;
  for (let at = start + 1; at < text.length && text[at] !== '\n'; at++) {
    if (text[at] === text[start]) return at + 1;
    if (text[at] !== '\\') continue;
    at++;
    // JSON5 drops a backslash that escapes nothing, which would turn `C:\data` into `C:data`. Only `.json5` may.
    if (format !== 'json5' && !`"'\\/bfnrtuvx0\n`.includes(text.charAt(at))) {
      throw syntaxError(source, at - 1, 'this backslash escapes nothing; write \\\\ for a backslash');
    }
  }
  throw syntaxError(source, start, 'this string is not closed on its line');
}

function toData(node: ValueNode, source: SourceText): unknown {
  switch (node.type) {
    case 'Object': {
      const mapping: Mapping = Object.create(null);
      for (const member of node.members) {
        const key = keyOf(member, source);
        mapping[key] = toData(member.value, source);
        source.mark?.(mapping, key, { file: source.file, line: member.loc.start.line });
      }
      return mapping;
    }
    case 'Array': {
      const list: unknown[] = [];
      for (const { value } of node.elements) {
        source.mark?.(list, String(list.length), { file: source.file, line: value.loc.start.line });
        list.push(toData(value, source));
      }
      return list;
    }
    case 'Number': {
      const written = textOf(node, source);
      return /^[-+]?(?:\d+|0x[\da-f]+)$/i.test(written) ? exactInteger(written) : node.value;
    }
    default:
      return evaluate(node);
  }
}

function keyOf({ name }: MemberNode, source: SourceText): string {
  if (name.type === 'String') return name.value;
  const written = textOf(name, source);
  return written.includes('\\') ? name.name : written;
}

function textOf({ loc }: Pick<ValueNode, 'loc'>, source: SourceText): string {
  return source.text.slice(loc.start.offset, loc.end.offset);
}
