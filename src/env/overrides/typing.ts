// Environment overrides: a variable's text takes the type of the value that it replaces.

import { ConfigError } from '../../base/errors.js';
import { INHERIT, isMapping, UNSET } from '../../base/tree.js';
import { parseJson } from '../../formats/json/strict.js';
import { exactInteger, guessType } from '../../formats/scalars.js';

export type Model =
  | { readonly type: 'string' | 'number' | 'boolean' | 'mapping' | 'guessed' | 'guessed boolean' | 'none' }
  | { readonly type: 'list'; readonly item: Model };

type Typed = { value: unknown } | { needs: string };

/** Whether the layers leave the type open, so that a schema knows better. */
export function isUnsure(model: Model): boolean {
  return model.type === 'list' ? model.item.type === 'none' : model.type === 'none' || model.type.startsWith('guessed');
}

export function typeLike(model: Model, text: string, markers: boolean): Typed {
  const word = text.trim();
  if (markers && word === UNSET) return { value: word };
  switch (model.type) {
    case 'string':
      return { value: text };
    case 'number':
      if (/^[-+]?\d+$/.test(word)) return { value: exactInteger(word) };
      return word !== '' && Number.isFinite(Number(word)) ? { value: Number(word) } : { needs: 'a number' };
    case 'boolean':
    case 'guessed boolean':
      if (/^(?:true|1|yes|on)$/i.test(word)) return { value: true };
      if (/^(?:false|0|no|off)$/i.test(word)) return { value: false };
      return model.type === 'boolean' ? { needs: 'true/false, 1/0, yes/no or on/off' } : { value: guessType(text) };
    case 'mapping':
      return json(word, isMapping, 'a JSON object');
    case 'list':
      return word.startsWith('[') ? json(word, Array.isArray, 'a JSON list') : commaList(model.item, word, markers);
    default:
      return { value: guessType(text) };
  }
}

function commaList(item: Model, text: string, markers: boolean): Typed {
  if (text === '') return { value: [] };
  if (item.type === 'mapping' || item.type === 'list') return { needs: 'a JSON list' };
  const value: unknown[] = [];
  for (const word of text.split(',')) {
    const typed = markers && word.trim() === INHERIT ? { value: INHERIT } : typeLike(item, word.trim(), markers);
    if ('needs' in typed) return { needs: `a JSON list, or items between commas that are each ${typed.needs}` };
    value.push(typed.value);
  }
  return { value };
}

function json(text: string, fits: (value: unknown) => boolean, needs: string): Typed {
  try {
    const value = parseJson({ file: '', text, format: 'json' });
    return fits(value) ? { value } : { needs };
  } catch (error) {
    if (error instanceof ConfigError) return { needs };
    throw error;
  }
}
