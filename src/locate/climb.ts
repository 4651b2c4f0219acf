// The climb through parents, for `rc` and for `places: ['parents']`.

import path from 'node:path';
import { upwardFrom } from '../base/paths.js';
import type { Kind } from '../inputs/disk.js';
import { kindOf, listNames, statsOf } from '../inputs/record.js';
import { isHome } from './home.js';
import type { Search } from './search.js';

interface Climb<T> {
  /** The directory that was asked for. It is trusted, and what lies above it only so far. */
  readonly start: string;
  /** Where to begin, if an earlier climb has got that far. */
  readonly from?: string;
  readonly find: (search: Search, directory: string) => T | undefined;
  readonly isLast: (search: Search, directory: string) => boolean;
}

const OPEN_TO_ALL = 0o002;
const STICKY = 0o1000;

/** What the nearest directory has. */
export function climb<T>(search: Search, { start, from = start, find, isLast }: Climb<T>): T | undefined {
  const above = { ...search, isStrangers: (file: string) => belongsToStranger(search, file, start) };
  for (const directory of upwardFrom(from)) {
    const isTrusted = directory === start || isSafe(search, directory, start);
    const found = isTrusted ? find(directory === start ? search : above, directory) : undefined;
    if (found || isLast(search, directory)) return found;
  }
  return undefined;
}

/**
 * Anyone could have put a file into a directory such as /tmp. But on WSL's mounts, and in some checkouts for CI, every
 * directory is open, and none is sticky. On Windows the mode does not tell.
 */
function isSafe({ inputs, judgedByStart }: Search, directory: string, start: string): boolean {
  if (kindOf(inputs, directory) !== 'directory') return false;
  const has = (each: string, bit: number): boolean => (Number(statsOf(inputs, each)?.mode) & bit) !== 0;
  if (process.platform === 'win32' || !has(directory, OPEN_TO_ALL)) return true;
  if (has(directory, STICKY)) return false;
  judgedByStart.push(directory);
  return has(start, OPEN_TO_ALL);
}

/** Above the start, a script must belong to root, to us, or to the owner of its directory or of the start. */
function belongsToStranger({ inputs, judgedByStart }: Search, file: string, start: string): boolean {
  const ownerOf = (each: string): number | undefined => statsOf(inputs, each)?.uid;
  if ([undefined, 0, process.geteuid?.(), ownerOf(path.dirname(file))].includes(ownerOf(file))) return false;
  judgedByStart.push(file);
  return ownerOf(file) !== ownerOf(start);
}

/** `kindOf` for a name in lower case. If the directory has been listed, one that is absent costs no system call. */
export function kindIn({ inputs }: Search, directory: string, name: string): Kind {
  const isListed = inputs.paths.get(directory)?.entry.names;
  if (
    isListed &&
    listNames(inputs, directory, (each) => each.length === name.length && each.toLowerCase() === name).length === 0
  )
    return 'missing';
  return kindOf(inputs, path.join(directory, name));
}

/** Whether it is the root of a repository, or home. */
export function isRootOrHome(search: Search, directory: string): boolean {
  return ['file', 'directory'].includes(kindIn(search, directory, '.git')) || isHome(search, directory);
}
