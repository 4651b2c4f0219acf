// Where a search starts.

import path from 'node:path';
import type { Context } from '../context/context.js';
import { type Inputs, kindOf } from '../inputs/record.js';

/** The paths to search, which may be none. */
export function pathsOf({ settings, inputs, conditions: { from } }: Context): readonly string[] {
  return from === undefined ? settings.paths : [nearestDirectory(inputs, from)];
}

export function nearestDirectory(inputs: Inputs, given: string): string {
  const parent = path.dirname(given);
  return parent === given || kindOf(inputs, given) === 'directory' ? given : nearestDirectory(inputs, parent);
}
