import { equal } from '../base/tree.js';
import type { Loaded } from '../inspect/loaded.js';
import { type Mask, maskFor } from '../inspect/masked.js';
import { complain } from './terminal.js';

/** Masks unless told to reveal, and says so the first time that it hides something. */
export function masker(reveal: boolean): (loaded: Loaded) => Mask {
  let told = false;
  return (loaded) => {
    const mask: Mask = reveal ? (value) => value : maskFor(loaded);
    return (value, path) => {
      const masked = mask(value, path);
      if (!told && !equal(masked, value)) {
        complain('secrets are masked; --reveal shows them');
        told = true;
      }
      return masked;
    };
  };
}

/** The dotted key, as it may be shown: to YAML, `{ password:hunter2 }` is a key without a value. */
export function shownKey(hide: Mask, path: readonly string[], value: unknown): string {
  const outer = path.slice(0, -1);
  if (value !== null) return path.join('.');
  return [...outer, ...Object.keys(hide({ [String(path.at(-1))]: null }, outer) as object)].join('.');
}
