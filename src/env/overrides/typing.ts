// A variable's text takes the type of the value that it replaces, or else one that the schema allows.

import { unlessRefused } from '../../base/errors.js';
import { INHERIT, isMapping, UNSET } from '../../base/tree.js';
import { parseJson } from '../../formats/json/strict.js';
import { exactInteger, guessType } from '../../formats/scalars.js';
import { allows, describedAt, describedTypes, hasOnlyChoices } from './json-schema.js';
import type { Clues } from './keys.js';
import { isCertain, type ValueType } from './outline.js';

export type Typed = { value: unknown } | { needs: string };

interface Manner {
  readonly markers?: boolean;
  /** Nothing is gained by guessing the type of a secret file's text. */
  readonly keepsText?: boolean;
  /** The text stood between commas, and so is no list of that kind itself. */
  readonly isItem?: boolean;
}

/** The order in which a schema's other types are tried. `1` and `a` stay text, where text will do. */
const OTHER_TYPES: readonly ValueType[] = ['number', 'mapping', 'string', 'boolean', 'list'];

/** Where only the schema knows the type, a misfit stays text: the schema reports it, with its other problems. */
export function typedValue(text: string, clues: Clues, manner: Manner): Typed {
  const typed = firstAllowed(text, clues, manner);
  return 'needs' in typed && !isCertain(clues.layers?.type() ?? 'none') ? { value: text } : typed;
}

/** The list of a flag. Each text in it is typed as an item is, and any other item stays. */
export function typedItems(items: readonly unknown[], clues: Clues, { markers }: Manner): Typed {
  const value: unknown[] = [];
  for (const [index, item] of items.entries()) {
    const stays = typeof item !== 'string' || (markers && item === INHERIT);
    const typed = stays ? { value: item } : typedValue(item, cluesOfItem(clues, index), { markers, isItem: true });
    if ('needs' in typed) return { needs: `a list of items that are each ${typed.needs}` };
    value.push(typed.value);
  }
  return { value };
}

function cluesOfItem({ layers, schema, hint }: Clues, index: number): Clues {
  return { layers: layers?.at('0'), schema: describedAt(schema, String(index)), hint: hint?.at('0') };
}

/** Docker Compose passes on a variable that is not set as an empty one, which is then no value for most types. */
export function emptyIsUnset({ layers, schema, hint }: Clues): boolean {
  if (hasOnlyChoices(schema) && !allows(schema, '')) return true;
  const declared = describedTypes(schema);
  const types = [(layers ?? hint)?.type(), ...declared];
  // One of a list of choices, such as 'auto', is no free text.
  return (
    !(declared.includes('string') && allows(schema, '')) &&
    types.some((type) => type === 'number' || type === 'boolean' || type === 'mapping')
  );
}

/** The types that a layer and the JSON Schema give the key. */
export function typesKnownAt({ layers, schema }: Clues): ValueType[] {
  return [...new Set([layers?.type() ?? 'none', ...describedTypes(schema)])].filter(isCertain);
}

function firstAllowed(text: string, clues: Clues, manner: Manner): Typed {
  const { layers, schema, hint } = clues;
  const word = text.trim();
  if (manner.markers && word === UNSET) return { value: word };
  const declared = describedTypes(schema);
  const lower = layers?.type() ?? 'none';
  const usual = isCertain(lower) || declared.length !== 1 ? lower : (declared[0] as ValueType);
  const types: ValueType[] = [usual, ...OTHER_TYPES.filter((type) => type !== usual && declared.includes(type))];
  if (usual === 'none' && hint) types.unshift(hint.type());
  if (declared.length > 1 && declared.includes('boolean') && /^(?:true|false)$/i.test(word)) types.unshift('boolean');

  const attempts = types.map((type) => convert(type, text, clues, manner));
  const allowed = attempts.find((attempt) => 'value' in attempt && allows(schema, attempt.value));
  if (allowed) return allowed;
  return declared.includes('string') ? { value: text } : (attempts[types.indexOf(usual)] as Typed);
}

function convert(type: ValueType, text: string, clues: Clues, manner: Manner): Typed {
  const word = text.trim();
  switch (type) {
    case 'string':
      return { value: text };
    case 'number':
      if (/^[-+]?\d+$/.test(word)) return { value: exactInteger(word) };
      return word !== '' && Number.isFinite(Number(word)) ? { value: Number(word) } : { needs: 'a number' };
    case 'boolean':
    case 'guessed boolean':
      if (/^(?:true|1|yes|on)$/i.test(word)) return { value: true };
      if (/^(?:false|0|no|off)$/i.test(word)) return { value: false };
      return type === 'boolean' ? { needs: 'true/false, 1/0, yes/no or on/off' } : { value: guessType(text) };
    case 'mapping':
      return json(word, isMapping, 'a JSON object');
    case 'list':
      if (word.startsWith('[') || manner.isItem) return json(word, Array.isArray, 'a JSON list');
      return commaList(word, clues, manner);
    default:
      return { value: manner.keepsText ? text : guessType(text) };
  }
}

function commaList(text: string, clues: Clues, { markers }: Manner): Typed {
  const value: unknown[] = [];
  for (const [index, written] of (text === '' ? [] : itemsOf(text)).entries()) {
    const word = written.trim();
    const item = cluesOfItem(clues, index);
    const types = describedTypes(item.schema);
    const isNested = (type?: ValueType): boolean => type === 'mapping' || type === 'list';
    if (types.length > 0 ? types.every(isNested) : isNested(item.layers?.type())) return { needs: 'a JSON list' };
    const typed = markers && word === INHERIT ? { value: word } : firstAllowed(word, item, { markers, isItem: true });
    if ('needs' in typed) return { needs: `a JSON list, or items between commas that are each ${typed.needs}` };
    value.push(typed.value);
  }
  return { value };
}

/** What stands between the commas. One inside braces or a macro belongs to its item, as in `*.{js,ts}` or `__ENV(A,1)__`. */
export function itemsOf(text: string): string[] {
  const commas: number[] = [];
  const commasBeforeBrace: number[] = [];
  for (const { 0: sign, index } of text.matchAll(/[{},]|__[A-Za-z]\w{0,40}\(|\)__/g)) {
    if (sign === ',') commas.push(index);
    else if (sign === '{' || sign.endsWith('(')) commasBeforeBrace.push(commas.length);
    else commas.length = commasBeforeBrace.pop() ?? commas.length;
  }
  return [...commas, text.length].map((end, index) => text.slice((commas[index - 1] ?? -1) + 1, end));
}

function json(text: string, fits: (value: unknown) => boolean, needs: string): Typed {
  const value = unlessRefused(() => parseJson({ file: '', text, format: 'json' }));
  return fits(value) ? { value } : { needs };
}
