// The standard places: the system's config directories, and the user's.

import path from 'node:path';
import { variableOf } from '../context/variables.js';
import type { FileRequest } from '../read/request.js';
import { homeOfUser } from './home.js';
import { mayEnter, type Search } from './search.js';
import { followStem, stacked } from './stems.js';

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

/** Undefined if the user has no home. */
export function userDirectory(search: Search): string | undefined {
  return basesOf(search, 'user')
    .map((base) => path.join(base, String(search.settings.name)))
    .at(-1);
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
