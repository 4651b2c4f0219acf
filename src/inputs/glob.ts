import path from 'node:path';
import { MAX_DEPTH, tooDeep } from '../base/limits.js';
import { expandBraces } from './braces.js';
import { type Inputs, isFileLike, kindOf, listNames, realPathOf } from './record.js';

const lazy = {
  picomatch: (): typeof import('picomatch') => require('picomatch'),
};

export function isGlob(pattern: string): boolean {
  return /[*?[{]/.test(pattern);
}

/** What editors, patches and package managers leave beside a file. */
export function isLeftover(name: string): boolean {
  return /~$|^#.*#$|\.(?:bak|orig|rej|swp|(?:dpkg|ucf|apk)-[a-z]+|rpm(?:new|orig|save)|pac(?:new|orig|save))$/.test(
    name,
  );
}

/** The files that `pattern` matches from `base`, sorted. Wildcards do not match a leading dot. */
export function glob(inputs: Inputs, base: string, pattern: string, wanted: (name: string) => boolean): string[] {
  const found = withoutSlashesInBraces(pattern).flatMap((each) => candidates(inputs, base, each, wanted));
  return [...new Set(found)].filter((file) => wanted(path.basename(file)) && isFileLike(inputs, file)).sort();
}

/** `{a.yml,x/b.yml}` as two patterns. A name is matched one level at a time, which such braces would cut across. */
function withoutSlashesInBraces(pattern: string): string[] {
  return /\{[^}]*\/.*\}|\{.*\/[^{]*\}/.test(pattern) ? expandBraces(pattern) : [pattern];
}

function candidates(inputs: Inputs, base: string, pattern: string, wanted: (name: string) => boolean): string[] {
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
      const matches = nameMatcher(segment);
      const test = (name: string): boolean => matches(name) && (!last || wanted(name));
      found = found.flatMap((directory) => pathsIn(inputs, directory, test));
    }
  });
  return found;
}

function nameMatcher(segment: string): (name: string) => boolean {
  const patterns = expandBraces(segment)
    .filter(Boolean)
    // To picomatch, these are quotes and the syntax of regular expressions.
    .map((pattern) => pattern.replace(/\\.|([()|+"{}])/g, (text, special) => (special ? `\\${special}` : text)));
  const matcher = (some: string[]) => lazy.picomatch()(some, { nonegate: true, posix: true });
  const matchesPlain = matcher(patterns);
  // picomatch lets a class such as `[!a]` match a leading dot.
  const matchesDotted = matcher(patterns.filter((pattern) => /^(?:\\?\.|\[\.\])/.test(pattern)));
  return (name) => (name.startsWith('.') ? matchesDotted(name) : matchesPlain(name));
}

function pathsIn(inputs: Inputs, directory: string, test: (name: string) => boolean): string[] {
  return listNames(inputs, directory, test).map((name) => path.join(directory, name));
}

/** Follows links, as mounted volumes need, but not one that leads back up. */
function directoriesBelow(inputs: Inputs, directory: string, above: readonly string[]): string[] {
  const real = realPathOf(inputs, directory);
  if (above.includes(real)) return [];
  if (above.length > MAX_DEPTH) throw tooDeep({ file: directory });
  const inner = pathsIn(inputs, directory, (name) => !name.startsWith('.'))
    .filter((child) => kindOf(inputs, child) === 'directory')
    .flatMap((child) => directoriesBelow(inputs, child, [...above, real]));
  return [directory, ...inner];
}
