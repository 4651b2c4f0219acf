// `places: ['parents']`: the search moves up to the nearest parent that has a config file.

import { climb, isPastStopAt, isRootOrHome, isStopAt } from './climb.js';
import { rcFileIn } from './rc.js';
import type { Search } from './search.js';
import { type FoundFiles, filesOfDirectory, hasFiles } from './stems.js';

/** `here` is what the start has, and stays the answer if no parent has anything. */
export function searchParents(search: Search, here: FoundFiles): FoundFiles {
  const { rc } = search.settings;
  const start = here.directory;
  const find = (within: Search, directory: string): FoundFiles | undefined => {
    const found = directory === start ? here : filesOfDirectory(within, directory);
    return hasFiles(found) || (rc && !isPastStopAt(search, start, directory) && rcFileIn(within, directory))
      ? { ...found, start }
      : undefined;
  };
  return climb(search, { start, find, isLast: rc?.only && rc.stopAt ? isStopAt : isRootOrHome }) ?? here;
}
