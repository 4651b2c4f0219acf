// What one path leads to: a directory, a file or a stem.

import path from 'node:path';
import { ConfigError } from '../base/errors.js';
import { extensionOf } from '../base/paths.js';
import type { Context } from '../context/context.js';
import { formatOf } from '../formats/table.js';
import { isFileLike, kindOf } from '../inputs/record.js';
import { knownExtensions, type Target } from '../options/targets.js';
import type { Search } from './search.js';
import { companions, type FoundFiles, filesOfDirectory, followStem, hasFiles, nothingIn } from './stems.js';

const lazy = {
  beyond: (): typeof import('./beyond.js') => require('./beyond.js'),
  programs: (): typeof import('./programs.js') => require('./programs.js'),
};

export function followFile(search: Search, { path: file, format }: Target): FoundFiles {
  search.tried.push(file);
  const exists = isFileLike(search.inputs, file);
  if (!exists) search.missing.push(file);
  if (kindOf(search.inputs, file) === 'directory')
    search.passedOver.push({ file, role: undefined, reason: 'it is a directory, and a file is needed' });
  const request = { file, format, role: 'main', named: true } as const;
  const named = search.settings.rc?.only ? lazy.beyond().asRcFile(search, request) : request;
  return { directory: path.dirname(file), named, main: exists ? [named] : [], profiles: [], local: [] };
}

/** A directory with no file of the name gives way to a parent only if it `mayClimb`. */
export function followPath(search: Search, given: string, mayClimb: boolean): FoundFiles {
  const { settings, inputs } = search;
  const kind = kindOf(inputs, given);
  if (kind === 'file' && isProgram(search, given)) return followPath(search, path.dirname(given), mayClimb);
  if (kind !== 'directory') return followFileOrStem(search, given);
  if (knownExtensions(settings.loaders).includes(extensionOf(given))) search.directoriesAsFiles.push(given);
  if (settings.name) {
    const here = filesOfDirectory(search, given);
    return mayClimb && settings.places?.includes('parents') ? lazy.beyond().searchParents(search, here) : here;
  }
  if (settings.sources.length > 0) return nothingIn(given);
  throw new ConfigError('OPTION', `${given} is a directory; give a name to look for in it`);
}

function followFileOrStem(search: Search, given: string): FoundFiles {
  const { settings, inputs } = search;
  const extension = extensionOf(given);
  const { format } = settings;
  if (knownExtensions(settings.loaders).includes(extension)) {
    const named = followFile(search, { path: given, format });
    if (settings.rc?.only) return named;
    const stem = given.slice(0, -extension.length - 1);
    return { ...named, stem, ...companions(search, stem, [extension], format) };
  }

  const found = settings.rc?.only ? nothingIn(given) : followStem(search, given);
  if (hasFiles(found)) return found;
  // Neither a directory nor a stem. If it is there it is a file of unknown format, and else a directory to come.
  return kindOf(inputs, given) === 'missing'
    ? { ...found, directory: given }
    : followFile(search, { path: given, format });
}

/** `path: import.meta.url` means the program's directory. A command often has no extension. */
function isProgram(context: Context, file: string): boolean {
  const extension = extensionOf(file);
  return (extension === '' || !!formatOf(extension)?.runs) && lazy.programs().isRunning(context, file);
}
