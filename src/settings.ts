// Options, checked and made absolute. Nothing here touches the disk.
import { BOOLEAN, checkOptions, FUNCTION, isObject, isPath, isText, OBJECT, PATH, type Rule, TEXT } from './check.js';
import { ConfigError } from './errors.js';
import { extensions as builtIn } from './formats/table.js';
import type { ConfDriver, Filter, Loader, Options, Path, ReadOptions } from './options.js';
import { absolutePath, bareExtension, plainPath } from './paths.js';
import { frozenCopy, isMapping, type Mapping } from './tree.js';

/** A file, glob or directory that was asked for by name. */
export interface Target {
  path: string;
  format?: string;
  at?: readonly string[];
  optional?: boolean;
  filter?: Filter;
}

export interface Settings extends Omit<Options<unknown>, 'path' | 'file' | 'loaders' | 'extensions' | 'sources'> {
  /** The working directory at construction. */
  cwd: string;
  paths: readonly string[];
  file?: Target;
  /** The prefixes of `…_CONFIG`, first one winning. */
  prefixes: readonly string[];
  loaders: ReadonlyMap<string, Loader>;
  /** The extensions to search, without dots. */
  extensions: readonly string[];
  pathTo?: string;
}

const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const FUNCTIONS: Rule = [
  'an object of functions',
  (value) => isObject(value) && Object.values(value).every(FUNCTION[1]),
];
export const DATA: Rule = ['a plain object', isMapping];

export const READ_RULES: Record<keyof ReadOptions, Rule> = {
  format: TEXT,
  filter: FUNCTION,
  driver: OBJECT,
  loaders: FUNCTIONS,
  encoding: ['the label of an encoding, such as windows-1252', (value) => isText(value) && isEncoding(value)],
};

const RULES: Record<keyof Options, Rule> = {
  name: TEXT,
  exactName: BOOLEAN,
  path: ['a path, a file: URL or a list of them', (value) => [value].flat().every(isPath)],
  file: PATH,
  ...READ_RULES,
  localSuffix: TEXT,
  noLocal: BOOLEAN,
  envLookup: ['a string or a list of strings', (value) => isTexts([value].flat())],
  noEnv: BOOLEAN,
  env: OBJECT,
  defaults: DATA,
  overrides: DATA,
  required: BOOLEAN,
  extensions: ['a list of extensions', isTexts],
  finalize: FUNCTION,
  arrays: ["'replace' or 'append'", (value) => value === 'replace' || value === 'append'],
  macros: BOOLEAN,
  substitute: FUNCTIONS,
  pathTo: PATH,
  sources: ['a list', Array.isArray],
  directives: BOOLEAN,
  interpolate: BOOLEAN,
  envOverrides: ['true, false or { prefix }', (value) => typeof value === 'boolean' || isObject(value)],
  schema: ['a Standard Schema', (value) => FUNCTION[1](Object(value)['~standard']?.validate)],
  keyCase: ["'camel' or 'snake'", (value) => value === 'camel' || value === 'snake'],
  rc: BOOLEAN,
};

const CONF_RULES: Record<keyof ConfDriver, Rule> = {
  coerce: BOOLEAN,
  lowerCaseNames: BOOLEAN,
  autoTrue: BOOLEAN,
  forceArray: BOOLEAN,
  cComments: BOOLEAN,
  useApacheInclude: BOOLEAN,
  mergeDuplicateOptions: BOOLEAN,
  mergeDuplicateBlocks: BOOLEAN,
  interpolateVars: BOOLEAN,
};

export function finderSettings(options: Options<unknown>): Settings {
  checkOptions(options, RULES);
  if (!options.name && !options.path && !options.file && !options.sources) {
    throw new ConfigError('OPTION', 'there is nothing to look for; give a name, a path, a file or sources');
  }
  return toSettings(options);
}

/** Expects options whose own names and types are checked. */
export function toSettings(options: Options<unknown>): Settings {
  if (options.driver) checkDriver(options.driver as Mapping);
  const cwd = process.cwd();
  const name = options.exactName ? options.name : options.name?.replaceAll('::', '_').toLowerCase();
  const loaders = new Map<string, Loader>();
  for (const [extension, loader] of Object.entries(options.loaders ?? {}))
    loaders.set(bareExtension(extension), loader);
  const known = knownExtensions(loaders);
  const format = options.format && checkFormat(options.format, loaders);
  const file = options.file ? toTarget(options.file, format, loaders) : undefined;
  return {
    ...options,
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
  };
}

export function knownExtensions(loaders: Settings['loaders']): readonly string[] {
  return loaders.size === 0 ? builtIn : [...new Set([...builtIn, ...loaders.keys()])];
}

export function variablePrefix(name: string): string {
  return name.replaceAll('::', '_').toUpperCase().replace(/\W/g, '_');
}

/** Reads `yaml:/some/path`. One letter before the colon is a drive, not a format. */
export function toTarget(given: Path, format: string | undefined, loaders: Settings['loaders']): Target {
  const colon = typeof given === 'string' ? given.indexOf(':') : -1;
  const prefix = colon > 1 ? String(given).slice(0, colon).toLowerCase() : '';
  if (prefix !== 'auto' && !knownExtensions(loaders).includes(prefix)) return { path: plainPath(given), format };
  return { path: plainPath(String(given).slice(colon + 1)), format: prefix };
}

function checkFormat(format: string, loaders: Settings['loaders']): string {
  return oneOf([...knownExtensions(loaders), 'auto'], format, 'format');
}

function oneOf(known: readonly string[], given: string, what: string): string {
  const extension = bareExtension(given);
  if (known.includes(extension)) return extension;
  throw new ConfigError('OPTION', `unknown ${what} ${given}; use one of ${known.join(', ')}, or add a loader`);
}

function checkDriver(driver: Mapping): void {
  checkOptions(driver, { conf: OBJECT, ini: OBJECT, xml: OBJECT }, 'driver');
  for (const [format, options = {}] of Object.entries(driver)) {
    checkOptions(options, format === 'conf' ? CONF_RULES : { coerce: BOOLEAN }, `driver.${format}`);
  }
}

export function isEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}
