// What a parser is given.

import type { Position } from '../base/errors.js';
import type { ListRules } from '../base/tree.js';
import type { Driver } from './driver.js';

export interface Text {
  readonly file: string;
  /** Decoded, with `\n` for each line end. */
  readonly text: string;
}

/** The files that an include in the text stands for. */
export type Include = (target: string, optional: boolean, from: Position & { file: string }) => Text[];

/** Where one key or item is written, as offsets. A key that is written in several places has one for each. */
export interface Span {
  /**
   * A `pair` has its value after it. A `header` opens the section or block that is its value. A key is `implied` by a
   * longer header, and `dotted` if it is a part of the longer key of a pair.
   */
  readonly kind: 'pair' | 'header' | 'implied' | 'dotted';
  readonly start: number;
  /** Of a dotted key, the start of this part. */
  readonly keyStart?: number;
  /** For a header, the end of the header itself. */
  readonly valueStart: number;
  /** That of a section or a block grows while the parser is inside it. */
  end: number;
  /** The included file that has it, in which these offsets count. */
  readonly file?: string;
}

export interface SourceText extends Text {
  /** The extension that chose the format. */
  readonly format: string;
  readonly driver?: Driver;
  /** How the lists in the documents of one file join. */
  readonly lists?: () => ListRules | undefined;
  /** A value that would not print as it was written, such as the password `1.10` or `True`, stays text. */
  readonly asWritten?: boolean;
  readonly include?: Include;
  /** Given only when lines are wanted: to be told where each key of each mapping or list in the result was written. */
  readonly mark?: (holder: object, key: string, position: Position) => void;
  /** Given with `mark`: what the first parse gave. A parser may mark that instead of making the data again. */
  readonly data?: unknown;
  /** Given with `mark` for an edit: to be told the extent of each key too. YAML's is found from its events instead. */
  readonly span?: (holder: object, key: string, span: Span) => void;
  /** Given with `mark`: to be told of a key that is written again, and so loses its first value. */
  readonly lose?: (path: string[], position: Position) => void;
}
