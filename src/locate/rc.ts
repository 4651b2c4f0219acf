// The nearest rc file, in cosmiconfig's places. No explorer is made: one would run `.config/config.*` from the
// working directory, and skip files that it cannot read.

import path from 'node:path';
import { getDefaultSearchPlaces } from 'cosmiconfig/dist/defaults.js';
import { extensionOf, isTypeScript } from '../base/paths.js';
import { valueAt } from '../base/tree.js';
import type { Context } from '../context/context.js';
import { decodeLines } from '../inputs/decode.js';
import { isFileLike, listNames } from '../inputs/record.js';
import type { Settings } from '../options/settings.js';
import { knownExtensions } from '../options/targets.js';
import { readConfig } from '../read/content.js';
import { parseFile } from '../read/parse.js';
import { AUTO_OR_YAML, type FileRequest } from '../read/request.js';
import { climb, isPastStopAt, isRootOrHome, isStopAt, kindIn } from './climb.js';
import { configFileAt, isSoughtFile, type Located, mayEnter, type Search, vetted } from './search.js';
import type { FoundFiles } from './stems.js';

/** A path inside a directory, and the name of the application that it is for. */
interface RcName {
  readonly relative: string;
  readonly name: string;
  /** Its first part, in lower case. */
  readonly entry: string;
}

const MANIFESTS = ['package.json', 'package.yaml'];

function isManifest(name: string): boolean {
  return MANIFESTS.includes(name);
}

/** For a file that is named under `only`. A manifest means its key, as one that is found does. */
export function asRcFile(context: Context, request: FileRequest): FileRequest {
  if (!isManifest(path.basename(request.file))) return request;
  const [name, asGiven] = [String(context.settings.name), String(context.settings.rawOptions.name)];
  const usesCapitals =
    asGiven !== name && !hasKey(context, request.file, name) && hasKey(context, request.file, asGiven);
  return { ...request, pick: usesCapitals ? asGiven : name };
}

/** `$<NAME>_CONFIG` ends the climb. Under `only`, a named file takes the place of the rc file. */
export function rcFiles(search: Search, found: FoundFiles, isRedirected: boolean): FileRequest[] {
  const { name, rc, file } = search.settings;
  if (!rc?.only) return isRedirected ? [] : locateRc(search, found);
  if (file || found.main.length > 0 || search.missing.length > 0) return [];
  if (!isRedirected) return locateRc(search, found);
  search.tried.push(`${rc.files?.join(', ') ?? `.${name}rc and the like`} in ${found.directory}`);
  return [rcFileIn(search, found.directory) ?? []].flat();
}

/** An rc script with a slip in its export is an error if there is no other config. */
export function refuseFaultyRc({ search, items, files }: Located): void {
  // The system's and the user's files are no other config of the project's.
  const hasOther = search.settings.rc?.only
    ? items.some((item) => 'role' in item && item.role === 'rc')
    : files.length > 0;
  const fault = !hasOther && search.passedOver.find((each) => each.fault)?.fault;
  if (fault) throw fault;
}

function locateRc(search: Search, { directory: from, start = from }: FoundFiles): FileRequest[] {
  const { name, rc, places } = search.settings;
  search.tried.push(`${rc?.files?.join(', ') ?? `.${name}rc, ${name}.config.js and the like`} in ${from} and above`);
  if (isPastStopAt(search, start, from)) return [];
  const isLast = rc?.stopAt ? isStopAt : rc?.only && places?.includes('parents') ? isRootOrHome : isPackage;
  const found = climb(search, { start, from, find: rcFileIn, isLast });
  return found ? [found] : [];
}

function isPackage(search: Search, directory: string): boolean {
  return MANIFESTS.some((name) => ['file', 'unreadable'].includes(kindIn(search, directory, name)));
}

/** An empty file counts only if the directory has no other. */
export function rcFileIn(search: Search, directory: string): FileRequest | undefined {
  search.rcDirectories.push(directory);
  const candidates = namesWithEntries(search, directory);
  let empty: FileRequest | undefined;
  for (const relative of candidates) {
    const found = tryName(search, directory, relative);
    if (!found) continue;
    if (found.pick || relative === candidates.at(-1) || !isEmpty(search, found.file)) return found;
    empty ??= found;
  }
  return empty;
}

/** One listing rules out most names, and is far quicker than trying each. */
function namesWithEntries({ settings, inputs }: Search, directory: string): RcName[] {
  const { candidates, entries } = rcNamesOf(settings);
  const isEntry = (name: string): boolean => entries.has(name.toLowerCase());
  isEntry.id = 'rc files';
  const names = listNames(inputs, directory, isEntry, () => [...entries]);
  return names.length === 0 ? [] : candidates.filter(({ entry }) => names.some((name) => name.toLowerCase() === entry));
}

const namesByFinder = new WeakMap<Settings, { candidates: RcName[]; entries: Set<string> }>();

function rcNamesOf(settings: Settings): { candidates: RcName[]; entries: Set<string> } {
  const known = namesByFinder.get(settings);
  if (known) return known;
  const { name, rawOptions, rc, extensions } = settings;
  const withExtensions = (file: string): string[] =>
    file.endsWith('.*') ? extensions.map((extension) => file.slice(0, -1) + extension) : [file];
  const namesFor = (each: string): RcName[] =>
    (rc?.files?.flatMap(withExtensions) ?? getDefaultSearchPlaces(each)).map((relative) => ({
      relative,
      name: each,
      entry: relative.replace(/[\\/].*/, '').toLowerCase(),
    }));
  const candidates = [...new Set([String(name), String(rawOptions.name)])].flatMap(namesFor);
  const found = { candidates, entries: new Set(candidates.map(({ entry }) => entry)) };
  namesByFinder.set(settings, found);
  return found;
}

/** The names that are tried in each directory, in order, but for the manifests. */
export function rcFileNames(settings: Settings): string[] {
  return rcNamesOf(settings)
    .candidates.map(({ relative }) => relative)
    .filter((relative) => !isManifest(relative));
}

/** For a file that is not read: a name with its extension that would be, or else a few of any kind. */
export function rcNamesLike(settings: Settings, file: string): string[] {
  const names = rcFileNames(settings);
  const alike = names.find((name) => extensionOf(name) === extensionOf(file));
  return alike ? [alike] : [...new Set([names[0] ?? [], names.findLast(isTypeScript) ?? []].flat())];
}

function tryName(search: Search, directory: string, { relative, name }: RcName): FileRequest | undefined {
  const file = path.join(directory, relative);
  if (/[\\/]/.test(relative) && !mayEnter(search, path.dirname(file))) return undefined;
  if (isManifest(relative)) {
    const request = vetted(search, { file, role: 'rc', pick: name });
    return request && hasKey(search, file, name) ? request : undefined;
  }
  const { extensions, loaders } = search.settings;
  const extension = extensionOf(file);
  if (!knownExtensions(loaders).includes(extension)) {
    return isSoughtFile(search, file) ? vetted(search, { file, role: 'rc', format: AUTO_OR_YAML }) : undefined;
  }
  return extensions.includes(extension) ? configFileAt(search, file, 'rc') : undefined;
}

export function hasKey(context: Context, manifest: string, name: string): boolean {
  if (!isFileLike(context.inputs, manifest)) return false;
  const { data } = parseFile(context, { file: manifest, pick: name });
  return valueAt(data, [name]) != null;
}

/** Whether it has nothing but comments. */
function isEmpty(search: Search, file: string): boolean {
  const text = decodeLines(readConfig(search, file).bytes, file, search.settings.encoding, true);
  const filler = /\s+|(?:#|;|\/\/).*|\/\*[\s\S]*?\*\//y;
  let at = 0;
  while (filler.test(text)) at = filler.lastIndex;
  return at === text.length;
}
