import { MAX_DEPTH, tooDeep } from './limits.js';

/**
 * The index of the `}` that ends the `${` before `start`, or -1. What follows an `operator` may hold references of its
 * own: `${a:-${b}}`.
 */
export function endOfReference(text: string, start: number, operator = /:-/): number {
  const first = text.indexOf('}', start);
  if (first < 0 || !operator.test(text.slice(start, first))) return first;
  let depth = 1;
  for (const { 0: token, index } of text.slice(start).matchAll(/\$\{|\}/g)) {
    depth += token === '}' ? -1 : 1;
    if (depth > MAX_DEPTH) throw tooDeep({});
    if (depth === 0) return start + index;
  }
  return -1;
}
