// .env files, with the syntax of the dotenv package. That package gives no lines, and skips those that it cannot read.

import path from 'node:path';
import { absolutePath } from '../base/paths.js';
import type { Context, Pass } from '../context/context.js';
import type { Text } from '../formats/source.js';
import { lineCounter, refuseConflict, skip, syntaxError } from '../formats/syntax.js';
import { decodeLines } from '../inputs/decode.js';
import { isFileLike, readContent } from '../inputs/record.js';
import { appDirectory } from '../locate/app-directory.js';
import { profilesOf } from '../locate/variables.js';

type Variables = NonNullable<Pass['dotenv']>;

const NAME = /[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:(?=[^\S\n]))[^\S\n]*/y;
const LINE_END = /[^\S\n]*(?:#[^\n]*)?(?:\n|$)/y;

/** MaybePromise files win. */
export function readDotenv(context: Context): Variables {
  const { settings, inputs, pass } = context;
  const directory = appDirectory(context);
  const exists = (file: string): boolean => isFileLike(inputs, file);
  const variables = new Map();
  const read = (file: string | undefined, profile?: string): void => {
    if (!file || !exists(file)) return;
    if (profile) pass.suffixes.push(profile);
    const source = { file, text: decodeLines(readContent(inputs, file).bytes, file, settings.encoding) };
    for (const [name, value, line] of assignmentsIn(source)) variables.set(name, { value, file, line });
  };

  if (Array.isArray(settings.dotenv)) {
    for (const given of settings.dotenv)
      read([directory, settings.cwd ?? directory].map((base) => absolutePath(base, given)).find(exists));
    return variables;
  }
  for (const ending of ['', '.local']) {
    read(path.join(directory, `.env${ending}`));
    for (const profile of profilesOf(context)) read(path.join(directory, `.env.${profile}${ending}`), profile);
  }
  return variables;
}

function* assignmentsIn(source: Text): Generator<[name: string, value: string, line: number]> {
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
    yield [name, unquotedValue(text.slice(valueStart, end).trim()), lineAt(start)];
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
