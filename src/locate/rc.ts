// The nearest rc file, in cosmiconfig's places. No explorer is made: one would run `.config/config.*` from the
// working directory, and skip files that it cannot read.

import nodeModule from 'node:module';
import path from 'node:path';
import { extensionOf, upwardFrom } from '../base/paths.js';
import { valueAt } from '../base/tree.js';
import { isFileLike } from '../inputs/record.js';
import { lazy } from '../lazy.js';
import { rcRequest } from '../read/imports.js';
import { AUTO_OR_YAML, parseFile } from '../read/parse.js';
import type { FileRequest } from '../read/request.js';
import { isConfigFile, type Search } from './search.js';

export { readWithImports } from '../read/imports.js';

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
  const name = String(search.settings.name);
  for (const place of searchPlaces(name)) {
    const found = tryPlace(search, path.join(directory, place));
    if (found) return found;
  }
  return undefined;
}

let placesOf: ((name: string) => string[]) | undefined;

/**
 * From the cosmiconfig that is installed. It is asked for in a way that bundlers do not follow, because it would bring
 * the TypeScript compiler with it, or fail to. A bundle has the list that the build took from it instead.
 */
function searchPlaces(name: string): string[] {
  try {
    placesOf ??= nodeModule.createRequire(__filename)('cosmiconfig').getDefaultSearchPlaces;
  } catch {
    // This is a bundle.
  }
  placesOf ??= lazy.rcPlaces().getDefaultSearchPlaces;
  return placesOf(name);
}

function tryPlace(search: Search, file: string): FileRequest | undefined {
  const isSearched = /(?:rc|package\.json)$/.test(file) || search.settings.extensions.includes(extensionOf(file));
  if (!isSearched || !isFileLike(search.inputs, file)) return undefined;
  const request = rcRequest(search, file);
  if (request.pick) return valueAt(parseFile(search, file).data, [request.pick]) == null ? undefined : request;
  if (file.endsWith('rc')) return { file, format: AUTO_OR_YAML };
  return isConfigFile(search, file) ? request : undefined;
}
