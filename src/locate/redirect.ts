// `$<NAME>_CONFIG`, which replaces the path.

import path from 'node:path';
import { ConfigError, isRefusal } from '../base/errors.js';
import { absolutePath } from '../base/paths.js';
import { kindOf } from '../inputs/record.js';
import { toTarget } from '../options/targets.js';
import { describeSearch, nothingFound } from './absence.js';
import { followFile, followPath } from './paths.js';
import type { Located, Search } from './search.js';
import { type FoundFiles, hasFiles } from './stems.js';
import type { ConfigVariable } from './variables.js';

export function followRedirect(search: Search, variable: ConfigVariable): FoundFiles {
  return discreetly(variable, () => followVariable(search, variable));
}

/** For an edit, which makes the file if there is none yet. */
export function followToBeMade(search: Search, variable: ConfigVariable): FoundFiles {
  return holdsData(variable) ? followRedirect(search, variable) : filesOfRedirect(search, variable).found;
}

function filesOfRedirect(search: Search, variable: ConfigVariable): { given: string; found: FoundFiles } {
  const { settings } = search;
  const target = toTarget(variable.value, undefined, settings.loaders);
  const given = absolutePath(settings.cwd, target.path);
  const found =
    settings.file || target.format
      ? followFile(search, { path: given, format: target.format ?? settings.format })
      : followPath(search, given, false);
  return { given, found };
}

function followVariable(search: Search, variable: ConfigVariable): FoundFiles {
  const { given, found } = filesOfRedirect(search, variable);
  // A directory without files of the name may still have the sources.
  if (hasFiles(found) || (found.directory === given && kindOf(search.inputs, given) === 'directory')) return found;
  throw leadsNowhere(search, variable);
}

/** A directory that the variable names must hold a config file, or a source. */
export function refuseFruitless({ search, files, directories }: Located, variable: ConfigVariable): void {
  const below = path.join(String(directories[0]), path.sep);
  if (!files.some((file) => file.startsWith(below))) throw leadsNowhere(search, variable);
}

function leadsNowhere(search: Search, { name, value }: ConfigVariable): ConfigError {
  const reason = `$${name} is set to ${value}, which leads to no config file; correct it or unset it`;
  return nothingFound(search, `${reason} (${describeSearch(search)})`);
}

/** Other libraries take the config itself in such a variable, passwords and all. */
function holdsData({ value }: ConfigVariable): boolean {
  return /^\s*[[<]|[{"'=\n]|: |:\/\/.*@|^[\w+/-]{100,}$|[\w+]{64}/.test(value);
}

/** Every error about a path names it, so none may pass if the path is really data. */
function discreetly<T>(variable: ConfigVariable, follow: () => T): T {
  try {
    return follow();
  } catch (error) {
    if (!isRefusal(error) || !holdsData(variable) || (error.file && error.code !== 'UNREADABLE')) throw error;
    const reason = `$${variable.name} leads to no config file; it must hold a path, and seems to hold the config itself`;
    throw new ConfigError('NOT_FOUND', reason);
  }
}
