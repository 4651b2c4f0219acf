// JSON5, and with it JSON with comments and trailing commas.
import type { MemberNode, ValueNode } from '@humanwhocodes/momoa';
import { MAX_DEPTH, tooDeep } from '../limits.js';
import { momoa } from '../packages.js';
import type { Mapping } from '../tree.js';
import { exactInteger } from './scalars.js';
import { placeAt, syntaxError } from './syntax.js';
import type { Source } from './table.js';

const STRING = /"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"|'[^'\\\n]*(?:\\[\s\S][^'\\\n]*)*'/;
const COMMENT = /(?:#|\/\/)[^\n]*|\/\*[\s\S]*?\*\//;
const TOKEN = new RegExp(`${STRING.source}|${COMMENT.source}|/\\*|["'[\\]{}]|\\b(?:null|true|false)(?=\\s*:)`, 'g');

export function parse(source: Source): unknown {
  const text = prepare(source);
  if (text.trim() === '') return undefined;
  let body: ValueNode;
  try {
    body = momoa().parse(text, { mode: 'json5' }).body;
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
function prepare(source: Source): string {
  let depth = 0;
  const text = source.text.replace(TOKEN, (token: string, offset: number) => {
    if (token === '/*') throw syntaxError(source, offset, 'this comment is never closed');
    if (token === '"' || token === "'") throw syntaxError(source, offset, 'this string is not closed on its line');
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else if (token[0] === '#' || token[0] === '/') return token.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
    else if (token[0] === '"' || token[0] === "'") checkEscapes(token, offset, source);
    else return '_'.repeat(token.length);
    if (depth > MAX_DEPTH) throw tooDeep(placeAt(source, offset));
    return token;
  });
  if (depth > 0) throw syntaxError(source, text.trimEnd().length, 'the JSON ends before its last } or ]');
  return text;
}

/** JSON5 drops a backslash that escapes nothing, which would turn `C:\data` into `C:data`. Only `.json5` may. */
function checkEscapes(string: string, offset: number, source: Source): void {
  if (source.format === 'json5' || !string.includes('\\')) return;
  for (const { 0: sequence, index } of string.matchAll(/\\[\s\S]/g)) {
    if (!/^\\["'\\/bfnrtuvx0\n]/.test(sequence)) {
      throw syntaxError(source, offset + index, 'this backslash escapes nothing; write \\\\ for a backslash');
    }
  }
}

function toData(node: ValueNode, source: Source): unknown {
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
      return momoa().evaluate(node);
  }
}

function keyOf({ name }: MemberNode, source: Source): string {
  if (name.type === 'String') return name.value;
  const written = textOf(name, source);
  return written.includes('\\') ? name.name : written;
}

function textOf({ loc }: Pick<ValueNode, 'loc'>, source: Source): string {
  return source.text.slice(loc.start.offset, loc.end.offset);
}
