// The option `envOverrides`, checked.

import { variablePrefix } from '../base/environment.js';
import { ConfigError } from '../base/errors.js';
import { keyPath } from '../base/tree.js';
import { BOOLEAN, checkOptions, isObject, isText, KEY, type Rule } from './rule.js';
import type { EnvOverrides } from './types.js';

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
