// The variables that steer the search.

import { ConfigError } from '../base/errors.js';
import type { Context } from '../context/context.js';
import { realVariable, useVariable, variableNamed } from '../context/variables.js';
import { isProfileName } from '../options/finder-rules.js';

export interface ConfigVariable {
  readonly name: string;
  readonly value: string;
}

/** `$<NAME>_<suffix>`: that of the highest tier, and there under the first prefix that has it. Empty counts as unset. */
export function configVariable(context: Context, suffix: string, find = variableNamed): ConfigVariable | undefined {
  const variables = context.settings.prefixes.flatMap((prefix) => find(context, `${prefix}_${suffix}`) ?? []);
  for (const variable of variables.sort((a, b) => b.tier - a.tier)) {
    const value = useVariable(context, variable);
    if (value) return { name: variable.name, value };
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
    : [realVariable(context, 'NODE_ENV')?.written.trim() || 'development'];
  if (names.every(isProfileName)) return names;
  throw new ConfigError('ENV', `$${chosen?.name ?? 'NODE_ENV'} must hold names of profiles, and no path`);
}
