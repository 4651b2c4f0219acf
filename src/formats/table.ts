// The formats. Each is one file or folder with a `parse`, loaded when a file first needs it. Strict JSON needs only
// JSON.parse, and comes with the core.

import { lazy } from '../lazy.js';
import type { Driver } from './driver.js';
import { parseJson } from './json/strict.js';
import type { SourceText } from './source.js';

export interface Format {
  readonly extensions: readonly string[];
  /** Gives the data, or undefined if the text holds none. */
  readonly load: () => { parse(source: SourceText): unknown };
  /** The text is code, so its result may change while it stays the same. */
  readonly runs?: true;
  /** The format has no types, so those of its values are guesses. This is its key in `driver`. */
  readonly untyped?: keyof Driver;
  /** `parse` calls `mark`. */
  readonly marks?: true;
}

const FORMATS: readonly Format[] = [
  { extensions: ['yaml', 'yml'], load: lazy.yaml, marks: true },
  { extensions: ['json', 'jsn', 'jsonc', 'json5'], load: () => ({ parse: parseJson }), marks: true },
  { extensions: ['toml'], load: lazy.toml },
  { extensions: ['conf', 'cnf'], load: lazy.conf, untyped: 'conf', marks: true },
  { extensions: ['ini'], load: lazy.ini, untyped: 'ini', marks: true },
  { extensions: ['xml'], load: lazy.xml, untyped: 'xml' },
  { extensions: ['pl', 'perl'], load: lazy.perl },
  { extensions: ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts'], load: lazy.script, runs: true },
];

/** The extensions that confind reads without a custom loader, without dots. */
export const extensions: readonly string[] = Object.freeze(FORMATS.flatMap((format) => format.extensions));

export function formatOf(extension: string): Format | undefined {
  return FORMATS.find((format) => format.extensions.includes(extension));
}
