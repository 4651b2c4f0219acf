// The mapping that minimist, yargs and cac make of dotted flags. A program may as well have written it, with keys and
// texts that it means exactly, so less is changed in it than in the name and the text of a flag.

import { MAX_DEPTH } from '../../base/limits.js';
import { namesThis, type Patterns, patternsAt } from '../../base/patterns.js';
import { isMapping, valueAt } from '../../base/tree.js';
import { keysNamed } from './flags.js';
import { type KnownKey, keyInside, topKey } from './keys.js';
import { typedValue, typesKnownAt } from './typing.js';

/** The value of the flag for `key`, with the spellings and the types of the layers and the JSON Schema. */
export function fittedTo({ layers, schema, path }: KnownKey, given: unknown, opaque: Patterns): unknown {
  const fitted = (key: KnownKey, value: unknown): unknown => {
    if (key.path.length > MAX_DEPTH || namesThis(patternsAt(opaque, key.path))) return value;
    if (typeof value === 'string') return typedText(key, value);
    if (!isMapping(value) || (!key.layers && key.schema.forms.length === 0)) return value;
    const entries = Object.entries(value).flatMap(([name, item]) => {
      const found = keyFor(key, name);
      // yargs gives `max-idle` and `maxIdle`. The one that is spelt like the key counts.
      const isTwin = found !== name && valueAt(value, [found]) !== undefined;
      return isTwin || item === undefined ? [] : [[found, fitted(keyInside(key, found), item)]];
    });
    return Object.fromEntries(entries);
  };
  return fitted({ ...topKey({ layers, schema, hint: undefined }), path }, given);
}

/** `HTTP_PROXY` and `http_proxy` may well be two keys. */
function keyFor(holder: KnownKey, name: string): string {
  const [only, rival] = keysNamed(holder, name).filter(
    (key) => key === name || key.toLowerCase() !== name.toLowerCase(),
  );
  return only !== undefined && rival === undefined ? only : name;
}

function typedText(key: KnownKey, text: string): unknown {
  const typed = typedValue(text, key, {});
  const value = 'value' in typed ? typed.value : text;
  const lower = key.layers?.type();
  const types = lower === 'guessed boolean' ? ['boolean'] : lower === 'string' ? [] : typesKnownAt(key);
  const isPlain = typeof value === 'boolean' || (typeof value === 'number' && String(value) === text);
  return isPlain && types.includes(typeof value) ? value : text;
}
