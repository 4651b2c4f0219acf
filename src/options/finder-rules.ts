// What each option may be.

import { ConfigError } from '../base/errors.js';
import { isMapping } from '../base/tree.js';
import {
  BOOLEAN,
  checkOptions,
  DATA,
  FUNCTION,
  isObject,
  isPath,
  isText,
  KEYS,
  OBJECT,
  PATH,
  PATHS,
  type Rule,
  TEXT,
} from './rule.js';
import type { Options, ReadOptions } from './types.js';

const lazy = {
  encodings: (): typeof import('../inputs/encodings.js') => require('../inputs/encodings.js'),
};

const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
export const isProfileName = (value: unknown): boolean => isText(value) && !/[\\/\0]/.test(value);
const LIST_RULES: unknown[] = ['replace', 'append', 'union', undefined];
const FUNCTIONS: Rule = [
  'an object of functions',
  (value) => isObject(value) && Object.values(value).every(FUNCTION[1]),
];

export const READ_RULES: Record<keyof ReadOptions, Rule> = {
  format: TEXT,
  filter: FUNCTION,
  driver: OBJECT,
  loaders: [
    'an object of functions and names of formats',
    (value) => isObject(value) && Object.values(value).every((each) => isText(each) || FUNCTION[1](each)),
  ],
  encoding: [
    'the label of an encoding, such as windows-1252',
    (value) => isText(value) && lazy.encodings().isEncoding(value),
  ],
};

const RULES: Record<keyof Options, Rule> = {
  name: TEXT,
  exactName: BOOLEAN,
  path: ['a path, a file: URL or a list of them', (value) => [value].flat().every(isPath)],
  file: PATH,
  ...READ_RULES,
  localSuffix: TEXT,
  noLocal: BOOLEAN,
  profile: [
    'true, a name or a list of names, without slashes',
    (value) => typeof value === 'boolean' || [value].flat().every(isProfileName),
  ],
  places: [
    "a list of 'system', 'user' and 'parents'",
    (value) => Array.isArray(value) && value.every((place) => ['system', 'user', 'parents'].includes(place)),
  ],
  envLookup: ['a string or a list of strings', (value) => isTexts([value].flat())],
  noEnv: BOOLEAN,
  env: OBJECT,
  dotenv: [
    'true, false, a list of files or { files, expand }',
    (value) => BOOLEAN[1](value) || PATHS[1](value) || DATA[1](value),
  ],
  defaults: DATA,
  flags: [
    'a plain object, a text such as db.port=5433, or a list of these',
    (value) => [value].flat().every((each) => typeof each === 'string' || DATA[1](each)),
  ],
  overrides: DATA,
  required: BOOLEAN,
  strict: BOOLEAN,
  extensions: ['a list of extensions', isTexts],
  finalize: FUNCTION,
  wrap: FUNCTION,
  arrays: [
    "'union', 'replace' or 'append', or an object from key patterns to those",
    (value) => (isMapping(value) ? Object.values(value) : [value]).every((rule) => LIST_RULES.includes(rule)),
  ],
  markers: BOOLEAN,
  macros: BOOLEAN,
  substitute: FUNCTIONS,
  pathTo: PATH,
  sources: ['a list', Array.isArray],
  directives: BOOLEAN,
  interpolate: BOOLEAN,
  envOverrides: ['true, false or { prefix, map, files }', (value) => typeof value === 'boolean' || isObject(value)],
  schema: ['a Standard Schema', (value) => FUNCTION[1](Object(value)['~standard']?.validate)],
  secrets: KEYS,
  opaque: KEYS,
  keyCase: ["'camel' or 'snake'", (value) => value === 'camel' || value === 'snake'],
  extends: ['true, false or the name of a key', (value) => BOOLEAN[1](value) || isText(value)],
  context: ['anything', () => true],
  foldComponents: BOOLEAN,
  rc: ['true, false or { only, files, stopAt }', (value) => BOOLEAN[1](value) || DATA[1](value)],
};

export function checkFinderOptions(options: Options<unknown>): void {
  checkOptions(options, RULES);
  const { name, path, file, sources, rc, places } = options;
  if (!name && !path && !file && !sources) {
    throw new ConfigError('OPTION', 'there is nothing to look for; give a name, a path, a file or sources');
  }
  if (!name && (rc || places?.length))
    throw new ConfigError('OPTION', `the option ${rc ? 'rc' : 'places'} needs a name`);
}
