// Calling the caller's own functions.

import { ConfigError, type ErrorCode, messageOf, placeFrom, type Where } from './errors.js';
import { mutableCopy } from './tree.js';

// biome-ignore lint/suspicious/noExplicitAny: the caller knows the shape of its files, and should not need casts
export type Editable = Record<string, any>;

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

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

export function refusePromise<T>(value: T, code: ErrorCode, what: string, where: Where): T {
  if (!isPromise(value)) return value;
  // Nobody will await it, and its rejection would end the process.
  Promise.resolve(value).catch(() => {});
  throw new ConfigError(
    code,
    `${what} gave a promise; loading is synchronous, so give the value itself`,
    placeFrom(where),
  );
}

/** Hands `edit` a mutable copy, which it may change or replace. */
export function editedByUser(
  code: ErrorCode,
  what: string,
  where: Where,
  data: unknown,
  edit: (copy: Editable) => unknown,
): unknown {
  const copy = mutableCopy(data) as Editable;
  return callUser(code, what, where, () => edit(copy)) ?? copy;
}

/** A value that is there now, or a promise of it. */
export type Later<T> = T | PromiseLike<T>;

/** Goes on at once if it can, so that the same steps serve a caller that cannot wait. */
export function after<T, Next>(value: Later<T>, next: (value: T) => Later<Next>): Later<Next> {
  return isPromise(value) ? (value as PromiseLike<T>).then(next) : next(value as T);
}
