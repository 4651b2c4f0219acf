// The options that have parts of their own: `sources`, `driver`, `rc`, `dotenv`, `envOverrides` and `flags`.

import { variablePrefix } from '../base/environment.js';
import { ConfigError } from '../base/errors.js';
import { absolutePath, type Path } from '../base/paths.js';
import { frozenCopy, keyPath, type Mapping } from '../base/tree.js';
import type { ConfDriver } from '../formats/driver.js';
import {
  BOOLEAN,
  checkOptions,
  DATA,
  FUNCTION,
  isObject,
  isPath,
  isText,
  KEY,
  OBJECT,
  PATH,
  PATHS,
  type Rule,
  TEXT,
} from './rule.js';
import { checkFormat, type Loaders, type Target, toTarget } from './targets.js';
import type { Dotenv, EnvOverrides, Options, Provider, Rc, Source } from './types.js';

export interface DataSource {
  data: unknown;
}

export interface ProviderSource {
  provider: Provider;
  at: readonly string[];
}

export type SourceSetting = Target | DataSource | ProviderSource;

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

const PROVIDER_RULES = { name: TEXT, at: KEY, load: FUNCTION, watch: FUNCTION };
const DATA_SOURCE_RULES = { data: DATA };
const FILE_SOURCE_RULES: Record<string, Rule> = {
  file: PATH,
  format: TEXT,
  at: KEY,
  optional: BOOLEAN,
  filter: FUNCTION,
};

export function checkDriver(driver: Mapping): void {
  checkOptions(driver, { conf: OBJECT, ini: OBJECT, xml: OBJECT }, 'driver');
  for (const [format, options = {}] of Object.entries(driver)) {
    checkOptions(options, format === 'conf' ? CONF_RULES : { coerce: BOOLEAN }, `driver.${format}`);
  }
}

export function toSource(
  source: Source,
  label: string,
  loaders: Loaders,
  takeIn: (data: unknown) => unknown,
): SourceSetting {
  if (isPath(source)) return toTarget(source as Path, undefined, loaders);
  if (Object(source).load !== undefined) {
    // It may be an instance of a class, with fields of its own.
    const provider = source as Provider;
    checkOptions(
      { name: provider.name ?? '', at: provider.at, load: provider.load, watch: provider.watch },
      PROVIDER_RULES,
      label,
    );
    return { provider, at: provider.at?.length ? keyPath(provider.at) : [] };
  }
  const isLiteral = Object(source).data !== undefined;
  checkOptions(source, isLiteral ? DATA_SOURCE_RULES : FILE_SOURCE_RULES, label);
  if (isLiteral) return { data: takeIn((source as DataSource).data) };
  const { file, format, at, optional, filter } = source as Extract<Source, { file: Path }>;
  if (!file) throw new ConfigError('OPTION', `${label} needs a file, data or a load function`);
  const target = toTarget(file, format && checkFormat(format, loaders), loaders);
  return { ...target, at: at?.length ? keyPath(at) : undefined, optional, filter };
}

const RC_RULES: Record<keyof Rc, Rule> = {
  only: BOOLEAN,
  stopAt: PATH,
  files: [
    'a list of one or more names inside a directory, with no wildcard but a * for the extension',
    (value) =>
      Array.isArray(value) &&
      value.every(isText) &&
      value.length > 0 &&
      value.every((name) => !/^[\\/~]|^\w:|(?:^|[\\/])\.\.?(?:[\\/]|$)|[{?]|\*(?!$)|(?<!\.)\*/.test(name)),
  ],
};

export function toRc(given: Rc, cwd: string | undefined): Rc & { stopAt?: string } {
  checkOptions(given, RC_RULES, 'rc');
  return { ...given, stopAt: given.stopAt && absolutePath(cwd, given.stopAt) };
}

export function toDotenv(given: readonly Path[] | Dotenv): Dotenv {
  if (Array.isArray(given)) return { files: given };
  checkOptions(given, { files: PATHS, expand: BOOLEAN }, 'dotenv');
  return given as Dotenv;
}

export interface VariableSettings {
  prefix: string | undefined;
  map: ReadonlyMap<string, string[]>;
  files: boolean;
}

const OVERRIDE_RULES: Record<keyof EnvOverrides, Rule> = {
  prefix: ['a non-empty string, or false', (value) => value === false || isText(value)],
  map: ['an object from variables to dotted keys', (value) => isObject(value) && Object.values(value).every(KEY[1])],
  files: BOOLEAN,
};

export function toEnvOverrides(given: true | EnvOverrides, name: string | undefined): VariableSettings {
  if (given !== true) checkOptions(given, OVERRIDE_RULES, 'envOverrides');
  if (!name && (given === true || !(given.prefix || given.map))) {
    throw new ConfigError('OPTION', 'the option envOverrides needs a name, or a prefix of its own');
  }
  const { prefix = name, map = {}, files = false } = given === true ? {} : given;
  return {
    prefix: prefix ? `${variablePrefix(prefix === name ? prefix : prefix.replace(/_$/, ''))}_` : undefined,
    map: new Map(Object.entries(map).map(([variable, key]) => [variable, keyPath(key)])),
    files,
  };
}

export interface Flag {
  readonly name: string;
  readonly value: unknown;
  /** It is a text without `=`. That is the user's mistake and not the program's, so the load reports it. */
  readonly lacksValue?: boolean;
  /** It is to be stored in a file. It may add an item to a list, and messages name it without dashes. */
  readonly isSetting?: boolean;
  /** Set if the name was given as a list. Each part is then one key, whatever dots it has. */
  readonly parts?: readonly string[];
}

/** Lowest first, or undefined if none sets anything. */
export function toFlags({ flags, opaque }: Options<unknown>): Flag[] | undefined {
  // Which parts of a value are opaque, and so must not be copied, is known only once the load has found its key.
  const copy = (value: unknown): unknown => (opaque?.length ? value : frozenCopy(value));
  const all = [flags ?? []]
    .flat()
    .flatMap((each): Flag | Flag[] =>
      typeof each === 'string'
        ? flagOfText(each)
        : Object.entries(each).map(([name, value]) => ({ name, value: copy(value) })),
    )
    .filter(({ name, value }) => value !== undefined && !keyPath(name).includes('__proto__'));
  return all.length > 0 ? all : undefined;
}

function flagOfText(text: string): Flag {
  const at = text.indexOf('=');
  if (at >= 0) return { name: text.slice(0, at), value: text.slice(at + 1) };
  // In `db.password:hunter2`, a message must not show what follows the name.
  return { name: text.replace(/[^\p{L}\d_.-].*/su, ''), value: '', lacksValue: true };
}
