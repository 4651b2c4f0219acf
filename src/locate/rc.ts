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
import { sealerFor } from '../read/sealing.js';
import { climb, isRootOrHome, kindIn } from './climb.js';
import { configFileAt, isSoughtFile, mayEnter, type Search } from './search.js';
import type { FoundFiles } from './stems.js';

/** A place in a directory, and the name of the application that it is for. */
interface RcPlace {
  readonly place: string;
  readonly name: string;
  /** Its first part, in lower case. */
  readonly entry: string;
}

export function locateRc(search: Search, { directory: from, start = from }: FoundFiles): FileRequest[] {
  const { name, rc, places } = search.settings;
  search.tried.push(`${rc?.files?.join(', ') ?? `.${name}rc, ${name}.config.js and the like`} in ${from} and above`);
  const isLast = rc?.only && places?.includes('parents') ? isRootOrHome : isPackage;
  const found = climb(search, { start, from, find: rcFileIn, isLast });
  return found ? [found] : [];
}

function isPackage(search: Search, directory: string): boolean {
  return ['package.json', 'package.yaml'].some((name) =>
    ['file', 'unreadable'].includes(kindIn(search, directory, name)),
  );
}

/** An empty file counts only if the directory has no other. */
export function rcFileIn(search: Search, directory: string): FileRequest | undefined {
  search.rcDirectories.push(directory);
  const places = placesWithEntries(search, directory);
  let empty: FileRequest | undefined;
  for (const place of places) {
    const found = tryPlace(search, directory, place);
    if (!found) continue;
    if (found.pick || place === places.at(-1) || !isEmpty(search, found.file)) return found;
    empty ??= found;
  }
  return empty;
}

/** One listing rules out most places, and is far quicker than trying each. */
function placesWithEntries({ settings, inputs }: Search, directory: string): RcPlace[] {
  const { places, entries } = placesOf(settings);
  const names = listNames(
    inputs,
    directory,
    (name) => entries.has(name.toLowerCase()),
    () => [...entries],
  );
  return names.length === 0 ? [] : places.filter(({ entry }) => names.some((name) => name.toLowerCase() === entry));
}

const placesByFinder = new WeakMap<Settings, { places: RcPlace[]; entries: Set<string> }>();

function placesOf(settings: Settings): { places: RcPlace[]; entries: Set<string> } {
  const known = placesByFinder.get(settings);
  if (known) return known;
  const { name, given, rc, extensions } = settings;
  const withExtensions = (file: string): string[] =>
    file.endsWith('.*') ? extensions.map((extension) => file.slice(0, -1) + extension) : [file];
  const placesFor = (each: string): RcPlace[] =>
    (rc?.files?.flatMap(withExtensions) ?? getDefaultSearchPlaces(each)).map((place) => ({
      place,
      name: each,
      entry: place.replace(/[\\/].*/, '').toLowerCase(),
    }));
  const places = [...new Set([String(name), String(given.name)])].flatMap(placesFor);
  const found = { places, entries: new Set(places.map(({ entry }) => entry)) };
  placesByFinder.set(settings, found);
  return found;
}

/** For a file that is not read: a name with its extension that would be, or else a few of any kind. */
export function rcNamesLike(settings: Settings, file: string): string[] {
  const names = placesOf(settings)
    .places.map(({ place }) => place)
    .filter((place) => place !== 'package.json');
  const alike = names.find((name) => extensionOf(name) === extensionOf(file));
  return alike ? [alike] : [...new Set([names[0] ?? [], names.findLast(isTypeScript) ?? []].flat())];
}

function tryPlace(search: Search, directory: string, { place, name }: RcPlace): FileRequest | undefined {
  const file = path.join(directory, place);
  if (/[\\/]/.test(place) && !mayEnter(search, path.dirname(file))) return undefined;
  if (place === 'package.json' || place === 'package.yaml') {
    return hasKey(search, file, name) ? { file, role: 'rc', pick: name } : undefined;
  }
  const { extensions, loaders } = search.settings;
  const extension = extensionOf(file);
  if (!knownExtensions(loaders).includes(extension)) {
    return isSoughtFile(search, file) ? { file, role: 'rc', format: AUTO_OR_YAML } : undefined;
  }
  return extensions.includes(extension) ? configFileAt(search, file, 'rc') : undefined;
}

export function hasKey(context: Context, manifest: string, name: string): boolean {
  if (!isFileLike(context.inputs, manifest)) return false;
  const { data } = parseFile(context, manifest, undefined, sealerFor(context.settings, { pick: name }));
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
