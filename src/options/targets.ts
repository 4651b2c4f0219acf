// The names of formats, and the files that are asked for with one.

import { ConfigError } from '../base/errors.js';
import { bareExtension, type Path, plainPath } from '../base/paths.js';
import { extensions as builtIn } from '../formats/table.js';
import type { Filter, Loader } from './types.js';

/** The `loaders` option, by extension without its dot. */
export type Loaders = ReadonlyMap<string, Loader | string>;

/** A file, glob or directory that was asked for by name. */
export interface Target {
  path: string;
  format?: string;
  at?: readonly string[];
  optional?: boolean;
  filter?: Filter;
}

/** The formats that no extension stands for. */
export const BY_NAME = ['auto', 'text'];

export function knownExtensions(loaders: Loaders): readonly string[] {
  return loaders.size === 0 ? builtIn : [...new Set([...builtIn, ...loaders.keys()])];
}

/** Reads `yaml:/some/path`. One letter before the colon is a drive, not a format. */
export function toTarget(given: Path, format: string | undefined, loaders: Loaders): Target {
  const colon = typeof given === 'string' ? given.indexOf(':') : -1;
  const prefix = colon > 1 ? String(given).slice(0, colon).toLowerCase() : '';
  if (!BY_NAME.includes(prefix) && !knownExtensions(loaders).includes(prefix))
    return { path: plainPath(given), format };
  return { path: plainPath(String(given).slice(colon + 1)), format: prefix };
}

export function checkFormat(format: string, loaders: Loaders): string {
  return oneOf([...knownExtensions(loaders), ...BY_NAME], format, 'format');
}

export function oneOf(known: readonly string[], given: string, what: string): string {
  const extension = bareExtension(given);
  if (known.includes(extension)) return extension;
  throw new ConfigError('OPTION', `unknown ${what} ${given}; use one of ${known.join(', ')}, or add a loader`);
}
