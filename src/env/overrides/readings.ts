// What else a variable's text may mean, for a schema that refuses the value that it gave.

import { unlessRefused } from '../../base/errors.js';
import { equal } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { guessType } from '../../formats/scalars.js';
import { type Assignment, assignmentOf } from './assignment.js';
import type { Fit } from './keys.js';
import { typesKnownAt } from './typing.js';

/** Its own value, the text, and what INI makes of that. The items between commas come last, read in the same ways. */
export function readingsOf(assignment: Assignment): Assignment[] {
  const { text, value } = assignment;
  const mayGuess = !isTyped(assignment);
  const { flag } = assignment.match.variable;
  if (flag && typeof flag.value !== 'string') return withValues(assignment, listReadings(value, flag.value, mayGuess));
  const values = [value, text, ...(mayGuess ? [guessType(text)] : [])];
  if (Array.isArray(value) && value.length > 0 && !text.trim().startsWith('[')) {
    const items = text.split(',').map((item) => item.trim());
    values.push(items, ...(mayGuess ? [items.map((item) => guessType(item))] : []));
  }
  return withValues(assignment, values);
}

/** For a flag whose value is no text. Only the texts in a list can be read in another way. */
function listReadings(value: unknown, given: unknown, mayGuess: boolean): unknown[] {
  if (!Array.isArray(value) || !Array.isArray(given)) return [value];
  const readWith = (read: (text: string) => unknown): unknown[] =>
    given.map((item, index) => (typeof item === 'string' ? read(item) : value[index]));
  return [value, readWith(String), ...(mayGuess ? [readWith(guessType)] : [])];
}

/** For a key that was learned from the schema's output: the readings under the key that the name alone gives. */
export function plainReadingsOf(context: Context, learned: Assignment): Assignment[] {
  const match = learned.match.learned?.plain;
  const plain = match && unlessRefused(() => assignmentOf(context, match, learned.text));
  if (!plain) return [];
  const values = [plain, learned].flatMap(readingsOf).map(({ value }) => value);
  return withValues({ ...plain, isRespelt: true }, values);
}

/** Whether nothing but the schema's output speaks for the type of its value. */
export function isTypedByOutput(assignment: Assignment): boolean {
  const { match, text, value } = assignment;
  const isText = typeof (match.variable.flag?.value ?? text) === 'string';
  return isText && !isTyped(assignment) && !equal(value, match.fromFile ? text : guessType(text));
}

function isTyped({ match }: Assignment): boolean {
  const { key, rest } = match.fits[0] as Fit;
  return rest.length === 0 && typesKnownAt(key).length > 0;
}

function withValues(assignment: Assignment, values: readonly unknown[]): Assignment[] {
  return values
    .filter((value, index) => values.findIndex((other) => equal(other, value)) === index)
    .map((value) => ({ ...assignment, value }));
}
