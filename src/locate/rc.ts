// The nearest rc file, in cosmiconfig's places. No explorer is made: one would run `.config/config.*` from the
// working directory, and skip files that it cannot read.

import path from 'node:path';
import { getDefaultSearchPlaces } from 'cosmiconfig/dist/defaults.js';
import { extensionOf, upwardFrom } from '../base/paths.js';
import { valueAt } from '../base/tree.js';
import { isFileLike, listNames } from '../inputs/record.js';
import { parseFile } from '../read/parse.js';
import type { FileRequest } from '../read/request.js';
import { AUTO_OR_YAML, rcRequest } from '../read/request.js';
import { isConfigFile, type Search } from './search.js';

export function locateRc(search: Search, start: string): FileRequest[] {
  search.tried.push(`an rc file from ${start} upward`);
  for (const directory of upwardFrom(start)) {
    const found = rcFileIn(search, directory);
    if (found) return [{ ...found, role: 'rc' }];
    if (isFileLike(search.inputs, path.join(directory, 'package.json'))) break;
  }
  return [];
}

export function rcFileIn(search: Search, directory: string): FileRequest | undefined {
  const places = getDefaultSearchPlaces(String(search.settings.name));
  // One listing rules out most places, and is far quicker than trying each.
  const starts = places.map((place) => place.replace(/\/.*/, ''));
  const wanted = new Set(starts.map((name) => name.toLowerCase()));
  const names = listNames(
    search.inputs,
    directory,
    (name) => wanted.has(name.toLowerCase()),
    () => [...starts],
  );
  const present = new Set(names.map((name) => name.toLowerCase()));
  for (const [index, place] of places.entries()) {
    const found = present.has(String(starts[index]).toLowerCase()) && tryPlace(search, path.join(directory, place));
    if (found) return found;
  }
  return undefined;
}

function tryPlace(search: Search, file: string): FileRequest | undefined {
  const isSearched = /(?:rc|package\.json)$/.test(file) || search.settings.extensions.includes(extensionOf(file));
  if (!isSearched || !isFileLike(search.inputs, file)) return undefined;
  const request = rcRequest(search, file);
  if (request.pick) return valueAt(parseFile(search, file).data, [request.pick]) == null ? undefined : request;
  if (file.endsWith('rc')) return { file, format: AUTO_OR_YAML };
  return isConfigFile(search, file) ? request : undefined;
}
