// The fields `exports` and `imports` of a package.json, by the rules of Node's resolution algorithm.

import { isMapping, type Mapping } from '../../base/tree.js';

/** `subpath` is `.`, or starts with `./`. */
export function exportsTarget(exports: unknown, subpath: string, conditions: readonly string[]): string | undefined {
  const hasSubpaths = isMapping(exports) && Object.keys(exports).some((key) => key.startsWith('.'));
  return targetIn(hasSubpaths ? exports : { '.': exports }, subpath, conditions);
}

/** What `name` stands for in a mapping of names and patterns. */
export function targetIn(entries: Mapping, name: string, conditions: readonly string[]): string | undefined {
  const choose = (key: string): string | undefined =>
    chosen(entries[key], conditions, name.startsWith('#')) ?? undefined;
  if (Object.hasOwn(entries, name)) return choose(name);

  // The pattern with the most before its star counts, and of two such the longer.
  const [pattern] = Object.keys(entries)
    .filter((key) => starOf(key, name))
    .sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length);
  if (pattern) return choose(pattern)?.replaceAll('*', () => starOf(pattern, name));

  // Node has dropped keys that end in a slash and stand for a whole directory, but old packages have them.
  const [directory] = Object.keys(entries)
    .filter((key) => key.endsWith('/') && name.startsWith(key))
    .sort((a, b) => b.length - a.length);
  return directory && choose(directory)?.replace(/\/$/, () => `/${name.slice(directory.length)}`);
}

/** The part of `name` that the star of `pattern` stands for. It is empty if the pattern does not fit. */
function starOf(pattern: string, name: string): string {
  const [start = '', end, ...more] = pattern.split('*');
  if (end === undefined || more.length > 0 || !name.startsWith(start) || !name.endsWith(end)) return '';
  return name.slice(start.length, Math.max(0, name.length - end.length));
}

/** Null if the package withholds the name. Undefined if no condition holds, so that the next one gets its turn. */
function chosen(target: unknown, conditions: readonly string[], mayBePackage: boolean): string | null | undefined {
  if (typeof target === 'string') return target;
  if (Array.isArray(target)) {
    const results = target.map((each) => chosen(each, conditions, mayBePackage));
    const valid = results.find((result) => result && isValid(result, mayBePackage));
    return valid ?? (results.length === 0 ? null : results.find((result) => result !== undefined));
  }
  if (!isMapping(target)) return null;
  for (const [condition, inner] of Object.entries(target)) {
    const result = conditions.includes(condition) ? chosen(inner, conditions, mayBePackage) : undefined;
    if (result !== undefined) return result;
  }
  return undefined;
}

/** In a list of fallbacks, Node passes over a target that leaves the package. */
function isValid(target: string, mayBePackage: boolean): boolean {
  if (!target.startsWith('./')) return mayBePackage && !/^(?:\.\.\/|\/|[a-z][\w+.-]*:)/i.test(target);
  return !/[\\/](?:\.\.?|node_modules)(?:[\\/]|$)/i.test(target);
}
