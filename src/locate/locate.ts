// From the name and the environment to the files to merge, in order.

import path from 'node:path';
import { ConfigError } from '../base/errors.js';
import { absolutePath, extensionOf, resolveFrom } from '../base/paths.js';
import { formatOf } from '../formats/table.js';
import { isFileLike, kindOf, readVariable } from '../inputs/record.js';
import { lazy } from '../lazy.js';
import { knownExtensions, type Literal, type Target, toTarget } from '../options/settings.js';
import type { Context } from '../read/context.js';
import type { FileRequest } from '../read/layer.js';
import { describeSearch, filesOfStem, type Search, startSearch } from './search.js';

type Item = FileRequest | Literal;

export interface Located {
  readonly search: Search;
  /** Lowest first. */
  readonly items: readonly Item[];
  readonly files: readonly string[];
  /** The search directories. */
  readonly directories: readonly string[];
}

/** What one path leads to. */
interface Finds {
  directory: string;
  main: FileRequest[];
  local: FileRequest[];
}

interface Variable {
  name: string;
  value: string;
}

export function locate(context: Context): Located {
  const { settings } = context;
  const search = startSearch(context);
  const redirect = lookUp(search, 'CONFIG');
  const finds = redirect ? [discreetly(redirect, () => followVariable(search, redirect))] : followOptions(search);
  const directories = [...new Set(finds.map((found) => found.directory))];

  let rc: FileRequest[] = [];
  if (settings.rc && settings.name && !redirect) {
    rc = lazy.rc().locateRc(search, settings.name, (finds.at(-1) as Finds).directory);
  }
  let sources: Item[] = [];
  if (settings.sources.length > 0) {
    sources = lazy.sources().locateSources(search, directories);
  }
  const main = finds.flatMap((found) => found.main);
  const local = finds.flatMap((found) => found.local);
  const suffix =
    settings.noLocal || settings.file || local.length > 0 ? undefined : lookUp(search, 'CONFIG_LOCAL_SUFFIX');
  if (suffix) search.missing.push({ variable: suffix.name });
  const items = withoutRepeats([...rc, ...main, ...sources, ...local]);
  const files = items.filter((item) => 'file' in item).map((item) => item.file);
  const isBelow = (file: string): boolean => file.startsWith(path.join(String(directories[0]), path.sep));
  if (redirect && !files.some(isBelow)) throw leadsNowhere(search, redirect);
  return { search, items, files, directories };
}

/** The directory of the first `path`, else that of `file`, else the working directory. No variable moves it. */
export function homeDirectory(context: Context): string {
  const { paths, file, cwd } = context.settings;
  const [first] = paths;
  if (first === undefined) return file ? path.dirname(file.path) : resolveFrom(cwd, '.');
  return kindOf(context.inputs, first) === 'directory' ? first : followPath(startSearch(context), first).directory;
}

function lookUp({ settings, inputs }: Context, suffix: string): Variable | undefined {
  for (const prefix of settings.prefixes) {
    const name = `${prefix}_${suffix}`;
    const value = readVariable(inputs, name);
    if (value) return { name, value };
  }
  return undefined;
}

function followOptions(search: Search): Finds[] {
  const { file, paths, cwd } = search.settings;
  if (file) return [followFile(search, file)];
  return (paths.length > 0 ? paths : [resolveFrom(cwd, '.')]).map((given) => followPath(search, given));
}

function followVariable(search: Search, variable: Variable): Finds {
  const { settings } = search;
  const target = toTarget(variable.value, undefined, settings.loaders);
  const given = absolutePath(settings.cwd, target.path);
  const found =
    settings.file || target.format
      ? followFile(search, { path: given, format: target.format ?? settings.format })
      : followPath(search, given);
  // A directory without files of the name may still have the sources.
  if (hasFiles(found) || (found.directory === given && kindOf(search.inputs, given) === 'directory')) return found;
  throw leadsNowhere(search, variable);
}

/** Other libraries take the config itself in such a variable, passwords and all. */
function holdsData({ value }: Variable): boolean {
  return /^\s*[[<]|[{"'=\n]|: |:\/\/.*@|^[\w+/-]{100,}$|[\w+]{64}/.test(value);
}

/** Every error about a path names it, so none may pass if the path is really data. */
function discreetly<T>(variable: Variable, follow: () => T): T {
  try {
    return follow();
  } catch (error) {
    if (!(error instanceof ConfigError) || !holdsData(variable) || (error.file && error.code !== 'UNREADABLE'))
      throw error;
    const reason = `$${variable.name} leads to no config file; it must hold a path, and seems to hold the config itself`;
    throw new ConfigError('NOT_FOUND', reason);
  }
}

function leadsNowhere(search: Search, { name, value }: Variable): ConfigError {
  const reason = `$${name} is set to ${value}, which leads to no config file; correct it or unset it`;
  return new ConfigError('NOT_FOUND', `${reason} (${describeSearch(search)})`);
}

function hasFiles({ main, local }: Finds): boolean {
  return main.length + local.length > 0;
}

function followFile(search: Search, { path: file, format }: Target): Finds {
  search.tried.push(file);
  const exists = isFileLike(search.inputs, file);
  if (!exists) search.missing.push({ file });
  return { directory: path.dirname(file), main: exists ? [{ file, format, role: 'main' }] : [], local: [] };
}

function followPath(search: Search, given: string): Finds {
  const { settings, inputs } = search;
  const kind = kindOf(inputs, given);
  if (kind === 'file' && isProgram(given)) return followPath(search, path.dirname(given));
  if (kind === 'directory') {
    if (settings.name) return { ...followStem(search, path.join(given, settings.name)), directory: given };
    if (settings.sources.length > 0) return { directory: given, main: [], local: [] };
    throw new ConfigError('OPTION', `${given} is a directory; give a name to look for in it`);
  }

  const extension = extensionOf(given);
  if (knownExtensions(settings.loaders).includes(extension)) {
    const named = followFile(search, { path: given, format: settings.format });
    const twins = localFiles(search, given.slice(0, -extension.length - 1), [extension]);
    return { ...named, local: twins.map((twin) => ({ ...twin, format: settings.format })) };
  }

  const found = followStem(search, given);
  if (hasFiles(found)) return found;
  // Neither a directory nor a stem. If it is there it is a file of unknown format, and else a directory to come.
  return kind === 'missing'
    ? { ...found, directory: given }
    : followFile(search, { path: given, format: settings.format });
}

/** `path: import.meta.url` means the program's directory. A command often has no extension. */
function isProgram(file: string): boolean {
  const extension = extensionOf(file);
  return (extension === '' || !!formatOf(extension)?.runs) && lazy.programs().isRunning(file);
}

function followStem(search: Search, stem: string): Finds {
  const main = filesOfStem(search, stem, 'main').map((file): FileRequest => ({ file, role: 'main' }));
  return { directory: path.dirname(stem), main, local: localFiles(search, stem) };
}

function localFiles(search: Search, stem: string, extensions?: string[]): FileRequest[] {
  if (search.settings.noLocal) return [];
  const suffix = lookUp(search, 'CONFIG_LOCAL_SUFFIX')?.value ?? search.settings.localSuffix ?? 'local';
  return filesOfStem(search, `${stem}_${suffix}`, 'local', extensions).map((file) => ({ file, role: 'local' }));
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
    items.flatMap((item) => ('file' in item && item.role === 'main' ? item.file : []));
  if (before.files.length > 0 && now.files.length === 0) {
    throw new ConfigError('NOT_FOUND', `every config file is gone: ${before.files.join(', ')}`);
  }
  if (mainOf(before).length > 0 && mainOf(now).length === 0) {
    throw new ConfigError('NOT_FOUND', `every main file is gone: ${mainOf(before).join(', ')}`);
  }
}
