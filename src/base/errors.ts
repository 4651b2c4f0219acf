/** The kinds of `ConfigError`. */
export type ErrorCode =
  | 'OPTION'
  | 'NOT_FOUND'
  | 'UNREADABLE'
  | 'FORMAT'
  | 'ENCODING'
  | 'PARSE'
  | 'LIMIT'
  | 'ENV'
  | 'REFERENCE'
  | 'CYCLE'
  | 'INVALID'
  | 'MISSING_KEY'
  | 'WRITE';

export interface Place {
  file?: string;
  line?: number;
  column?: number;
  key?: string;
}

/** Every failure of confind. The message starts with `file:line:column`, as far as they are known. */
export class ConfigError extends Error {
  /** The kind of failure. Codes are stable; messages are for people. */
  readonly code: ErrorCode;
  /** The absolute path of the file at fault. */
  declare readonly file?: string;
  /** The line in that file, from 1. */
  declare readonly line?: number;
  /** The column in that line, from 1. */
  declare readonly column?: number;
  /** The dotted key at fault. */
  declare readonly key?: string;

  constructor(code: ErrorCode, reason: string, place: Place = {}, options?: { cause?: unknown }) {
    super(place.file === undefined ? reason : `${showPlace(place)}: ${reason}`, options);
    this.code = code;
    for (const field of ['file', 'line', 'column', 'key'] as const) {
      if (place[field] !== undefined) Object.assign(this, { [field]: place[field] });
    }
  }
}
ConfigError.prototype.name = 'ConfigError';

/** A place, or a way to find it: a line takes a second parse, which only a failure is worth. */
export type Where = Place | (() => Place);

export function placeFrom(where: Where): Place {
  return typeof where === 'function' ? where() : where;
}

export function showPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

export function messageOf(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error);
}
