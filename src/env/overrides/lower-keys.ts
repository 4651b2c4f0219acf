// The keys that the variables and flags so far have set, as hints for the next flag. Merging them all for each flag would
// cost the square of their number, so a flag gets only those whose letters its name begins with.

import { isMapping, type KeyPath, merge, nestUnder } from '../../base/tree.js';
import { type KnownKey, lettersOf } from './keys.js';

export interface LowerKeys {
  add(data: unknown): void;
  topFor(name: string): KnownKey;
}

/** `topWith` gives the keys of the config, with these as hints. */
export function createLowerKeys(topWith: (hint: unknown) => KnownKey): LowerKeys {
  /** By the letters of a path, and then by that path: data that has this one key. */
  const byLetters = new Map<string, Map<string, unknown>>();
  const tops = new Map<string, KnownKey>();

  function add(value: unknown, path: KeyPath = []): void {
    if (path.length > 0) {
      const letters = lettersOf(path.join(''));
      const spellings = byLetters.get(letters) ?? new Map<string, unknown>();
      byLetters.set(letters, spellings.set(JSON.stringify(path), nestUnder(path, isMapping(value) ? {} : value)));
    }
    if (isMapping(value)) for (const key of Object.keys(value)) add(value[key], [...path, key]);
  }

  function topFor(name: string): KnownKey {
    const starts = name.split('.').map((_, index, parts) => lettersOf(parts.slice(0, index + 1).join('')));
    // An outer key comes last: if it has been set to a scalar since, the keys inside it are gone.
    const hint = merge([{}, ...starts.toReversed().flatMap((start) => [...(byLetters.get(start)?.values() ?? [])])]);
    const id = JSON.stringify(hint);
    const top = tops.get(id) ?? topWith(hint);
    tops.set(id, top);
    return top;
  }

  return { add, topFor };
}
