// What one path leads to: a directory, a file or a stem.

import path from 'node:path';
import { ConfigError } from '../base/errors.js';
import { extensionOf } from '../base/paths.js';
import { formatOf } from '../formats/table.js';
import { isFileLike, kindOf } from '../inputs/record.js';
import { lazy } from '../lazy.js';
import type { Target } from '../options/settings.js';
import { knownExtensions } from '../options/settings.js';
import type { FileRequest, Role } from '../read/layer.js';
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

export function followFile(search: Search, { path: file, format }: Target): Finds {
  search.tried.push(file);
  const exists = isFileLike(search.inputs, file);
  if (!exists) search.missing.push(file);
  return {
    directory: path.dirname(file),
    main: exists ? [{ file, format, role: 'main', named: true }] : [],
    profiles: [],
    local: [],
  };
}

/** A directory with no file of the name gives way to a parent only if it `mayClimb`. */
export function followPath(search: Search, given: string, mayClimb: boolean): Finds {
  const { settings, inputs } = search;
  const kind = kindOf(inputs, given);
  if (kind === 'file' && isProgram(given)) return followPath(search, path.dirname(given), mayClimb);
  if (kind === 'directory') {
    if (settings.name) {
      const here = followStem(search, path.join(given, settings.name), given);
      return mayClimb && settings.places?.includes('parents') ? lazy.places().climb(search, here) : here;
    }
    if (settings.sources.length > 0) return { directory: given, main: [], profiles: [], local: [] };
    throw new ConfigError('OPTION', `${given} is a directory; give a name to look for in it`);
  }

  const extension = extensionOf(given);
  const { format } = settings;
  if (knownExtensions(settings.loaders).includes(extension)) {
    const named = followFile(search, { path: given, format });
    return { ...named, ...companions(search, given.slice(0, -extension.length - 1), [extension], format) };
  }

  const found = followStem(search, given);
  if (hasFiles(found)) return found;
  // Neither a directory nor a stem. If it is there it is a file of unknown format, and else a directory to come.
  return kind === 'missing' ? { ...found, directory: given } : followFile(search, { path: given, format });
}

/** `path: import.meta.url` means the program's directory. A command often has no extension. */
function isProgram(file: string): boolean {
  const extension = extensionOf(file);
  return (extension === '' || !!formatOf(extension)?.runs) && lazy.programs().isRunning(file);
}

export function followStem(search: Search, stem: string, directory = path.dirname(stem)): Finds {
  const main = filesOfStem(search, stem, 'main');
  const { profiles, local } = companions(search, stem);
  return { directory, main, profiles, local };
}

/** The profile files and local files of a stem. */
function companions(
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
