// The formats. Each is one module with a `parse`, loaded when a file first needs it.
import type { Place } from '../errors.js';
import type { Driver } from '../options.js';
import { parseJson } from './json.js';

export interface Text {
  readonly file: string;
  /** Decoded, with `\n` for each line end. */
  readonly text: string;
}

export interface Source extends Text {
  /** The extension that chose the format. */
  readonly format: string;
  readonly driver?: Driver;
  /** How the documents of one file merge. */
  readonly appendLists?: boolean;
  /** The files that an include in the text stands for. */
  readonly include: (target: string, optional: boolean, from: Place & { file: string }) => Text[];
  /** Given only when lines are wanted: to be told where each key of each mapping or list in the result was written. */
  readonly mark?: (holder: object, key: string, place: Place) => void;
}

export interface Format {
  readonly extensions: readonly string[];
  /** Gives the data, or undefined if the text holds none. */
  readonly load: () => { parse(source: Source): unknown };
  /** The text is code, so its result may change while it stays the same. */
  readonly runs?: true;
  /** The format has no types, so those of its values are guesses. */
  readonly untyped?: true;
  /** `parse` calls `mark`. */
  readonly marks?: true;
}

const FORMATS: readonly Format[] = [
  { extensions: ['yaml', 'yml'], load: () => require('./yaml.js') },
  { extensions: ['json', 'jsn', 'jsonc', 'json5'], load: () => ({ parse: parseJson }) },
  { extensions: ['toml'], load: () => require('./toml.js') },
  { extensions: ['conf', 'cnf'], load: () => require('./conf.js'), untyped: true, marks: true },
  { extensions: ['ini'], load: () => require('./ini.js'), untyped: true, marks: true },
  { extensions: ['xml'], load: () => require('./xml.js'), untyped: true },
  { extensions: ['pl', 'perl'], load: () => require('./perl.js') },
  { extensions: ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts'], load: () => require('./script.js'), runs: true },
];

/** The extensions that confind reads without a custom loader, without dots. */
export const extensions: readonly string[] = Object.freeze(FORMATS.flatMap((format) => format.extensions));

export function formatOf(extension: string): Format | undefined {
  return FORMATS.find((format) => format.extensions.includes(extension));
}
