// The options that have parts of their own: `sources`, `envOverrides` and `driver`.

import { variablePrefix } from '../base/environment.js';
import { ConfigError } from '../base/errors.js';
import type { Path } from '../base/paths.js';
import type { Mapping } from '../base/tree.js';
import { frozenCopy, keyPath } from '../base/tree.js';
import type { ConfDriver } from '../formats/driver.js';
import type { Rule } from './rule.js';
import { BOOLEAN, checkOptions, DATA, FUNCTION, isObject, isPath, isText, KEY, OBJECT, PATH, TEXT } from './rule.js';
import type { Loaders, Target } from './targets.js';
import { checkFormat, toTarget } from './targets.js';
import type { EnvOverrides, Provider, Source } from './types.js';

export interface DataSource {
  data: unknown;
}

export interface ProviderSource {
  provider: Provider;
  at: readonly string[];
}

export type SourceSetting = Target | DataSource | ProviderSource;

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

export function variablesOf(given: true | EnvOverrides, name: string | undefined): VariableSettings {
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

export function toSource(source: Source, label: string, loaders: Loaders): SourceSetting {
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
  if (isLiteral) return frozenCopy(source as DataSource);
  const { file, format, at, optional, filter } = source as Extract<Source, { file: Path }>;
  if (!file) throw new ConfigError('OPTION', `${label} needs a file, data or a load function`);
  const target = toTarget(file, format && checkFormat(format, loaders), loaders);
  return { ...target, at: at?.length ? keyPath(at) : undefined, optional, filter };
}
