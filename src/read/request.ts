// How a file is to be read.

import type { ConfigError } from '../base/errors.js';
import type { Filter } from '../options/types.js';

export type Role = 'rc' | 'main' | 'profile' | 'local';

export interface FileRequest {
  readonly file: string;
  readonly format?: string;
  /** It was named outright, and so may be a pipe. */
  readonly named?: boolean;
  /** Why a search took it. A source or an include has none. */
  readonly role?: Role;
  /** The standard place that it was found in, or that the file which includes it was. */
  readonly place?: { readonly name: 'system' | 'user'; readonly directory: string };
  /** It is a base in an installed package, other than the one that the config itself is in. */
  readonly isDependency?: boolean;
  /** The search took it for config, but it must not run. Reading it throws this. */
  readonly refusal?: ConfigError;
  /** Another user's data file that a climb found, if this is that file, or one that it leads to. No script may run. */
  readonly strangersFile?: string;
  /** Take only this key of the file. */
  readonly pick?: string;
  readonly filter?: Filter;
  /** The key to place it under. With one, even the empty key of an include, the file may hold anything. */
  readonly at?: readonly string[];
  /** It is included at the top level, and so is a whole config like any other. */
  readonly atTop?: boolean;
  /** For an include: the key of the mapping that holds it. */
  readonly within?: readonly string[];
  /** How many parts of `at`, at its end, come from the file's path, and so follow `keyCase`. */
  readonly derived?: number;
}

/** The format of an rc file without an extension. No extension can have this name. */
export const AUTO_OR_YAML = 'auto.yaml';

/** The key of the config under which the file's own top level stands. */
export function keyOfTop(
  { at = [], derived = 0 }: Pick<FileRequest, 'at' | 'derived'>,
  convertKey?: (key: string) => string,
): string[] {
  return at.map((key, index) => (convertKey && index >= at.length - derived ? convertKey(key) : key));
}
