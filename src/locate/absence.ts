// The errors for files that are not there.

import { ConfigError } from '../base/errors.js';
import type { Located, Search } from './search.js';

/** For each error that says that no file was found: the search, beside which the file may lie under a wrong name. */
export const fruitlessSearches = new WeakMap<object, Search>();

export function nothingFound(
  search: Search,
  reason = `no config file was found: ${describeSearch(search)}`,
): ConfigError {
  const error = new ConfigError('NOT_FOUND', reason);
  fruitlessSearches.set(error, search);
  return error;
}

/** The end of a NOT_FOUND message. */
export function describeSearch({ tried, passedOver }: Search): string {
  const notes = passedOver.map(({ file, reason }) => `passed over ${file}, because ${reason}`);
  return [`looked for ${tried.join(', ') || 'nothing'}`, ...new Set(notes)].join('; ');
}

/** A local file may come and go, but the config never means to lose all of its main files, or all of its files. */
export function refuseLostFiles(before: Located, now: Located): void {
  const roles = now.search.settings.rc?.only ? ['main', 'rc'] : ['main'];
  const mainOf = ({ items }: Located): string[] =>
    items.flatMap((item) => ('file' in item && roles.includes(String(item.role)) && !item.place ? item.file : []));
  if (before.files.length > 0 && now.files.length === 0) {
    throw new ConfigError('NOT_FOUND', `every config file is gone: ${before.files.join(', ')}`);
  }
  if (mainOf(before).length > 0 && mainOf(now).length === 0) {
    throw new ConfigError('NOT_FOUND', `every main file is gone: ${mainOf(before).join(', ')}`);
  }
}
