// Files that look as if they were meant to be found, and were not.

import path from 'node:path';
import { extensionOf } from '../base/paths.js';
import { distance, squeeze } from '../base/suggest.js';
import { isFileLike, listNames } from '../inputs/record.js';
import type { Located, Search } from '../locate/search.js';
import { knownExtensions } from '../options/targets.js';

export function nearMisses(search: Search, found: Located['files']): { file: string; reason: string }[] {
  const accounted = new Set([...found, ...search.passedOver.map(({ file }) => file)]);
  const stems = search.tried.filter((pattern) => path.isAbsolute(pattern)).map((pattern) => path.parse(pattern));
  return [...new Set(stems.map(({ dir }) => dir))].flatMap((directory) => {
    const names = stems.filter(({ dir }) => dir === directory).map(({ name }) => name);
    return listNames(
      search.inputs,
      directory,
      () => true,
      () => [],
    ).flatMap((name) => {
      const file = path.join(directory, name);
      const reason = !accounted.has(file) && whyMissed(search, name, names);
      return reason && isFileLike(search.inputs, file) ? { file, reason } : [];
    });
  });
}

function whyMissed({ settings }: Search, fileName: string, stems: string[]): string | undefined {
  const { name, ext } = path.parse(fileName);
  const known = knownExtensions(settings.loaders).includes(extensionOf(fileName));
  if (stems.includes(name)) {
    if (ext === '') return 'it has no extension';
    return known ? `${ext} files are not searched here` : `${ext} is not a known extension`;
  }
  const meant = stems.find((stem) => distance(squeeze(stem), squeeze(name)) <= (known && stem.length > 3 ? 1 : 0));
  if (meant) return `its name would have to be ${meant}${known ? ext : '.*'}`;
  const doubled = stems.includes(path.parse(name).name) && settings.extensions.includes(extensionOf(name));
  return doubled ? `it has a second extension, ${ext}` : undefined;
}
