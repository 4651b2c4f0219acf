// What a parser is given.
import type { Place } from '../base/errors.js';
import type { Driver } from './driver.js';

export interface Text {
  readonly file: string;
  /** Decoded, with `\n` for each line end. */
  readonly text: string;
}

/** The files that an include in the text stands for. */
export type Include = (target: string, optional: boolean, from: Place & { file: string }) => Text[];

export interface SourceText extends Text {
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
