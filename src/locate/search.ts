// Finds the files of one stem, and keeps account of where it looked and what it passed over.

import path from 'node:path';
import type { Context } from '../context/context.js';
import { formatOf } from '../formats/table.js';
import { isFileLike, kindOf, listNames } from '../inputs/record.js';
import { formatNameOf } from '../options/settings.js';
import type { FoundItem } from '../read/layers.js';
import type { FileRequest, Role } from '../read/request.js';
import type { WhyPassedOver } from './programs.js';

const lazy = {
  programs: (): typeof import('./programs.js') => require('./programs.js'),
};

interface PassedOver extends WhyPassedOver {
  readonly file: string;
  readonly role: Role | undefined;
}

export interface Search extends Context {
  /** The patterns that were tried. */
  readonly tried: string[];
  readonly stems: string[];
  readonly passedOver: PassedOver[];
  /** The directories that were searched for an rc file. */
  readonly rcDirectories: string[];
  /** Set above the start of a climb. It gives the request as the rules of trust allow it, or undefined. */
  readonly vet?: (request: FileRequest) => FileRequest | undefined;
  /** What lies above the start of a climb, and was trusted or not by the owner or the mode of that start. */
  readonly judgedByStart: string[];
  /** The files that were named outright, and do not exist. */
  readonly missing: string[];
  /** The directories that stand where a config file was sought. */
  readonly directoriesAsFiles: string[];
  /** The profiles and local suffixes that had a file. */
  readonly suffixes: string[];
}

export interface Located {
  readonly search: Search;
  /** Lowest first. */
  readonly items: readonly FoundItem[];
  readonly files: readonly string[];
  /** The search directories. */
  readonly directories: readonly string[];
  /** The search directory is one that the climb through parents found. */
  readonly hasClimbed: boolean;
}

export function startSearch({ settings, inputs, conditions, notes, dotenv, appDirectory }: Context): Search {
  return {
    settings,
    inputs,
    conditions,
    notes,
    dotenv,
    appDirectory,
    tried: [],
    stems: [],
    rcDirectories: [],
    passedOver: [],
    judgedByStart: [],
    missing: [],
    directoriesAsFiles: [],
    suffixes: [],
  };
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
  matches.id = `${stem}.${extensions.length === 1 ? extensions[0] : '*'}`;
  search.tried.push(matches.id);

  const names = listNames(search.inputs, directory, matches, guess);
  const found: FileRequest[] = [];
  for (const name of names) {
    // `Shop.yaml` is the file if it also answers to `shop.yaml`, as it does where the file system ignores case.
    const spelt = start + name.slice(start.length);
    const answers =
      name === spelt || (!names.includes(spelt) && isFileLike(search.inputs, path.join(directory, spelt)));
    const request = answers && configFileAt(search, path.join(directory, name), role);
    if (request) found.push(request);
  }
  return found;
}

/** For a path that a search came upon, and nobody named. Undefined if it is not to be read. */
export function configFileAt(search: Search, file: string, role?: Role): FileRequest | undefined {
  if (!(role ? isSoughtFile(search, file) : isFileLike(search.inputs, file))) return undefined;
  const request = vetted(search, { file, role });
  const format = formatOf(formatNameOf(search.settings, file));
  if (!request || !(format?.runs || format?.extensions.includes('pl'))) return request;
  const verdict = lazy.programs().judgeFile(search, file, role);
  if (!('reason' in verdict)) return { ...request, ...verdict };
  search.passedOver.push({ file, role, ...verdict });
  return undefined;
}

export function vetted({ vet }: Search, request: FileRequest): FileRequest | undefined {
  return vet ? vet(request) : request;
}

/** `isFileLike` for a path at which a config file is sought. A directory there is noted, for `check()`. */
export function isSoughtFile({ inputs, directoriesAsFiles }: Search, file: string): boolean {
  if (kindOf(inputs, file) === 'directory') directoriesAsFiles.push(file);
  return isFileLike(inputs, file);
}

/** Looking up `.` in a directory shows whether it is there and may be entered. */
export function mayEnter({ inputs }: Search, directory: string): boolean {
  return kindOf(inputs, `${directory}${path.sep}.`) === 'directory';
}
