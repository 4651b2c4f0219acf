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

export interface Position {
  file?: string;
  line?: number;
  column?: number;
  key?: string;
}

/** Something in a config that is legal but probably a mistake, or that its schema refuses. */
export interface Problem {
  readonly kind: 'missing-file' | 'near-miss' | 'repeated-key' | 'erased' | 'unknown-key' | 'suspect-value' | 'schema';
  /** What is wrong, without the place. It quotes no value. */
  readonly message: string;
  /** The dotted key. */
  readonly key?: string;
  readonly file?: string;
  readonly line?: number;
  /** The environment variable at fault. */
  readonly variable?: string;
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
  /** For `INVALID` from a schema or from `strict`: each thing that is wrong. */
  declare readonly problems?: readonly Problem[];

  constructor(code: ErrorCode, reason: string, position: Position = {}, options?: { cause?: unknown }) {
    super(position.file === undefined ? reason : `${showPosition(position)}: ${reason}`, options);
    this.code = code;
    for (const field of ['file', 'line', 'column', 'key'] as const) {
      if (position[field] !== undefined) Object.assign(this, { [field]: position[field] });
    }
  }
}
ConfigError.prototype.name = 'ConfigError';

/** A door could not be opened. That says nothing about the config, so it is never taken for a refusal, and never kept. */
export class OwnFilesError extends ConfigError {
  constructor(name: string, cause: unknown) {
    const why = `${name}: ${Object(cause).code ?? messageOf(cause)}`;
    const reason = `confind's own files cannot be read (${why}); they were removed, or this process lost the right to read them`;
    super('UNREADABLE', reason, {}, { cause });
  }
}

/** Whether the error is a verdict on the config, or on what was asked. */
export function isRefusal(error: unknown): error is ConfigError {
  return error instanceof ConfigError && !(error instanceof OwnFilesError);
}

/** A position, or a way to find it: a line takes a second parse, which only a failure is worth. */
export type Where = Position | (() => Position);

export function positionFrom(where: Where): Position {
  return typeof where === 'function' ? where() : where;
}

export function showPosition({ file, line, column }: Position): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

export function messageOf(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error);
}

/** Changes the error in place. */
export function reword(error: ConfigError, message: string): ConfigError {
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  return error;
}

/** Adds a line for each likely cause. If they cannot be worked out, the error stands without them. */
export function withHints(error: ConfigError, hints: () => readonly string[]): ConfigError {
  try {
    return reword(error, [error.message, ...new Set(hints())].join('\n  hint: '));
  } catch (failure) {
    if (failure instanceof ConfigError) return error;
    throw failure;
  }
}

/** Gives a refusal instead of throwing it. */
export function outcomeOf<T>(action: () => T): T | ConfigError {
  try {
    return action();
  } catch (error) {
    if (isRefusal(error)) return error;
    throw error;
  }
}

/** For a trial: undefined in place of a refusal. */
export function unlessRefused<T>(action: () => T): T | undefined {
  const outcome = outcomeOf(action);
  return outcome instanceof ConfigError ? undefined : outcome;
}
