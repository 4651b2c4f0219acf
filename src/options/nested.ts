// The options that have parts of their own: `sources` and `driver`.

import { ConfigError } from '../base/errors.js';
import type { Path } from '../base/paths.js';
import { keyPath, type Mapping } from '../base/tree.js';
import type { ConfDriver } from '../formats/driver.js';
import { BOOLEAN, checkOptions, DATA, FUNCTION, isPath, KEY, OBJECT, PATH, type Rule, TEXT } from './rule.js';
import { checkFormat, type Loaders, type Target, toTarget } from './targets.js';
import type { Provider, Source } from './types.js';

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
