// Calling the caller's own functions, which may fail or give a promise.
import { ConfigError, type ErrorCode, messageOf, positionFrom, type Where } from './errors.js';
import { mutableCopy } from './tree.js';

// biome-ignore lint/suspicious/noExplicitAny: the caller knows the shape of its files, and should not need casts
export type Editable = Record<string, any>;

/** A value that is there now, or a promise of it. */
export type MaybePromise<T> = T | PromiseLike<T>;

/** One call of a function of the caller's. */
export interface Call {
  /** How messages name it: `the filter`. */
  readonly what: string;
  readonly code: ErrorCode;
  readonly where?: Where;
  /** With `what`, it tells this call from others in the same load. */
  readonly key?: string;
  /** What the function is given. A result is kept for as long as this stays the same. */
  readonly input?: unknown;
  readonly isSame?: (earlierInput: unknown) => boolean;
  /** Replaces the usual error for a throw or a rejection. */
  readonly failure?: (cause: unknown) => ConfigError;
  /** Replaces the usual error for a promise that nobody can wait for. */
  readonly refusal?: () => ConfigError;
}

/** The results of the calls in one asynchronous load. */
export interface CallCache {
  /** The result, if it is known. Otherwise it stops the pass, which is run again once it is. */
  resultOf<T>(call: Call, action: () => MaybePromise<T>): T;
  startPass(): void;
  hasWaitedFor(what: string): boolean;
}

/** Runs the function, so that its failure is a ConfigError too. Without `awaited`, a promise is refused. */
export function callUser<T>(call: Call, action: () => MaybePromise<T>, awaited?: CallCache): T {
  if (awaited) return awaited.resultOf(call, () => startCall(call, action));
  const result = startCall(call, action);
  if (!isPromise(result)) return result;
  // Nobody will await it, and its rejection would end the process.
  result.then(undefined, () => {});
  const reason = `${call.what} gave a promise; wait for it with a finder's loadAsync(), or give the value itself`;
  throw call.refusal?.() ?? new ConfigError(call.code, reason, positionFrom(call.where ?? {}));
}

export function startCall<T>(
  { what, code, where = {}, failure }: Call,
  action: () => MaybePromise<T>,
): MaybePromise<T> {
  const fail = (cause: unknown): never => {
    if (failure) throw failure(cause);
    throw cause instanceof ConfigError
      ? cause
      : new ConfigError(code, `${what} failed: ${messageOf(cause)}`, positionFrom(where), { cause });
  };
  try {
    const result = action();
    return isPromise(result) ? Promise.resolve(result).catch(fail) : result;
  } catch (cause) {
    return fail(cause);
  }
}

/** Hands `edit` a mutable copy of the call's input, which it may change or replace. */
export function editedByUser(call: Call, edit: (copy: Editable) => unknown, awaited?: CallCache): unknown {
  const action = (): unknown => {
    const copy = mutableCopy(call.input) as Editable;
    return after(edit(copy), (result) => result ?? copy);
  };
  return callUser(call, action, awaited);
}

/** `throw` as an expression, for a failure that is kept and given again. */
export function raise(error: unknown): never {
  throw error;
}

export function isPromise<T>(value: MaybePromise<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === 'function';
}

/** Goes on at once if it can, so that the same steps serve a caller that cannot wait. */
export function after<T, Next>(value: MaybePromise<T>, next: (value: T) => MaybePromise<Next>): MaybePromise<Next> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

/** `finally`, for an action that may give a promise. */
export function finishing<T>(action: () => MaybePromise<T>, finish: () => void): MaybePromise<T> {
  try {
    const result = action();
    return isPromise(result) ? Promise.resolve(result).finally(finish) : result;
  } finally {
    finish();
  }
}
