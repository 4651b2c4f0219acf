import { MAX_DEPTH, tooDeep } from '../limits.js';
import { smolToml } from '../packages.js';
import { frozenCopy, mapLeaves } from '../tree.js';
import { exactInteger } from './scalars.js';
import { offsetOf, placeAt, syntaxError } from './syntax.js';
import type { Source } from './table.js';

const NOT_SYNTAX = /#[^\n]*|"""(?:[^\\]|\\[\s\S])*?"{3,5}|'''[\s\S]*?'{3,5}|"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'/;
const MOMENT = /(?<![\w.-])(?:(\d{4}-\d\d-\d\d)(?:[T ]\d\d:[-+:.\dZ]+)?(?![\w-]|[ \t]*[=.])|\d\d:\d\d:[\d.]+)/;

export function parse(source: Source): unknown {
  let data = parseText(source.text, source);
  if (/\d\d-(?:29|3\d)|:\d\d\.\d{4}/.test(source.text)) data = parseText(protectMoments(source), source);
  return mapLeaves(frozenCopy(data, source), (leaf) => {
    if (typeof leaf === 'bigint') return exactInteger(String(leaf));
    return leaf instanceof Date ? leaf.toISOString() : leaf;
  });
}

function parseText(text: string, source: Source): unknown {
  const toml = smolToml();
  try {
    return toml.parse(text, { integersAsBigInt: 'asNeeded', maxDepth: MAX_DEPTH + 1 });
  } catch (error) {
    if (!(error instanceof toml.TomlError)) throw error;
    const offset = offsetOf(text, error.line, error.column);
    if (error.message.includes('excessively nested')) throw tooDeep(placeAt(source, offset));
    // The first line is a fixed phrase. The others quote the file.
    throw syntaxError(source, offset, error.message.replace(/^Invalid TOML document: |\n[\s\S]*/g, ''));
  }
}

/** smol-toml makes Dates, which turn 30 February into March and drop microseconds. Expects valid TOML. */
function protectMoments(source: Source): string {
  const pattern = new RegExp(`${NOT_SYNTAX.source}|${MOMENT.source}`, 'gi');
  return source.text.replace(pattern, (token: string, day: string | undefined, offset: number) => {
    if (day && Date.parse(day) && !new Date(day).toISOString().startsWith(day)) {
      throw syntaxError(source, offset, 'this month has no such day');
    }
    return /^\d.*\.\d{4}/.test(token) ? `"${token.toUpperCase().replace(' ', 'T')}"` : token;
  });
}
