// The main, profile and local files of a stem.

import path from 'node:path';
import type { FileRequest, Role } from '../read/request.js';
import { filesOfStem, type Search } from './search.js';
import { configVariable } from './variables.js';

const lazy = {
  profiles: (): typeof import('./profiles.js') => require('./profiles.js'),
};

export interface FoundFiles {
  readonly directory: string;
  /** Where the search started, if it climbed from there. */
  readonly start?: string;
  /** The path of the main files without their extensions, unless one file was named and has no companions. */
  readonly stem?: string;
  /** The file that was named outright, whether it exists or not. */
  readonly named?: FileRequest;
  readonly main: FileRequest[];
  /** One list for each profile. */
  readonly profiles: FileRequest[][];
  readonly local: FileRequest[];
}

export function hasFiles({ main, profiles, local }: FoundFiles): boolean {
  return main.length + local.length > 0 || profiles.some((files) => files.length > 0);
}

/** The files of several stems, lowest first: all main files, `between`, each profile's files, all local files. */
export function stacked<T>(stems: readonly FoundFiles[], between: readonly T[]): (FileRequest | T)[] {
  const items: (FileRequest | T)[] = [];
  let most = 0;
  for (const { main, profiles } of stems) {
    items.push(...main);
    most = Math.max(most, profiles.length);
  }
  for (const item of between) items.push(item);
  for (let profile = 0; profile < most; profile++) {
    for (const { profiles } of stems) items.push(...(profiles[profile] ?? []));
  }
  for (const { local } of stems) items.push(...local);
  return items;
}

export function followStem(search: Search, stem: string, directory = path.dirname(stem)): FoundFiles {
  const main = filesOfStem(search, stem, 'main');
  const { profiles, local } = companions(search, stem);
  return { directory, stem, main, profiles, local };
}

/** The profile files and local files of a stem. */
export function companions(
  search: Search,
  stem: string,
  extensions?: string[],
  format?: string,
): Pick<FoundFiles, 'profiles' | 'local'> {
  const { profile, noLocal } = search.settings;
  const withSuffix = (suffix: string, role: Role): FileRequest[] => {
    const files = filesOfStem(search, `${stem}_${suffix}`, role, extensions);
    if (files.length > 0) search.suffixes.push(suffix);
    return format ? files.map((request) => ({ ...request, format })) : files;
  };
  const profiles = (profile ? lazy.profiles().profilesOf(search) : []).map((name) => withSuffix(name, 'profile'));
  return {
    profiles,
    local: noLocal ? [] : withSuffix(localSuffixOf(search), 'local'),
  };
}

export function localSuffixOf(search: Search): string {
  return configVariable(search, 'CONFIG_LOCAL_SUFFIX')?.value ?? search.settings.localSuffix ?? 'local';
}

export function nothingIn(directory: string): FoundFiles {
  return { directory, main: [], profiles: [], local: [] };
}

/** `<name>.*` and its companions, unless an rc file takes their place. */
export function filesOfDirectory(search: Search, directory: string): FoundFiles {
  const { name, rc } = search.settings;
  return rc?.only ? nothingIn(directory) : followStem(search, path.join(directory, String(name)), directory);
}
