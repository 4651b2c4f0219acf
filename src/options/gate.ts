// How data comes in from the caller's code and files, and goes out again.

import type { Patterns } from '../base/patterns.js';
import { frozenCopy } from '../base/tree.js';

const lazy = {
  opaque: (): typeof import('../base/opaque.js') => require('../base/opaque.js'),
};

interface Rules {
  readonly opaque: Patterns;
  readonly markers?: boolean;
}

/** A whole config, as the stages take it. */
export function takenIn(data: unknown, { opaque: patterns, markers }: Rules): unknown {
  return frozenCopy(patterns.length === 0 ? data : lazy.opaque().seal(data, { patterns, markers }));
}

/** Any part of a config, as the caller gets it. */
export function givenOut(data: unknown, { opaque }: Rules): unknown {
  return opaque.length === 0 ? data : lazy.opaque().unseal(data);
}
