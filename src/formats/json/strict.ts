import type { SourceText } from '../source.js';

const lazy = {
  json: (): typeof import('./parse.js') => require('./parse.js'),
};

/** Written out, it lets V8 skip ahead, which `\d{16}` does not. */
const SIXTEEN_DIGITS = /\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d/;

/** One that JSON.parse would round. The first test is the quick one, and a match inside a string only costs time. */
function mayHoldLongInteger(text: string): boolean {
  return SIXTEEN_DIGITS.test(text) && /(?:^|[\s:,[])-?\d{16}/.test(text);
}

export function parseJson(source: SourceText): unknown {
  if (!source.mark && !mayHoldLongInteger(source.text)) {
    try {
      return JSON.parse(source.text);
    } catch {
      // Not strict JSON. The other parser reads it, or says where it is broken without quoting it.
    }
  }
  return lazy.json().parse(source);
}
