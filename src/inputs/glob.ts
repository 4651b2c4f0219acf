import path from 'node:path';
import { MAX_DEPTH, tooDeep } from '../base/limits.js';
import { lazy } from '../lazy.js';
import { realPath } from './disk.js';
import { type Inputs, isFileLike, kindOf, listNames } from './record.js';

export function isGlob(pattern: string): boolean {
  return /[*?[{]/.test(pattern);
}

/** The files that `pattern` matches from `base`, sorted. Wildcards do not match a leading dot. */
export function glob(inputs: Inputs, base: string, pattern: string, wanted = (_name: string) => true): string[] {
  const { root } = path.parse(pattern);
  const segments = pattern
    .slice(root.length)
    .split(path.sep === '/' ? '/' : /[\\/]/)
    .filter(Boolean);
  if (segments.at(-1) === '**') segments.push('*');

  let found = [path.resolve(base, root)];
  segments.forEach((segment, index) => {
    const last = index === segments.length - 1;
    if (segment === '**') found = found.flatMap((directory) => directoriesBelow(inputs, directory, []));
    else if (!isGlob(segment)) found = found.map((directory) => path.join(directory, segment));
    else {
      const matches = lazy.picomatch()(segment, { nonegate: true, posix: true });
      const test = (name: string): boolean => matches(name) && (!last || wanted(name));
      found = found.flatMap((directory) => pathsIn(inputs, directory, test));
    }
  });
  return [...new Set(found)].filter((file) => wanted(path.basename(file)) && isFileLike(inputs, file)).sort();
}

function pathsIn(inputs: Inputs, directory: string, test: (name: string) => boolean): string[] {
  return listNames(inputs, directory, test).map((name) => path.join(directory, name));
}

/** Follows links, as mounted volumes need, but not one that leads back up. */
function directoriesBelow(inputs: Inputs, directory: string, above: readonly string[]): string[] {
  const real = realPath(directory);
  if (above.includes(real)) return [];
  if (above.length > MAX_DEPTH) throw tooDeep({ file: directory });
  const inner = pathsIn(inputs, directory, (name) => !name.startsWith('.'))
    .filter((child) => kindOf(inputs, child) === 'directory')
    .flatMap((child) => directoriesBelow(inputs, child, [...above, real]));
  return [directory, ...inner];
}
