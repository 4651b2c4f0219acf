import { ConfigError } from '../base/errors.js';
import { isMapping } from '../base/tree.js';
import type { AwaitedCalls } from '../base/user-code.js';
import { editedByUser } from '../base/user-code.js';
import type { Settings } from '../options/settings.js';

export function finalized(
  finalize: NonNullable<Settings['finalize']>,
  config: unknown,
  awaited?: AwaitedCalls,
): unknown {
  const result = editedByUser({ what: 'finalize', code: 'INVALID', input: config }, finalize, awaited);
  if (!isMapping(result)) throw new ConfigError('INVALID', 'finalize must return a plain object, or nothing');
  return result;
}
