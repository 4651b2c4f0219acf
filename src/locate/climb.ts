// The climb through parents, for `rc` and for `places: ['parents']`.

import path from 'node:path';
import { upwardFrom } from '../base/paths.js';
import type { Kind } from '../inputs/disk.js';
import { kindOf, listNames } from '../inputs/record.js';
import { homeOfUser, isSameDirectory } from './home.js';
import type { Search } from './search.js';
import { searchAbove } from './trust.js';

interface Climb<T> {
  /** The directory that was asked for. It is trusted, and what lies above it only so far. */
  readonly start: string;
  /** Where to begin, if an earlier climb has got that far. */
  readonly from?: string;
  readonly find: (search: Search, directory: string) => T | undefined;
  readonly isLast: (search: Search, directory: string) => boolean;
}

/** What the nearest directory has. */
export function climb<T>(search: Search, { start, from = start, find, isLast }: Climb<T>): T | undefined {
  for (const directory of upwardFrom(from)) {
    const within = directory === start ? search : searchAbove(search, directory, start);
    const found = within && find(within, directory);
    if (found || isLast(search, directory)) return found;
  }
  return undefined;
}

/** `kindOf` for a name in lower case. If the directory has been listed, one that is absent costs no system call. */
export function kindIn({ inputs }: Search, directory: string, name: string): Kind {
  const isListed = inputs.paths.get(directory)?.entry.names;
  const isNamed = (each: string): boolean => each.length === name.length && each.toLowerCase() === name;
  isNamed.id = name;
  if (isListed && listNames(inputs, directory, isNamed).length === 0) return 'missing';
  return kindOf(inputs, path.join(directory, name));
}

/** Whether it is the root of a repository, or home. */
export function isRootOrHome(search: Search, directory: string): boolean {
  return (
    ['file', 'directory'].includes(kindIn(search, directory, '.git')) ||
    isSameDirectory(search, directory, homeOfUser(search))
  );
}

export function isStopAt(search: Search, directory: string): boolean {
  return isSameDirectory(search, directory, search.settings.rc?.stopAt);
}

/** Whether a climb from `start` has gone past `stopAt` when it comes to this directory. */
export function isPastStopAt(search: Search, start: string, directory: string): boolean {
  if (!search.settings.rc?.stopAt) return false;
  return [...upwardFrom(start)].some((each) => each.length > directory.length && isStopAt(search, each));
}
