// From the name and the environment to the files to merge, in order.
import path from 'node:path';
import { ConfigError } from '../errors.js';
import { absolutePath, extensionOf } from '../paths.js';
import { isFileLike, kindOf, readVariable } from '../read/inputs.js';
import type { FileRequest } from '../read/layer.js';
import type { Context } from '../read/parse.js';
import { knownExtensions, type Target, toTarget } from '../settings.js';
import { describeSearch, filesOfStem, type Search, startSearch } from './search.js';

export interface Located {
  readonly search: Search;
  /** Lowest first. */
  readonly items: readonly FileRequest[];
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

export function locate(context: Context): Located {
  const search = startSearch(context);
  const redirect = lookUp(search, 'CONFIG');
  const finds = redirect ? [followVariable(search, redirect)] : followOptions(search);
  const directories = [...new Set(finds.map((found) => found.directory))];
  const items = withoutRepeats([...finds.flatMap((found) => found.main), ...finds.flatMap((found) => found.local)]);
  return { search, items, files: items.map((item) => item.file), directories };
}

function lookUp({ settings, inputs }: Context, suffix: string): { name: string; value: string } | undefined {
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
  return (paths.length > 0 ? paths : [cwd]).map((given) => followPath(search, given));
}

function followVariable(search: Search, { name, value }: { name: string; value: string }): Finds {
  const { settings } = search;
  const target = toTarget(value, undefined, settings.loaders);
  const given = absolutePath(settings.cwd, target.path);
  const found =
    settings.file || target.format
      ? followFile(search, { path: given, format: target.format ?? settings.format })
      : followPath(search, given);
  if (found.main.length + found.local.length > 0) return found;
  const reason = `$${name} is set to ${given}, which leads to no config file; correct it or unset it`;
  throw new ConfigError('NOT_FOUND', `${reason} (${describeSearch(search)})`);
}

function followFile(search: Search, { path: file, format }: Target): Finds {
  search.tried.push(file);
  return { directory: path.dirname(file), main: isFileLike(search.inputs, file) ? [{ file, format }] : [], local: [] };
}

export function followPath(search: Search, given: string): Finds {
  const { settings, inputs } = search;
  const kind = kindOf(inputs, given);
  if (kind === 'directory') {
    if (settings.name !== undefined)
      return { ...followStem(search, path.join(given, settings.name)), directory: given };
    throw new ConfigError('OPTION', `${given} is a directory; give a name to look for in it`);
  }

  const extension = extensionOf(given);
  if (knownExtensions(settings.loaders).includes(extension)) {
    const named = followFile(search, { path: given, format: settings.format });
    const twins = localFiles(search, given.slice(0, -extension.length - 1), [extension]);
    return { ...named, local: twins.map((twin) => ({ ...twin, format: settings.format })) };
  }

  const found = followStem(search, given);
  if (found.main.length + found.local.length > 0) return found;
  // Neither a directory nor a stem. If it is there it is a file of unknown format, and else a directory to come.
  return kind === 'missing'
    ? { ...found, directory: given }
    : followFile(search, { path: given, format: settings.format });
}

function followStem(search: Search, stem: string): Finds {
  const main = filesOfStem(search, stem).map((file) => ({ file }));
  return { directory: path.dirname(stem), main, local: localFiles(search, stem) };
}

function localFiles(search: Search, stem: string, extensions?: string[]): FileRequest[] {
  if (search.settings.noLocal) return [];
  const suffix = lookUp(search, 'CONFIG_LOCAL_SUFFIX')?.value ?? search.settings.localSuffix ?? 'local';
  return filesOfStem(search, `${stem}_${suffix}`, extensions).map((file) => ({ file }));
}

/** A file that is reached twice counts once, at its higher place, or appended lists would double. */
function withoutRepeats(items: FileRequest[]): FileRequest[] {
  const last = new Map(items.map((item) => [item.file, item]));
  return items.filter((item) => last.get(item.file) === item);
}
