import type { Source } from './table.js';

/** An integer long enough for JSON.parse to round it. A match inside a string only costs time. */
const LONG_INTEGER = /(?:^|[\s:,[])-?\d{16}/;

export function parseJson(source: Source): unknown {
  if (!source.mark && !LONG_INTEGER.test(source.text)) {
    try {
      return JSON.parse(source.text);
    } catch {
      // Not strict JSON. The other parser reads it, or says where it is broken without quoting it.
    }
  }
  return (require('./json5.js') as typeof import('./json5.js')).parse(source);
}
