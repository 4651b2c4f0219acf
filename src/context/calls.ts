import { type Call, callUser, type MaybePromise } from '../base/user-code.js';
import type { Context } from './context.js';

/** Calls the code that makes a file's data: a script or a loader. The finders of `at` share its result, if it `mayShare`. */
export function callForFile<T>(
  { conditions: { awaited, once } }: Context,
  call: Call,
  action: () => MaybePromise<T>,
  mayShare?: () => boolean,
): T {
  const sharing = { canWait: !!awaited, keepsThrow: true, mayShare };
  return callUser(call, once ? () => once(`${call.what} ${call.key}`, action, sharing) : action, awaited);
}
