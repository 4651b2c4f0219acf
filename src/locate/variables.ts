// The variables that steer the search.

import { ConfigError } from '../base/errors.js';
import type { Context } from '../context/context.js';
import { realVariable, variableOf } from '../context/variables.js';
import { isProfileName } from '../options/finder-rules.js';

export interface Variable {
  readonly name: string;
  readonly value: string;
}

/** `$<NAME>_<suffix>`, under the first prefix that has it. Empty counts as unset. */
export function configVariable(context: Context, suffix: string, read = variableOf): Variable | undefined {
  for (const prefix of context.settings.prefixes) {
    const name = `${prefix}_${suffix}`;
    const value = read(context, name);
    if (value) return { name, value };
  }
  return undefined;
}

/** Only the real environment chooses them, because they decide which .env files are read. */
export function profilesOf(context: Context): readonly string[] {
  const { profile } = context.settings;
  if (!profile) return [];
  const chosen = configVariable(context, 'CONFIG_PROFILE', realVariable);
  if (!chosen && profile !== true) return [profile].flat();
  const names = chosen
    ? chosen.value
        .split(',')
        .map((name) => name.trim())
        .filter(Boolean)
    : [realVariable(context, 'NODE_ENV') || 'development'];
  if (names.every(isProfileName)) return names;
  throw new ConfigError('ENV', `$${chosen?.name ?? 'NODE_ENV'} must hold names of profiles, and no path`);
}
