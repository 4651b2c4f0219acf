// The standard places: the system's config directories, the user's, and the parents of a path.

import path from 'node:path';
import { upwardFrom, userHome } from '../base/paths.js';
import { variableOf } from '../context/variables.js';
import { realPath } from '../inputs/disk.js';
import { isOpenToAll } from '../inputs/lookups.js';
import { kindOf } from '../inputs/record.js';
import type { FileRequest } from '../read/request.js';
import type { Search } from './search.js';
import type { FoundFiles } from './stems.js';
import { followStem, hasFiles, stacked } from './stems.js';

const lazy = {
  rc: (): typeof import('./rc.js') => require('./rc.js'),
};

type StandardPlace = NonNullable<FileRequest['place']>;

/** Lowest first. */
export function filesInPlaces(search: Search): FileRequest[] {
  const name = String(search.settings.name);
  const places = (['system', 'user'] as const)
    .filter((place) => search.settings.places?.includes(place))
    .flatMap((place) =>
      basesOf(search, place).map((base): StandardPlace => ({ name: place, directory: path.join(base, name) })),
    );
  return places.flatMap((place) => {
    const stems = [...new Set(['config', name])].map((stem) => path.join(place.directory, stem));
    if (!mayEnter(search, place.directory)) {
      search.tried.push(...stems.map((stem) => `${stem}.*`));
      return [];
    }
    return stacked<never>(
      stems.map((stem) => followStem(search, stem)),
      [],
    ).map((request) => ({ ...request, place }));
  });
}

/** As the XDG specification says, a relative path in one of its variables is ignored. */
function basesOf(search: Search, place: StandardPlace['name']): string[] {
  const listed = (variable: string): string[] =>
    (variableOf(search, variable) ?? '').split(path.delimiter).filter(path.isAbsolute);
  if (process.platform === 'win32') return listed(place === 'system' ? 'PROGRAMDATA' : 'APPDATA');
  if (place === 'user') {
    const given = variableOf(search, 'XDG_CONFIG_HOME') ?? '';
    if (path.isAbsolute(given)) return [given];
    const home = homeOfUser(search);
    return home ? [path.join(home, '.config')] : [];
  }
  const directories = listed('XDG_CONFIG_DIRS');
  return ['/etc', ...(directories.length > 0 ? directories.reverse() : ['/etc/xdg'])];
}

/** A service may run as a user who has none. */
function homeOfUser(search: Search): string | undefined {
  try {
    return variableOf(search, process.platform === 'win32' ? 'USERPROFILE' : 'HOME') || userHome();
  } catch {
    return undefined;
  }
}

/** Looking up `.` in a directory shows whether it is there and may be entered. */
function mayEnter({ inputs }: Search, directory: string): boolean {
  return kindOf(inputs, `${directory}${path.sep}.`) === 'directory';
}

/** What the nearest directory with a file of the name has. If there is none, what the start has. */
export function climb(search: Search, start: FoundFiles): FoundFiles {
  const { settings, inputs } = search;
  const home = homeOfUser(search);
  for (const directory of upwardFrom(start.directory)) {
    // Anyone could have put a file into a directory such as /tmp.
    const isTrusted = directory === start.directory || (mayEnter(search, directory) && !isOpenToAll(inputs, directory));
    if (isTrusted) {
      const found =
        directory === start.directory
          ? start
          : followStem(search, path.join(directory, String(settings.name)), directory);
      if (hasFiles(found) || (settings.rc && lazy.rc().rcFileIn(search, directory))) return found;
    }
    const isHome = home !== undefined && realPath(directory) === realPath(home);
    if (isHome || ['file', 'directory'].includes(kindOf(inputs, path.join(directory, '.git')))) break;
  }
  return start;
}
