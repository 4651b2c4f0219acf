// TypeScript to JavaScript, with its imports and exports left as they are and every line in its place.

import { transform } from 'sucrase';
import { ConfigError, OwnFilesError } from '../../base/errors.js';
import type { Text } from '../../formats/source.js';
import { HOST } from '../host.js';
import { compileFully } from './babel.js';
import { survey } from './survey.js';
import { type Token, tokensOf } from './tokens.js';

type Edit = [start: number, removed: number, inserted: string];

/** Put at the start of an enum's body. Sucrase keeps comments, so it shows which function the enum became. */
const ENUM_MARK = `/*${HOST} enum*/`;

interface JavaScript {
  readonly code: string;
  readonly isModule: boolean;
}

export function toJavaScript(source: Text): JavaScript {
  try {
    return asSurveyed(source);
  } catch (error) {
    if (error instanceof ConfigError || error instanceof SyntaxError) throw error;
    return afterCrash(source);
  }
}

/**
 * Sucrase's parser lets some faults through, and its later steps then crash, with no line and in words about its own
 * insides. Babel checks all of the syntax, so it can tell the line.
 */
function afterCrash({ file, text }: Text): JavaScript {
  try {
    return { code: compileFully(text, file), isModule: false };
  } catch (error) {
    if (error instanceof OwnFilesError) throw error;
    throw Object.assign(new SyntaxError('this is not valid TypeScript'), { loc: (error as { loc?: object }).loc });
  }
}

function asSurveyed({ file, text }: Text): JavaScript {
  const { needsBabel, isModule, enums, breaks, assertions } = survey(text);
  const edits = needsBabel
    ? assertions.map((offset): Edit => [offset, 1, ''])
    : [...breaks.map((offset): Edit => [offset, 0, ';']), ...enums.map((offset): Edit => [offset, 0, ENUM_MARK])];
  const prepared = edited(text, edits);
  if (needsBabel) return { code: compileFully(prepared, file), isModule };
  const { code } = transform(prepared, { transforms: ['typescript'], disableESTransforms: true });
  return { code: enums.length > 0 ? withoutReversedStrings(code) : code, isModule };
}

/**
 * Sucrase writes `E[E["A"] = value] = "A"` for a member whose value it cannot see to be a string, where tsc knows it
 * from the types. That becomes `if(typeof(E["A"] = value)!=="string")E[E["A"]] = "A"`.
 */
function withoutReversedStrings(code: string): string {
  const tokens = tokensOf(code);
  const edits: Edit[] = [];
  for (const [index, { text: name, start, within }] of tokens.entries()) {
    const isInEnum = within && code.startsWith(ENUM_MARK, within.start + 1);
    // The script's own code is in the values, and none of those starts a statement.
    const startsStatement = /^[{;]$/.test(tokens[index - 1]?.kind ?? '');
    if (!isInEnum || !startsStatement || !code.startsWith(`${name}[${name}[`, start)) continue;
    const key = tokens[index + 4] as Token;
    let close = index + 2;
    while (tokens[close]?.within !== within) close++;
    edits.push(
      [start, `${name}[`.length, 'if(typeof('],
      [(tokens[close] as Token).start, 1, `)!=="string")${name}[${name}[${key.text}]]`],
    );
  }
  return edited(code, edits);
}

function edited(text: string, edits: Edit[]): string {
  let result = '';
  let copied = 0;
  for (const [start, removed, inserted] of edits.sort(([a], [b]) => a - b)) {
    result += text.slice(copied, start) + inserted;
    copied = start + removed;
  }
  return result + text.slice(copied);
}
