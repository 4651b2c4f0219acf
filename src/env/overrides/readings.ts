// What else a variable's text may mean, for a schema that refuses the value that it gave.

import { equal } from '../../base/tree.js';
import { guessType } from '../../formats/scalars.js';
import type { Assignment } from './assignment.js';
import type { Fit } from './keys.js';
import type { Match } from './matches.js';
import type { ValueType } from './outline.js';
import { itemsOf, typesKnownAt } from './typing.js';

/** Its own value, the text, and what INI makes of that. The items between commas come next, read in the same ways. */
export function readingsOf(assignment: Assignment): unknown[] {
  const { text, value, match } = assignment;
  const mayGuess = typesOf(assignment).length === 0;
  const { flag } = match.variable;
  const values =
    flag && typeof flag.value !== 'string'
      ? listReadings(value, flag.value, mayGuess)
      : textReadings(value, text, mayGuess);
  return [...values, ...(match.respelt ?? [])].filter(
    (each, index, all) => all.findIndex((other) => equal(other, each)) === index,
  );
}

function textReadings(value: unknown, text: string, mayGuess: boolean): unknown[] {
  const values = [value, text, ...(mayGuess ? [guessType(text)] : [])];
  if (!Array.isArray(value) || value.length === 0 || text.trim().startsWith('[')) return values;
  const items = itemsOf(text).map((item) => item.trim());
  return [...values, items, ...(mayGuess ? [items.map((item) => guessType(item))] : [])];
}

/** For a flag whose value is no text. Only the texts in a list can be read in another way. */
function listReadings(value: unknown, given: unknown, mayGuess: boolean): unknown[] {
  if (!Array.isArray(value) || !Array.isArray(given)) return [value];
  const readWith = (read: (text: string) => unknown): unknown[] =>
    given.map((item, index) => (typeof item === 'string' ? read(item) : value[index]));
  return [value, readWith(String), ...(mayGuess ? [readWith(guessType)] : [])];
}

/** Another match for a variable whose key was learned from the schema's output. The type there may still be right. */
export function respelt(learned: Assignment, match: Match): Match {
  return { ...match, respelt: readingsOf(learned) };
}

/** Whether nothing but the schema's output speaks for the type of its value. */
export function isTypedByOutput(assignment: Assignment): boolean {
  const { match, text, value } = assignment;
  const isText = typeof (match.variable.flag?.value ?? text) === 'string';
  return isText && typesOf(assignment).length === 0 && !equal(value, match.fromFile ? text : guessType(text));
}

/** Those that the layers and the JSON Schema give its key. */
export function typesOf({ match }: Assignment): ValueType[] {
  const { key, rest } = match.fits[0] as Fit;
  return rest.length === 0 ? typesKnownAt(key) : [];
}
