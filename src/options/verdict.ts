// Running a Standard Schema.

import { ConfigError } from '../base/errors.js';
import { mutableCopy } from '../base/tree.js';
import { type Call, type CallCache, callUser } from '../base/user-code.js';
import type { Issue, Schema, Verdict } from './types.js';

export const THE_SCHEMA = 'the schema';

export function verdictOf(schema: Schema<unknown>, config: unknown, awaited?: CallCache): Verdict<unknown> {
  // Zod, for one, tries again asynchronously when a function of the schema throws.
  const causes = 'either it is asynchronous, or one of its transforms threw';
  const refusal = (): ConfigError =>
    new ConfigError(
      'OPTION',
      `the schema gave a promise: ${causes}; loadAsync() waits for the one, and reports the other`,
    );
  // What it threw may quote any value, in any spelling.
  const failure = (cause: unknown): ConfigError =>
    new ConfigError(
      'INVALID',
      'one of the functions of the schema threw; the cause of this error has its message',
      {},
      { cause },
    );
  const call: Call = { what: THE_SCHEMA, code: 'INVALID', input: config, refusal, failure };
  return callUser(call, () => schema['~standard'].validate(mutableCopy(config)), awaited);
}

export function issuePath({ path = [] }: Issue): string[] {
  return Array.from(path, (part) => String(typeof part === 'object' ? part.key : part));
}
