// A key of the config, in the data of one file.

import { ConfigError } from '../base/errors.js';
import { DIRECTIVES, isContainer, isMapping, type KeyPath, type Mapping, valueAt } from '../base/tree.js';
import type { Settings } from '../options/settings.js';

const lazy = {
  keyCase: (): typeof import('../read/key-case.js') => require('../read/key-case.js'),
  components: (): typeof import('../read/components.js') => require('../read/components.js'),
};

/** From a key as a file has it to that key in the config. */
export function converterOf({ keyCase }: Settings): (key: string) => string {
  return keyCase ? lazy.keyCase().keyConverter(keyCase) : (key) => key;
}

/** The path with the file's own spelling of each key that it has. */
export function writtenPath(settings: Settings, data: Mapping, given: KeyPath): string[] {
  const convert = converterOf(settings);
  const folded = settings.foldComponents
    ? lazy.components().foldComponents(data).written.get(String(given[0]))
    : undefined;
  const path: string[] = [];
  for (const key of folded ? [...folded, ...given.slice(1)] : given) {
    const holder = valueAt(data, path);
    const isOther = settings.keyCase && isMapping(holder) && !Object.hasOwn(holder, key);
    path.push((isOther ? Object.keys(holder).find((each) => convert(each) === convert(key)) : undefined) ?? key);
  }
  return path;
}

/** A quick look that spares most edits the code for macros and references. */
export function mayExpand(value: unknown): boolean {
  return typeof value === 'string' ? /__|\$\{/.test(value) : isContainer(value) && Object.values(value).some(mayExpand);
}

/** Whether it is a mapping that stands for a value from elsewhere, as `{ var: a }` does. */
export function hasDirective({ directives }: Settings, value: unknown): boolean {
  return !!directives && isMapping(value) && DIRECTIVES.some((key) => Object.hasOwn(value, key));
}

export function isIndex(key: string): boolean {
  return /^(?:0|[1-9]\d*)$/.test(key);
}

/** Makes the mappings on the way, also in place of a null. */
export function put(data: Mapping, path: KeyPath, value: unknown, file: string): void {
  const refuse = (reason: string): Error => {
    const key = path.join('.');
    return new ConfigError('WRITE', `${key} cannot be set, because ${reason}`, { file, key });
  };
  if (value === undefined) throw refuse('no file can hold undefined; use unset() to remove a key');
  if (path.includes('__proto__')) throw refuse('__proto__ is never read');
  let holder: unknown = data;
  for (const [depth, key] of path.entries()) {
    const above = path.slice(0, depth).join('.');
    if (!isContainer(holder)) throw refuse(`${above} is no mapping; unset it first`);
    if (Array.isArray(holder) && !(isIndex(key) && Number(key) <= holder.length))
      throw refuse(`${above} is a list, whose next index is ${holder.length}`);
    const inner = depth === path.length - 1 ? value : (valueAt(holder, [key]) ?? {});
    (holder as Mapping)[key] = inner;
    holder = inner;
  }
}

/** Says whether it was an item of a list. */
export function remove(data: Mapping, path: KeyPath): boolean {
  const holder = valueAt(data, path.slice(0, -1));
  const key = String(path.at(-1));
  if (valueAt(holder, [key]) === undefined) return false;
  if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else delete (holder as Mapping)[key];
  return Array.isArray(holder);
}
