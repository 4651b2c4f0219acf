// The formats. Each is one module with a `parse`, loaded when a file first needs it. JSON and YAML are so common
// that their few lines come with the core; their packages still load on first use.
import type { Place } from '../base/errors.js';
import type { Driver } from '../options/types.js';
import { parseJson } from './json/strict.js';
import { parseYaml } from './yaml/parse.js';

export interface Text {
  readonly file: string;
  /** Decoded, with `\n` for each line end. */
  readonly text: string;
}

/** The files that an include in the text stands for. */
export type Include = (target: string, optional: boolean, from: Place & { file: string }) => Text[];

export interface Source extends Text {
  /** The extension that chose the format. */
  readonly format: string;
  readonly driver?: Driver;
  /** How the documents of one file merge. */
  readonly appendLists?: boolean;
  /** YAML numbers that would not print as written, such as the password `1.10`, stay text. */
  readonly exactNumbers?: boolean;
  readonly include?: Include;
  /** Given only when lines are wanted: to be told where each key of each mapping or list in the result was written. */
  readonly mark?: (holder: object, key: string, place: Place) => void;
}

export interface Format {
  readonly extensions: readonly string[];
  /** Gives the data, or undefined if the text holds none. */
  readonly load: () => { parse(source: Source): unknown };
  /** The text is code, so its result may change while it stays the same. */
  readonly runs?: true;
  /** The format has no types, so those of its values are guesses. This is its key in `driver`. */
  readonly untyped?: keyof Driver;
  /** `parse` calls `mark`. */
  readonly marks?: true;
}

const FORMATS: readonly Format[] = [
  { extensions: ['yaml', 'yml'], load: () => ({ parse: parseYaml }), marks: true },
  { extensions: ['json', 'jsn', 'jsonc', 'json5'], load: () => ({ parse: parseJson }), marks: true },
  { extensions: ['toml'], load: () => require('./toml.js') },
  { extensions: ['conf', 'cnf'], load: () => require('./conf/parse.js'), untyped: 'conf', marks: true },
  { extensions: ['ini'], load: () => require('./ini.js'), untyped: 'ini', marks: true },
  { extensions: ['xml'], load: () => require('./xml/parse.js'), untyped: 'xml' },
  { extensions: ['pl', 'perl'], load: () => require('./perl/parse.js') },
  { extensions: ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts'], load: () => require('./script.js'), runs: true },
];

/** The extensions that confind reads without a custom loader, without dots. */
export const extensions: readonly string[] = Object.freeze(FORMATS.flatMap((format) => format.extensions));

export function formatOf(extension: string): Format | undefined {
  return FORMATS.find((format) => format.extensions.includes(extension));
}
