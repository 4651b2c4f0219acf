// The formats. Each is one file or folder with a `parse`, loaded when a file first needs it. Strict JSON needs only
// JSON.parse, and comes with the core.

import type { Cost } from '../base/memory.js';
import type { Driver } from './driver.js';
import { parseJson } from './json/strict.js';
import type { SourceText, Text } from './source.js';

const lazy = {
  yaml: (): typeof import('./yaml/parse.js') => require('./yaml/parse.js'),
  toml: (): typeof import('./toml/parse.js') => require('./toml/parse.js'),
  conf: (): typeof import('./conf/parse.js') => require('./conf/parse.js'),
  ini: (): typeof import('./ini/parse.js') => require('./ini/parse.js'),
  xml: (): typeof import('./xml/parse.js') => require('./xml/parse.js'),
  perl: (): typeof import('./perl/parse.js') => require('./perl/parse.js'),
  memory: (): typeof import('../base/memory.js') => require('../base/memory.js'),
};

export interface Format {
  readonly extensions: readonly string[];
  /** `parse` gives the data, or undefined if the text holds none. Scripts have none: they need the whole load. */
  readonly load?: () => { parse(source: SourceText): unknown };
  /** Measured, with the frozen copy. */
  readonly cost?: Cost;
  /** The text is code, so its result may change while it stays the same. */
  readonly runs?: true;
  /** The format has no types, so those of its values are guesses. This is its key in `driver`. */
  readonly untyped?: keyof Driver;
  /** `parse` calls `mark`. */
  readonly marks?: true;
  /** `parse` calls `lose`. */
  readonly loses?: true;
  /** One mapping or list may stand in several places. */
  readonly aliases?: true;
  /** `parse` gives ordinary objects and no undefined, so its result needs no copy. */
  readonly isPlain?: true;
}

const FORMATS: readonly Format[] = [
  {
    extensions: ['yaml', 'yml'],
    load: lazy.yaml,
    marks: true,
    aliases: true,
    isPlain: true,
    cost: [/[\n,[{]|: /g, 150],
  },
  {
    extensions: ['json', 'jsn', 'jsonc', 'json5'],
    load: () => ({ parse: parseJson }),
    marks: true,
    loses: true,
    isPlain: true,
    cost: [/[[{]/g, 160],
  },
  { extensions: ['toml'], load: lazy.toml, marks: true, cost: [/[[{]/g, 350] },
  {
    extensions: ['conf', 'cnf'],
    load: lazy.conf,
    untyped: 'conf',
    marks: true,
    loses: true,
    cost: [/<[^/]|^\[/gm, 300],
  },
  { extensions: ['ini'], load: lazy.ini, untyped: 'ini', marks: true, loses: true, cost: [/\[/g, 350] },
  { extensions: ['xml'], load: lazy.xml, untyped: 'xml', cost: [/<[^/]/g, 250] },
  { extensions: ['pl', 'perl'], load: lazy.perl, cost: [/[[{]/g, 200] },
  { extensions: ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts'], runs: true },
];

const BY_EXTENSION = new Map<string, Format>();
for (const format of FORMATS) for (const extension of format.extensions) BY_EXTENSION.set(extension, format);

/** The extensions that confind reads without a custom loader, without dots. */
export const extensions: readonly string[] = Object.freeze([...BY_EXTENSION.keys()]);

export function formatOf(extension: string): Format | undefined {
  return BY_EXTENSION.get(extension);
}

/** For a cost that grows with the values. Nearly every value ends in a comma or a line end. */
export const END_OF_VALUE = /,\n?|\n/g;

/** Whether a parse that takes `factor` times the usual memory can finish. A short text is not worth measuring. */
export function fitsInMemory({ text }: Text, { cost }: Pick<Format, 'cost'>, factor = 1): boolean {
  return !cost || text.length < 1_000_000 || lazy.memory().fits(text, cost, factor);
}
