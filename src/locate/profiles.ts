import { ConfigError } from '../base/errors.js';
import type { Context } from '../context/context.js';
import { realVariable } from '../context/variables.js';
import { isProfileName } from '../options/finder-rules.js';
import { configVariable } from './variables.js';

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
