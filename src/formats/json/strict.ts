import type { SourceText } from '../source.js';

const lazy = {
  json: (): typeof import('./parse.js') => require('./parse.js'),
};

/** One that JSON.parse would round. The first test is the quick one, and a match inside a string only costs time. */
function mayHoldLongInteger(text: string): boolean {
  return /\d{16}/.test(text) && /(?:^|[\s:,[])-?\d{16}/.test(text);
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
