// How a file is to be read.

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
  /** Take only this key of the file. */
  readonly pick?: string;
  readonly filter?: Filter;
  /** The key to place it under. With one, even the empty key of an include, the file may hold anything. */
  readonly at?: readonly string[];
  /** It is included at the top level, and so is a whole config like any other. */
  readonly atTop?: boolean;
  /** How many parts of `at`, at its end, come from the file's path, and so follow `keyCase`. */
  readonly derived?: number;
}
