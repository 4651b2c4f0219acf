// From the name and the environment to the files to merge, in order.

import path from 'node:path';
import { ConfigError } from '../base/errors.js';
import { absolutePath, resolveFrom } from '../base/paths.js';
import { kindOf } from '../inputs/record.js';
import { lazy } from '../lazy.js';
import { toTarget } from '../options/settings.js';
import type { Context } from '../read/context.js';
import { realVariable } from '../read/variables.js';
import type { Finds } from './paths.js';
import { followFile, followPath, hasFiles, stacked } from './paths.js';
import type { Item, Search } from './search.js';
import { describeSearch, startSearch } from './search.js';
import type { Variable } from './variables.js';
import { discreetly, steering } from './variables.js';

export interface Located {
  readonly search: Search;
  /** Lowest first. */
  readonly items: readonly Item[];
  readonly files: readonly string[];
  /** The search directories. */
  readonly directories: readonly string[];
}

export function locate(context: Context): Located {
  const { settings } = context;
  if (settings.dotenv) context.pass.dotenv = lazy.dotenv().readDotenv(context);
  const search = startSearch(context);
  const redirect = steering(search, 'CONFIG');
  const finds = redirect ? [discreetly(redirect, () => followVariable(search, redirect))] : followOptions(search);
  const directories = [...new Set(finds.map((found) => found.directory))];

  const places = settings.places && !redirect ? lazy.places().filesInPlaces(search) : [];
  const rc = settings.rc && !redirect ? lazy.rc().locateRc(search, (finds.at(-1) as Finds).directory) : [];
  const sources = settings.sources.length > 0 ? lazy.sources().locateSources(search, directories) : [];
  const items = withoutRepeats([...places, ...rc, ...stacked(finds, sources)]);
  const files = items.filter((item) => 'file' in item).map((item) => item.file);
  const isBelow = (file: string): boolean => file.startsWith(path.join(String(directories[0]), path.sep));
  if (redirect && !files.some(isBelow)) throw leadsNowhere(search, redirect);
  return { search, items, files, directories };
}

/**
 * `pathTo`, else the directory of the first `path`, else that of `file`, else the working directory. `$<NAME>_CONFIG`
 * does not move it, though it ends the climb through parents.
 */
export function homeDirectory(context: Context): string {
  const { settings, inputs, pass } = context;
  const { pathTo, paths, file, cwd, places } = settings;
  if (pathTo) return pathTo;
  if (paths.length === 0 && file) return path.dirname(file.path);
  const first = paths[0] ?? resolveFrom(cwd, '.');
  const mayClimb = !!places?.includes('parents') && !file && !steering(context, 'CONFIG', realVariable);
  pass.home ??=
    !mayClimb && (paths.length === 0 || kindOf(inputs, first) === 'directory')
      ? first
      : followPath(startSearch(context), first, mayClimb).directory;
  return pass.home;
}

function followOptions(search: Search): Finds[] {
  const { file, paths, cwd } = search.settings;
  if (file) return [followFile(search, file)];
  return (paths.length > 0 ? paths : [resolveFrom(cwd, '.')]).map((given) => followPath(search, given, true));
}

function followVariable(search: Search, variable: Variable): Finds {
  const { settings } = search;
  const target = toTarget(variable.value, undefined, settings.loaders);
  const given = absolutePath(settings.cwd, target.path);
  const found =
    settings.file || target.format
      ? followFile(search, { path: given, format: target.format ?? settings.format })
      : followPath(search, given, false);
  // A directory without files of the name may still have the sources.
  if (hasFiles(found) || (found.directory === given && kindOf(search.inputs, given) === 'directory')) return found;
  throw leadsNowhere(search, variable);
}

function leadsNowhere(search: Search, { name, value }: Variable): ConfigError {
  const reason = `$${name} is set to ${value}, which leads to no config file; correct it or unset it`;
  return new ConfigError('NOT_FOUND', `${reason} (${describeSearch(search)})`);
}

/** A file that is reached twice counts once, at its higher place, or appended lists would double. */
function withoutRepeats(items: Item[]): Item[] {
  const identity = (item: Item): unknown => ('file' in item && !item.at && !item.filter ? item.file : item);
  const last = new Map(items.map((item) => [identity(item), item]));
  return items.filter((item) => last.get(identity(item)) === item);
}

/** A local file may come and go, but the config never means to lose all of its main files, or all of its files. */
export function refuseLostFiles(before: Located, now: Located): void {
  const mainOf = ({ items }: Located): string[] =>
    items.flatMap((item) => ('file' in item && item.role === 'main' && !item.place ? item.file : []));
  if (before.files.length > 0 && now.files.length === 0) {
    throw new ConfigError('NOT_FOUND', `every config file is gone: ${before.files.join(', ')}`);
  }
  if (mainOf(before).length > 0 && mainOf(now).length === 0) {
    throw new ConfigError('NOT_FOUND', `every main file is gone: ${mainOf(before).join(', ')}`);
  }
}
