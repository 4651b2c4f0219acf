// The main, profile and local files of a stem.

import path from 'node:path';
import type { FileRequest, Role } from '../read/request.js';
import type { Search } from './search.js';
import { filesOfStem } from './search.js';
import { profilesOf, steering } from './variables.js';

export interface Finds {
  readonly directory: string;
  readonly main: FileRequest[];
  /** One list for each profile. */
  readonly profiles: FileRequest[][];
  readonly local: FileRequest[];
}

export function hasFiles({ main, profiles, local }: Finds): boolean {
  return main.length + local.length > 0 || profiles.some((files) => files.length > 0);
}

/** The files of several finds, lowest first: all main files, `between`, each profile's files, all local files. */
export function stacked<T>(finds: readonly Finds[], between: readonly T[]): (FileRequest | T)[] {
  const items: (FileRequest | T)[] = [];
  let most = 0;
  for (const { main, profiles } of finds) {
    items.push(...main);
    most = Math.max(most, profiles.length);
  }
  for (const item of between) items.push(item);
  for (let profile = 0; profile < most; profile++) {
    for (const { profiles } of finds) items.push(...(profiles[profile] ?? []));
  }
  for (const { local } of finds) items.push(...local);
  return items;
}

export function followStem(search: Search, stem: string, directory = path.dirname(stem)): Finds {
  const main = filesOfStem(search, stem, 'main');
  const { profiles, local } = companions(search, stem);
  return { directory, main, profiles, local };
}

/** The profile files and local files of a stem. */
export function companions(
  search: Search,
  stem: string,
  extensions?: string[],
  format?: string,
): Pick<Finds, 'profiles' | 'local'> {
  const { noLocal, localSuffix = 'local' } = search.settings;
  const withSuffix = (suffix: string, role: Role): FileRequest[] => {
    const files = filesOfStem(search, `${stem}_${suffix}`, role, extensions);
    if (files.length > 0) search.pass.suffixes.push(suffix);
    return format ? files.map((request) => ({ ...request, format })) : files;
  };
  const profiles = profilesOf(search).map((profile) => withSuffix(profile, 'profile'));
  return {
    profiles,
    local: noLocal ? [] : withSuffix(steering(search, 'CONFIG_LOCAL_SUFFIX')?.value ?? localSuffix, 'local'),
  };
}
