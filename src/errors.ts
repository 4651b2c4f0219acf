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

/** Runs one of the caller's own functions, so that its failure is a ConfigError too. */
export function callUser<T>(code: ErrorCode, what: string, where: Where, action: () => T): T {
  let result: T;
  try {
    result = action();
  } catch (cause) {
    if (cause instanceof ConfigError) throw cause;
    throw new ConfigError(code, `${what} failed: ${messageOf(cause)}`, placeFrom(where), { cause });
  }
  return refusePromise(result, code, what, where);
}

export function refusePromise<T>(value: T, code: ErrorCode, what: string, where: Where): T {
  if (typeof (value as PromiseLike<unknown> | undefined)?.then !== 'function') return value;
  // Nobody will await it, and its rejection would end the process.
  Promise.resolve(value).catch(() => {});
  throw new ConfigError(
    code,
    `${what} gave a promise; loading is synchronous, so give the value itself`,
    placeFrom(where),
  );
}
