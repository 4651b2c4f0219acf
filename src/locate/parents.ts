// `places: ['parents']`: the search moves up to the nearest parent that has a config file.

import path from 'node:path';
import { realPath } from '../inputs/disk.js';
import { climb, kindIn } from './climb.js';
import { homeOfUser } from './home.js';
import type { Search } from './search.js';
import type { FoundFiles } from './stems.js';
import { followStem, hasFiles } from './stems.js';

const lazy = {
  rc: (): typeof import('./rc.js') => require('./rc.js'),
};

/** `here` is what the start has, and stays the answer if no parent has anything. */
export function searchParents(search: Search, here: FoundFiles): FoundFiles {
  const { name, rc } = search.settings;
  const start = here.directory;
  const find = (within: Search, directory: string): FoundFiles | undefined => {
    const found = directory === start ? here : followStem(within, path.join(directory, String(name)), directory);
    return hasFiles(found) || (rc && lazy.rc().rcFileIn(within, directory)) ? { ...found, start } : undefined;
  };
  return climb(search, { start, find, isLast: isRootOrHome }) ?? here;
}

/** Whether it is the root of a repository, or home. */
export function isRootOrHome(search: Search, directory: string): boolean {
  if (['file', 'directory'].includes(kindIn(search, directory, '.git'))) return true;
  const home = homeOfUser(search);
  return home !== undefined && realPath(directory) === realPath(home);
}
