// From the name and the environment to the files to merge, in order.

import { resolveFrom } from '../base/paths.js';
import type { Context } from '../context/context.js';
import type { FoundItem } from '../read/layers.js';
import { nothingFound, refuseLostFiles } from './absence.js';
import { followFile, followPath } from './paths.js';
import { type Located, type Search, startSearch } from './search.js';
import { pathsOf } from './starts.js';
import { type FoundFiles, stacked } from './stems.js';
import { configVariable } from './variables.js';

const lazy = {
  redirect: (): typeof import('./redirect.js') => require('./redirect.js'),
  beyond: (): typeof import('./beyond.js') => require('./beyond.js'),
  sources: (): typeof import('./sources.js') => require('./sources.js'),
};

export function locate(context: Context): Located {
  const { settings } = context;
  const search = startSearch(context);
  const redirect = configVariable(search, 'CONFIG');
  const foundFiles = redirect ? [lazy.redirect().followRedirect(search, redirect)] : followOptions(search);
  const directories = [...new Set(foundFiles.map((found) => found.directory))];

  const places = settings.places && !redirect ? lazy.beyond().filesInPlaces(search) : [];
  const rc = settings.rc ? lazy.beyond().rcFiles(search, foundFiles.at(-1) as FoundFiles, !!redirect) : [];
  const sources = settings.sources.length > 0 ? lazy.sources().locateSources(search, directories) : [];
  const all = withoutRepeats([...places, ...rc, ...stacked(foundFiles, sources)]);
  const items = context.dotenv?.strangersFiles.length ? lazy.beyond().withSteering(context, all) : all;
  const files = items.flatMap((item) => ('file' in item ? item.file : []));
  const located = { search, items, files, directories, hasClimbed: foundFiles[0]?.start !== undefined };
  if (redirect) lazy.redirect().refuseFruitless(located, redirect);
  if (settings.rc) lazy.beyond().refuseFaultyRc(located);
  return located;
}

/** `before` is what the last good load found, if losing its files counts as an accident. */
export function requireFiles(located: Located, before: Located | undefined): void {
  const { search, files } = located;
  if (search.settings.required && files.length === 0) throw nothingFound(search);
  if (before) refuseLostFiles(before, located);
}

export function followOptions(search: Search): FoundFiles[] {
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
