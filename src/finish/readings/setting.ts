// A key and a text that are to be stored, read as those of a flag are.

import { ConfigError } from '../../base/errors.js';
import type { Context } from '../../context/context.js';
import { type Assignment, assignmentsIn, onlyFit } from '../../env/overrides/assignment.js';
import { matchesOver, withVariables } from '../../env/overrides/index.js';
import { pathOfFit } from '../../env/overrides/keys.js';
import type { Match } from '../../env/overrides/matches.js';
import type { Located } from '../../locate/search.js';
import { readLayers } from '../../read/layers.js';
import { bestTrial, schemaOutput } from './index.js';

/** The key that a flag of this name would set. It need not exist, and may lie inside a value that has no keys. */
export function pathOfSetting(context: Context, { items, directories }: Located, name: string): readonly string[] {
  const alone = withOnlyFlag(context, name, undefined);
  const { matches } = matchesOver(alone, readLayers(context, items), directories, schemaOutput(alone, directories));
  return pathOfFit(onlyFit(matches[0] as Match));
}

/** Its key and value, whatever the schema says of other keys. */
export function readSetting(context: Context, { items, directories }: Located, name: string, text: string): Assignment {
  const alone = withOnlyFlag(context, name, text);
  const written = readLayers(context, items);
  const layers = alone.settings.schema
    ? bestTrial(alone, written, directories).layers
    : withVariables(alone, written, directories);
  return assignmentsIn(layers)[0] as Assignment;
}

/** The setting is the only flag or variable there, and lies above all layers. */
function withOnlyFlag(context: Context, name: string, value: string | undefined): Context {
  if (name.split('.').includes('__proto__')) throw new ConfigError('INVALID', '__proto__ cannot be a key');
  const flags = [{ name, value, isSetting: true }];
  return { ...context, settings: { ...context.settings, flags, envOverrides: undefined, overrides: undefined } };
}
