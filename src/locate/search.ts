// FoundFiles the files of one stem, and keeps account of where it looked and what it passed over.

import path from 'node:path';
import type { Context } from '../context/context.js';
import { formatOf } from '../formats/table.js';
import { isFileLike, listNames } from '../inputs/record.js';
import { formatNameOf } from '../options/settings.js';
import type { FoundItem } from '../read/layers.js';
import type { FileRequest, Role } from '../read/request.js';

const lazy = {
  programs: (): typeof import('./programs.js') => require('./programs.js'),
};

interface PassedOver {
  readonly file: string;
  readonly role: Role | undefined;
  readonly reason: string;
  /** It may have been meant as config all the same. */
  readonly doubtful?: true;
}

export interface Search extends Context {
  /** The patterns that were tried. */
  readonly tried: string[];
  readonly stems: string[];
  readonly passedOver: PassedOver[];
  /** The files that were named outright, and do not exist. */
  readonly missing: string[];
}

export interface Located {
  readonly search: Search;
  /** Lowest first. */
  readonly items: readonly FoundItem[];
  readonly files: readonly string[];
  /** The search directories. */
  readonly directories: readonly string[];
}

export function startSearch({ settings, inputs, pass }: Context): Search {
  return { settings, inputs, pass, tried: [], stems: [], passedOver: [], missing: [] };
}

/** The files `<stem>.*`, sorted by name. */
export function filesOfStem(
  search: Search,
  stem: string,
  role?: Role,
  extensions = search.settings.extensions,
): FileRequest[] {
  const directory = path.dirname(stem);
  const start = `${path.basename(stem)}.`;
  const lower = start.toLowerCase();
  const matches = (name: string): boolean =>
    name[start.length - 1] === '.' &&
    name.toLowerCase().startsWith(lower) &&
    extensions.includes(name.slice(start.length).toLowerCase());
  const guess = (): string[] => extensions.flatMap((end) => [start + end, start + end.toUpperCase()]);
  search.stems.push(stem);
  search.tried.push(`${stem}.${extensions.length === 1 ? extensions[0] : '*'}`);

  const names = listNames(search.inputs, directory, matches, guess);
  const found: FileRequest[] = [];
  for (const name of names) {
    // `Shop.yaml` is the file if it also answers to `shop.yaml`, as it does where the file system ignores case.
    const spelt = start + name.slice(start.length);
    const answers =
      name === spelt || (!names.includes(spelt) && isFileLike(search.inputs, path.join(directory, spelt)));
    const file = path.join(directory, name);
    if (answers && isConfigFile(search, file, role)) found.push({ file, role });
  }
  return found;
}

/** Whether a path that a search came upon, and nobody named, is to be read. */
export function isConfigFile(search: Search, file: string, role?: Role): boolean {
  if (!isFileLike(search.inputs, file)) return false;
  const format = formatOf(formatNameOf(search.settings, file));
  if (!format?.runs && !format?.extensions.includes('pl')) return true;
  const program = lazy.programs().whyProgram(search, file, role);
  if (program) search.passedOver.push({ file, role, ...program });
  return !program;
}
