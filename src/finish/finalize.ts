import { ConfigError } from '../base/errors.js';
import { isMapping } from '../base/tree.js';
import { editedByUser } from '../base/user-code.js';
import type { Context } from '../context/context.js';
import { takenIn } from '../options/gate.js';
import type { Settings } from '../options/settings.js';

export function finalized(
  { settings, conditions, notes }: Context,
  finalize: NonNullable<Settings['finalize']>,
  config: unknown,
): unknown {
  notes.ranCode = true;
  const result = editedByUser({ what: 'finalize', code: 'INVALID', input: config }, finalize, conditions.awaited);
  if (!isMapping(result)) throw new ConfigError('INVALID', 'finalize must return a plain object, or nothing');
  const data = takenIn(result, settings);
  notes.secretSources.push({ data });
  return data;
}
