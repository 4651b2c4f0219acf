// Checks an options object against a table of rules.

import { ConfigError } from '../base/errors.js';
import { isMapping, type Mapping } from '../base/tree.js';

const lazy = {
  suggest: (): typeof import('../base/suggest.js') => require('../base/suggest.js'),
};

export type Rule = readonly [expected: string, test: (value: unknown) => boolean];

export const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
export const isPath = (value: unknown): boolean => (isText(value) && !value.includes('\0')) || value instanceof URL;
export const isObject = (value: unknown): value is Mapping =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
export const TEXT: Rule = ['a non-empty string', isText];
export const FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];
export const OBJECT: Rule = ['an object', isObject];
export const DATA: Rule = ['a plain object', isMapping];
export const PATH: Rule = ['a path or a file: URL', isPath];
export const KEY: Rule = ['a dotted key or a list of its parts', (value) => isText(value) || Array.isArray(value)];
export const KEYS: Rule = [
  'a list of dotted keys',
  (value) => Array.isArray(value) && value.every((key) => KEY[1](key) && key.length > 0),
];
export const PATHS: Rule = ['a list of paths', (value) => Array.isArray(value) && value.every(isPath)];

/** `within` names the option that holds these ones, if any. */
export function checkOptions(options: unknown, rules: Readonly<Record<string, Rule>>, within = ''): void {
  if (!isObject(options)) throw new ConfigError('OPTION', `${within || 'the options'} must be an object`);
  for (const name of Object.keys(options)) {
    const label = within ? `${within}.${name}` : name;
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) {
      throw new ConfigError('OPTION', `unknown option ${label}; ${lazy.suggest().suggest(name, Object.keys(rules))}`);
    }
    if (options[name] !== undefined) checkValue(label, options[name], rule);
  }
}

export function checkValue(label: string, value: unknown, [expected, test]: Rule): void {
  if (!test(value)) throw new ConfigError('OPTION', `the option ${label} must be ${expected}`);
}
