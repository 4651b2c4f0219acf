// What a parser is given.

import type { Position } from '../base/errors.js';
import type { MergeRules } from '../base/tree.js';
import type { Driver } from './driver.js';

export interface Text {
  readonly file: string;
  /** Decoded, with `\n` for each line end. */
  readonly text: string;
}

/** The files that an include in the text stands for. */
export type Include = (target: string, optional: boolean, from: Position & { file: string }) => Text[];

export interface SourceText extends Text {
  /** The extension that chose the format. */
  readonly format: string;
  readonly driver?: Driver;
  /** How the documents of one file merge. */
  readonly rules?: MergeRules;
  /** A value that would not print as it was written, such as the password `1.10` or `True`, stays text. */
  readonly asWritten?: boolean;
  readonly include?: Include;
  /** Given only when lines are wanted: to be told where each key of each mapping or list in the result was written. */
  readonly mark?: (holder: object, key: string, position: Position) => void;
  /** Given with `mark`: what the first parse gave. A parser may mark that instead of making the data again. */
  readonly data?: unknown;
  /** Given with `mark`: to be told of a key that is written again, and so loses its first value. */
  readonly lose?: (path: string[], position: Position) => void;
}
