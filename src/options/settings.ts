// Options, checked and made absolute. Nothing here touches the disk.

import { ConfigError } from '../base/errors.js';
import type { Path } from '../base/paths.js';
import { absolutePath, bareExtension, extensionOf, plainPath, workingDirectory } from '../base/paths.js';
import { frozenCopy, type Mapping } from '../base/tree.js';
import type { Loader } from '../formats/custom.js';
import { extensions as builtIn } from '../formats/table.js';
import { lazy } from '../lazy.js';
import { checkFinderOptions } from './finder-rules.js';
import type { Filter, Options, Provider } from './types.js';

/** A file, glob or directory that was asked for by name. */
export interface Target {
  path: string;
  format?: string;
  at?: readonly string[];
  optional?: boolean;
  filter?: Filter;
}

export interface Literal {
  data: unknown;
}

export interface ProviderSource {
  provider: Provider;
  at: readonly string[];
}

export interface Settings extends Omit<Options<unknown>, 'path' | 'file' | 'loaders' | 'extensions' | 'sources'> {
  /** The working directory at construction, unless it had been deleted. */
  cwd: string | undefined;
  paths: readonly string[];
  file?: Target;
  /** The prefixes of `…_CONFIG`, first one winning. */
  prefixes: readonly string[];
  loaders: ReadonlyMap<string, Loader | string>;
  /** The extensions to search, without dots. */
  extensions: readonly string[];
  pathTo?: string;
  sources: readonly (Target | Literal | ProviderSource)[];
  /** Environment overrides, if they are on. */
  variables?: { prefix: string | undefined; map: ReadonlyMap<string, string[]>; files: boolean };
  /** Set by `credentials`, where a number or `True` may be a password. */
  asWritten?: boolean;
}

/** The formats that no extension stands for. */
const BY_NAME = ['auto', 'text'];

export function finderSettings(options: Options<unknown>): Settings {
  checkFinderOptions(options);
  return toSettings(options);
}

/** Expects options whose own names and types are checked. */
export function toSettings(options: Options<unknown>): Settings {
  if (options.driver) lazy.nestedOptions().checkDriver(options.driver as Mapping);
  const cwd = workingDirectory();
  const name = options.exactName ? options.name : options.name?.replaceAll('::', '_').toLowerCase();
  const loaders = new Map<string, Loader | string>();
  for (const [extension, loader] of Object.entries(options.loaders ?? {})) {
    loaders.set(
      bareExtension(extension),
      typeof loader === 'string' ? oneOf([...builtIn, ...BY_NAME], loader, 'format') : loader,
    );
  }
  const known = knownExtensions(loaders);
  const format = options.format && checkFormat(options.format, loaders);
  const file = options.file ? toTarget(options.file, format, loaders) : undefined;
  const variables = options.envOverrides ? lazy.nestedOptions().variablesOf(options.envOverrides, name) : undefined;
  // Not a spread: V8 is slow to add keys to a spread copy.
  return Object.assign({}, options, {
    cwd,
    name,
    paths: [options.path ?? []].flat().map((path) => absolutePath(cwd, path)),
    file: file && { ...file, path: absolutePath(cwd, file.path) },
    format,
    prefixes: options.noEnv ? [] : [name ?? [], options.envLookup ?? []].flat().map(variablePrefix),
    loaders,
    extensions: options.extensions?.map((extension) => oneOf(known, extension, 'extension')) ?? known,
    defaults: options.defaults && frozenCopy(options.defaults),
    overrides: options.overrides && frozenCopy(options.overrides),
    pathTo: options.pathTo ? absolutePath(cwd, options.pathTo) : undefined,
    sources:
      options.sources?.map((source, index) => lazy.nestedOptions().toSource(source, `sources.${index}`, loaders)) ?? [],
    variables: options.noEnv ? undefined : variables,
  });
}

export function knownExtensions(loaders: Settings['loaders']): readonly string[] {
  return loaders.size === 0 ? builtIn : [...new Set([...builtIn, ...loaders.keys()])];
}

/** The format that a file is read as: the one given or that of its extension, unless `loaders` names another for it. */
export function formatNameOf({ loaders }: Settings, file: string, given = extensionOf(file)): string {
  const loader = loaders.get(given);
  return typeof loader === 'string' ? loader : given;
}

export function variablePrefix(name: string): string {
  return name.replaceAll('::', '_').toUpperCase().replace(/\W/g, '_');
}

/** Reads `yaml:/some/path`. One letter before the colon is a drive, not a format. */
export function toTarget(given: Path, format: string | undefined, loaders: Settings['loaders']): Target {
  const colon = typeof given === 'string' ? given.indexOf(':') : -1;
  const prefix = colon > 1 ? String(given).slice(0, colon).toLowerCase() : '';
  if (!BY_NAME.includes(prefix) && !knownExtensions(loaders).includes(prefix))
    return { path: plainPath(given), format };
  return { path: plainPath(String(given).slice(colon + 1)), format: prefix };
}

export function checkFormat(format: string, loaders: Settings['loaders']): string {
  return oneOf([...knownExtensions(loaders), ...BY_NAME], format, 'format');
}

function oneOf(known: readonly string[], given: string, what: string): string {
  const extension = bareExtension(given);
  if (known.includes(extension)) return extension;
  throw new ConfigError('OPTION', `unknown ${what} ${given}; use one of ${known.join(', ')}, or add a loader`);
}
