// A key and a text that are to be stored, read as those of a flag are.

import { ConfigError } from '../../base/errors.js';
import { type Key, type KeyPath, keyPath } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { type Assignment, assignmentsIn, onlyFit } from '../../env/overrides/assignment.js';
import { matchesOver, withVariables } from '../../env/overrides/index.js';
import { pathOfFit } from '../../env/overrides/keys.js';
import type { Match } from '../../env/overrides/matches.js';
import type { Located } from '../../locate/search.js';
import type { Layer } from '../../read/layer.js';
import { readLayers } from '../../read/layers.js';
import { bestTrial, schemaOutput } from './index.js';
import { hasIssueAt } from './issues.js';

export interface Setting {
  readonly path: KeyPath;
  readonly value: unknown;
  /** The schema has an issue at its key, with each reading. */
  readonly isRefused: boolean;
}

/** The key that a flag of this name would set. It need not exist, and may lie inside a value that has no keys. */
export function pathOfSetting(context: Context, { items, directories }: Located, key: Key): KeyPath {
  const alone = withOnlyFlag(context, key, undefined);
  const { matches } = matchesOver(alone, readLayers(context, items), directories, schemaOutput(alone, directories));
  return pathOfFit(onlyFit(matches[0] as Match));
}

/** Its key and value over these layers, whatever the schema says of other keys. */
export function readSetting(
  context: Context,
  written: readonly Layer[],
  { directories }: Located,
  key: Key,
  text: string,
): Setting {
  const alone = withOnlyFlag(context, key, text);
  const trial = alone.settings.schema && bestTrial(alone, written, directories);
  const [{ path, value }] = assignmentsIn(trial?.layers ?? withVariables(alone, written, directories)) as [Assignment];
  return { path, value, isRefused: !!trial && hasIssueAt(trial, path) };
}

/** The setting is the only flag or variable there, and lies above all layers. */
function withOnlyFlag(context: Context, key: Key, value: string | undefined): Context {
  const path = keyPath(key);
  if (path.includes('__proto__')) throw new ConfigError('INVALID', '__proto__ cannot be a key');
  const flags = [{ name: path.join('.'), value, isSetting: true, parts: typeof key === 'string' ? undefined : path }];
  return { ...context, settings: { ...context.settings, flags, envOverrides: undefined, overrides: undefined } };
}
