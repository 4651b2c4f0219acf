// Finds the files of one stem, and keeps account of where it looked and what it passed over.

import path from 'node:path';
import type { ConfigError } from '../base/errors.js';
import type { Context } from '../context/context.js';
import { formatOf } from '../formats/table.js';
import { isFileLike, kindOf, listNames, statsOf } from '../inputs/record.js';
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
  /** It evidently was, and this is what is wrong with it. */
  readonly fault?: ConfigError;
  /** It belongs to someone who is not trusted. */
  readonly isForeign?: true;
}

export interface Search extends Context {
  /** The patterns that were tried. */
  readonly tried: string[];
  readonly stems: string[];
  readonly passedOver: PassedOver[];
  /** The directories that were searched for an rc file. */
  readonly rcDirectories: string[];
  /** Set above the start of a climb: that start. */
  readonly climbedFrom?: string;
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
  return { settings, inputs, pass, tried: [], stems: [], rcDirectories: [], passedOver: [], missing: [] };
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
  if (!(role ? isFileInPlace(search, file) : isFileLike(search.inputs, file))) return false;
  const format = formatOf(formatNameOf(search.settings, file));
  if (!format?.runs && !format?.extensions.includes('pl')) return true;
  const isForeign = format.runs && belongsToStranger(search, file);
  const verdict = isForeign
    ? { reason: 'it belongs to another user', isForeign }
    : lazy.programs().whyProgram(search, file, role);
  if (verdict) search.passedOver.push({ file, role, ...verdict });
  return !verdict;
}

/** Above the start of a climb, a script must belong to root, to us, or to the owner of its directory or of the start. */
function belongsToStranger({ inputs, pass, climbedFrom }: Search, file: string): boolean {
  const ownerOf = (each: string): number | undefined => statsOf(inputs, each)?.uid;
  const owner = ownerOf(file);
  if ((climbedFrom === undefined && !inputs.snapshot) || owner === undefined) return false;
  if (owner === 0 || owner === ownerOf(path.dirname(file)) || owner === process.geteuid?.()) return false;
  pass.isSameFromBelow = false;
  return climbedFrom !== undefined && owner !== ownerOf(climbedFrom);
}

/** `isFileLike` for the place of a config file. A directory there is noted, for `check()`. */
export function isFileInPlace({ inputs, pass }: Context, file: string): boolean {
  if (kindOf(inputs, file) === 'directory') pass.directoriesInPlace.push(file);
  return isFileLike(inputs, file);
}

/** Looking up `.` in a directory shows whether it is there and may be entered. */
export function mayEnter({ inputs }: Search, directory: string): boolean {
  return kindOf(inputs, `${directory}${path.sep}.`) === 'directory';
}
