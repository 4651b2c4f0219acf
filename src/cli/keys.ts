// Keys as a command line gives them.

import { keyPath, valueAt } from '../base/tree.js';
import type { Loaded } from '../inspect/loaded.js';
import { missingKey } from '../inspect/missing-key.js';

export function lookUp(loaded: Loaded, key: string): { path: string[]; value: unknown } {
  const path = pathIn(loaded.config, key);
  const value = valueAt(loaded.config, path);
  if (value === undefined) throw missingKey(loaded, path);
  return { path, value };
}

/** A command line has no lists, so a key that holds dots itself, such as `eu.example.org`, is found by trying. */
function pathIn(config: unknown, key: string): string[] {
  const search = (value: unknown, parts: string[]): string[] | undefined => {
    if (value === undefined || parts.length === 0) return value === undefined ? undefined : [];
    for (let length = 1; length <= parts.length; length++) {
      const head = parts.slice(0, length).join('.');
      const rest = search(valueAt(value, [head]), parts.slice(length));
      if (rest) return [head, ...rest];
    }
    return undefined;
  };
  return search(config, keyPath(key)) ?? keyPath(key);
}
