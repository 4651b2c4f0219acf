// Options, checked and made absolute. Nothing here touches the disk.

import { variablePrefix } from '../base/environment.js';
import { absolutePath, bareExtension, extensionOf, workingDirectory } from '../base/paths.js';
import type { Patterns } from '../base/patterns.js';
import type { ListRules, Mapping } from '../base/tree.js';
import { extensions as builtIn } from '../formats/table.js';
import { checkFinderOptions } from './finder-rules.js';
import { takenIn } from './gate.js';
import type { Flag, SourceSetting, VariableSettings } from './nested.js';
import { BY_NAME, checkFormat, knownExtensions, type Loaders, oneOf, type Target, toTarget } from './targets.js';
import type { Dotenv, Loader, Options, Rc } from './types.js';

const lazy = {
  lists: (): typeof import('../base/lists.js') => require('../base/lists.js'),
  nestedOptions: (): typeof import('./nested.js') => require('./nested.js'),
  opaque: (): typeof import('../base/opaque.js') => require('../base/opaque.js'),
  patterns: (): typeof import('../base/patterns.js') => require('../base/patterns.js'),
};

/** The options that have another form here. */
type Reformed =
  | 'path'
  | 'file'
  | 'loaders'
  | 'extensions'
  | 'sources'
  | 'dotenv'
  | 'secrets'
  | 'rc'
  | 'opaque'
  | 'envOverrides'
  | 'extends'
  | 'flags';

export interface Settings extends Omit<Options<unknown>, Reformed> {
  /** The options that these were made from. */
  rawOptions: Options<unknown>;
  /** The working directory at construction, unless it had been deleted. */
  cwd: string | undefined;
  paths: readonly string[];
  file?: Target;
  /** The prefixes of `…_CONFIG`, first one winning. */
  prefixes: readonly string[];
  loaders: Loaders;
  /** The extensions to search, without dots. */
  extensions: readonly string[];
  pathTo?: string;
  sources: readonly SourceSetting[];
  /** Environment overrides, if they are on. */
  envOverrides?: VariableSettings;
  flags?: readonly Flag[];
  dotenv: Dotenv | undefined;
  rc: (Rc & { stopAt?: string }) | undefined;
  lists: ListRules | undefined;
  /** The key that names presets, if they are on. */
  extends: string | undefined;
  secrets: Patterns;
  /** The patterns of `secrets` that start with `!`, without it. */
  notSecrets: Patterns;
  opaque: Patterns;
  /** Set by `credentials`, where a number or `True` may be a password. */
  asWritten?: boolean;
}

export function finderSettings(options: Options<unknown>, cwd?: string): Settings {
  checkFinderOptions(options);
  return toSettings({ ...options }, cwd);
}

/** Expects options whose own names and types are checked. */
export function toSettings(options: Options<unknown>, cwd = workingDirectory()): Settings {
  if (options.driver) lazy.nestedOptions().checkDriver(options.driver as Mapping);
  const name = options.exactName ? options.name : options.name?.replaceAll('::', '_').toLowerCase();
  const loaders = new Map<string, Loader | string>();
  for (const [extension, loader] of Object.entries(options.loaders ?? {})) {
    loaders.set(
      bareExtension(extension),
      typeof loader === 'string' ? oneOf([...builtIn, ...BY_NAME], loader, 'format') : loader,
    );
  }
  const { dotenv, rc } = options;
  const known = knownExtensions(loaders);
  const format = options.format && checkFormat(options.format, loaders);
  const file = options.file ? toTarget(options.file, format, loaders) : undefined;
  const variables = options.envOverrides ? lazy.nestedOptions().toEnvOverrides(options.envOverrides, name) : undefined;
  const rules = {
    opaque: options.opaque?.map((key) => lazy.opaque().opaquePattern(key)) ?? [],
    markers: options.markers,
  };
  const secrets = options.secrets && lazy.patterns().signedPatterns(options.secrets);
  const settings: Settings = {
    cwd,
    name,
    rawOptions: options,
    paths: [options.path ?? []].flat().map((path) => absolutePath(cwd, path)),
    file: file && { ...file, path: absolutePath(cwd, file.path) },
    format,
    prefixes: options.noEnv ? [] : [name ?? [], options.envLookup ?? []].flat().map(variablePrefix),
    loaders,
    extensions: options.extensions?.map((extension) => oneOf(known, extension, 'extension')) ?? known,
    defaults: options.defaults && (takenIn(options.defaults, rules) as object),
    overrides: options.overrides && (takenIn(options.overrides, rules) as object),
    pathTo: options.pathTo ? absolutePath(cwd, options.pathTo) : undefined,
    sources:
      options.sources?.map((source, index) =>
        lazy.nestedOptions().toSource(source, `sources.${index}`, loaders, (data) => takenIn(data, rules)),
      ) ?? [],
    envOverrides: options.noEnv ? undefined : variables,
    flags: options.flags === undefined ? undefined : lazy.nestedOptions().toFlags(options),
    dotenv: dotenv === true ? {} : dotenv ? lazy.nestedOptions().toDotenv(dotenv) : undefined,
    rc: rc === true ? {} : rc ? lazy.nestedOptions().toRc(rc, cwd) : undefined,
    lists: options.arrays || options.markers ? lazy.lists().listRulesOf(options.arrays, options.markers) : undefined,
    extends: options.extends === true ? 'extends' : options.extends || undefined,
    opaque: rules.opaque,
    secrets: secrets?.plain ?? [],
    notSecrets: secrets?.negated ?? [],
  };
  // The other options come last. With so many keys added to a copy of them, V8 would make a slow dictionary.
  for (const [key, value] of Object.entries(options)) if (!(key in settings)) Object.assign(settings, { [key]: value });
  return settings;
}

/** The format that a file is read as: the one given or that of its extension, unless `loaders` names another for it. */
export function formatNameOf({ loaders }: Settings, file: string, given = extensionOf(file)): string {
  const loader = loaders.get(given);
  return typeof loader === 'string' ? loader : given;
}
