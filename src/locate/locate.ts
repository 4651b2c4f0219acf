// From the name and the environment to the files to merge, in order.

import path from 'node:path';
import { resolveFrom } from '../base/paths.js';
import type { Context } from '../context/context.js';
import type { FoundItem } from '../read/layers.js';
import type { FileRequest } from '../read/request.js';
import { followFile, followPath, pathsOf } from './paths.js';
import { type Located, type Search, startSearch } from './search.js';
import { type FoundFiles, stacked } from './stems.js';
import { configVariable } from './variables.js';

const lazy = {
  redirect: (): typeof import('./redirect.js') => require('./redirect.js'),
  places: (): typeof import('./places.js') => require('./places.js'),
  rc: (): typeof import('./rc.js') => require('./rc.js'),
  sources: (): typeof import('./sources.js') => require('./sources.js'),
  absence: (): typeof import('./absence.js') => require('./absence.js'),
};

export function locate(context: Context): Located {
  const { settings } = context;
  const search = startSearch(context);
  const redirect = configVariable(search, 'CONFIG');
  const foundFiles = redirect ? [lazy.redirect().followRedirect(search, redirect)] : followOptions(search);
  const directories = [...new Set(foundFiles.map((found) => found.directory))];

  const places = settings.places && !redirect ? lazy.places().filesInPlaces(search) : [];
  const rc = settings.rc ? rcFiles(search, foundFiles.at(-1) as FoundFiles, !!redirect) : [];
  const sources = settings.sources.length > 0 ? lazy.sources().locateSources(search, directories) : [];
  const items = withoutRepeats([...places, ...rc, ...stacked(foundFiles, sources)]);
  const files = items.flatMap((item) => ('file' in item ? item.file : []));
  const isBelow = (file: string): boolean => file.startsWith(path.join(String(directories[0]), path.sep));
  if (redirect && !files.some(isBelow)) throw lazy.redirect().leadsNowhere(search, redirect);
  // The system's and the user's files are no other config of the project's.
  const isEmpty = settings.rc?.only ? rc.length === 0 : files.length === 0;
  const fault = isEmpty && search.passedOver.find((each) => each.fault)?.fault;
  if (fault) throw fault;
  return { search, items, files, directories, hasClimbed: foundFiles[0]?.start !== undefined };
}

/** `before` is what the last good load found, if losing its files counts as an accident. */
export function requireFiles(located: Located, before: Located | undefined): void {
  const { search, files } = located;
  if (search.settings.required && files.length === 0) throw lazy.absence().nothingFound(search);
  if (before) lazy.absence().refuseLostFiles(before, located);
}

/** `$<NAME>_CONFIG` ends the climb. Under `only`, a named file takes the place of the rc file. */
function rcFiles(search: Search, found: FoundFiles, isRedirected: boolean): FileRequest[] {
  const { name, rc, file } = search.settings;
  if (!rc?.only) return isRedirected ? [] : lazy.rc().locateRc(search, found);
  if (file || found.main.length > 0 || search.missing.length > 0) return [];
  if (!isRedirected) return lazy.rc().locateRc(search, found);
  search.tried.push(`${rc.files?.join(', ') ?? `.${name}rc and the like`} in ${found.directory}`);
  return [lazy.rc().rcFileIn(search, found.directory) ?? []].flat();
}

function followOptions(search: Search): FoundFiles[] {
  const { file, cwd } = search.settings;
  if (file) return [followFile(search, file)];
  const paths = pathsOf(search);
  return (paths.length > 0 ? paths : [resolveFrom(cwd, '.')]).map((given) => followPath(search, given, true));
}

/** A file that is reached twice counts once, at its higher place, or appended lists would double. */
function withoutRepeats(items: FoundItem[]): FoundItem[] {
  const kept = new Map<unknown, FoundItem>();
  for (const item of items) {
    const identity = 'file' in item && !item.at && !item.filter ? item.file : item;
    kept.delete(identity);
    kept.set(identity, item);
  }
  return [...kept.values()];
}
