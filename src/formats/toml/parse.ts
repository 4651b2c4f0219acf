import { parse as parseToml, TomlError } from 'smol-toml';
import { MAX_DEPTH, tooDeep } from '../../base/limits.js';
import type { Mapping } from '../../base/tree.js';
import { exactInteger } from '../scalars.js';
import type { SourceText } from '../source.js';
import { offsetOf, positionAt, syntaxError } from '../syntax.js';

const lazy = {
  tomlLines: (): typeof import('./lines.js') => require('./lines.js'),
};

const NOT_SYNTAX =
  /#[^\n]*|"""[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*"{3,5}|'''[\s\S]*?'{3,5}|"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'/;
const FINE_TIME = /(?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d\.\d{4,}(?:Z|[-+]\d\d:\d\d)?/;

/** smol-toml makes Dates, which turn 30 February into March and drop microseconds. Either takes a second parse. */
export function parse(source: SourceText): unknown {
  if (source.mark) {
    lazy.tomlLines().markLines(source);
    return source.data;
  }
  let data = parseText(source.text, source);
  const spoilt = spoilImpossibleDays(source.text);
  if (spoilt !== source.text) parseText(spoilt, source);
  if (FINE_TIME.test(source.text)) data = parseText(quoteFineTimes(source.text), source);
  return toPlain(data);
}

/** In place, because a copy of a large file's data takes seconds. */
function toPlain(value: unknown): unknown {
  if (typeof value === 'bigint') return exactInteger(String(value));
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== 'object') return value;
  const holder = value as Mapping;
  for (const key of Object.keys(holder)) if (key !== '__proto__') holder[key] = toPlain(holder[key]);
  return holder;
}

function parseText(text: string, source: SourceText): unknown {
  try {
    return parseToml(text, { integersAsBigInt: 'asNeeded', maxDepth: MAX_DEPTH + 1 });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const offset = offsetOf(text, error.line, error.column);
    if (error.message.includes('excessively nested')) throw tooDeep(positionAt(source, offset));
    // The first line is a fixed phrase. The others quote the file.
    const reason = error.message.replace(/^Invalid TOML document: |\n[\s\S]*/g, '');
    throw syntaxError(source, offset, reason === 'invalid value' ? `${reason}; text needs quotes in TOML` : reason);
  }
}

/** Gives them a month that the parser refuses. In a key, a string or a comment, that does no harm. */
function spoilImpossibleDays(text: string): string {
  return text.replace(/(\d{4})-([01]\d)-(29|3[01])/g, (date, year, month, day) =>
    new Date(date).getUTCDate() === Number(day) ? date : `${year}-${Number(month) + 80}-${day}`,
  );
}

/** Expects valid TOML. */
function quoteFineTimes(text: string): string {
  return text.replace(new RegExp(`${NOT_SYNTAX.source}|(${FINE_TIME.source})`, 'gi'), (token, time?: string) =>
    time ? `"${time.toUpperCase().replace(' ', 'T')}"` : token,
  );
}
