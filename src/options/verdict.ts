// Running a Standard Schema.

import { ConfigError } from '../base/errors.js';
import { mutableCopy } from '../base/tree.js';
import type { AwaitedCalls, Call } from '../base/user-code.js';
import { callUser } from '../base/user-code.js';
import type { Schema, Verdict } from './types.js';

export const THE_SCHEMA = 'the schema';

export function verdictOf(schema: Schema<unknown>, config: unknown, awaited?: AwaitedCalls): Verdict<unknown> {
  // Zod, for one, tries again asynchronously when a function of the schema throws.
  const causes = 'either it is asynchronous, or one of its transforms threw';
  const refusal = (): ConfigError =>
    new ConfigError(
      'OPTION',
      `the schema gave a promise: ${causes}; loadAsync() waits for the one, and reports the other`,
    );
  const call: Call = { what: THE_SCHEMA, code: 'INVALID', input: config, refusal };
  return callUser(call, () => schema['~standard'].validate(mutableCopy(config)), awaited);
}
