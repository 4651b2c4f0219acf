// One description of a schema, written as source for each library.

import { createRequire } from 'node:module';
import fc from 'fast-check';
import { KEYS } from './keys.mjs';

const DEFAULTS = { number: '7', string: "'info'", boolean: 'true', list: "['z']", record: '{}' };
const IS_TRUE = "(text) => text === 'true'";
const fields = (entries) => `{ ${entries.map(([name, type]) => `${name}: ${type}`).join(', ')} }`;

function zod(module, record) {
  return {
    header: `const { z } = require('${module}');`,
    plain: { number: 'z.number()', string: 'z.string()', boolean: 'z.boolean()', list: 'z.array(z.string())', record },
    coerced: { number: 'z.coerce.number()', string: 'z.coerce.string()', boolean: 'z.coerce.boolean()' },
    text: { number: 'z.string().transform(Number)', boolean: `z.enum(['true', 'false']).transform(${IS_TRUE})` },
    or: (type) => `z.union([${type}, z.literal('auto')])`,
    optional: (type) => `${type}.optional()`,
    withDefault: (type, value) => `${type}.${module === 'zod' ? 'prefault' : 'default'}(${value})`,
    object: (entries, strict) => `z.${strict ? 'strictObject' : 'object'}(${fields(entries)})`,
    refined: (type, test) => `${type}.refine(${test})`,
    transformed: (type, change) => `${type}.transform(${change})`,
  };
}

const RECORD = 'z.record(z.string(), z.string())';

/** `coerced` converts whatever it gets, and `text` takes only a text. Where a library lacks one, `plain` stands in. */
export const LIBRARIES = {
  zod4: zod('zod', RECORD),
  zod3: zod('zod/v3', RECORD),
  zodMini: {
    ...zod('zod/mini', RECORD),
    text: {
      number: 'z.pipe(z.string(), z.transform(Number))',
      boolean: `z.pipe(z.enum(['true', 'false']), z.transform(${IS_TRUE}))`,
    },
    optional: (type) => `z.optional(${type})`,
    withDefault: (type, value) => `z.prefault(${type}, ${value})`,
    refined: (type, test) => `${type}.check(z.refine(${test}))`,
    transformed: (type, change) => `z.pipe(${type}, z.transform(${change}))`,
  },
  valibot: {
    header: "const v = require('valibot');",
    plain: {
      number: 'v.number()',
      string: 'v.string()',
      boolean: 'v.boolean()',
      list: 'v.array(v.string())',
      record: 'v.record(v.string(), v.string())',
    },
    coerced: { boolean: 'v.pipe(v.unknown(), v.transform(Boolean))' },
    text: {
      number: 'v.pipe(v.string(), v.transform(Number))',
      boolean: `v.pipe(v.picklist(['true', 'false']), v.transform(${IS_TRUE}))`,
    },
    or: (type) => `v.union([${type}, v.literal('auto')])`,
    optional: (type) => `v.optional(${type})`,
    withDefault: (type, value) => `v.optional(${type}, ${value})`,
    object: (entries, strict) => `v.${strict ? 'strictObject' : 'object'}(${fields(entries)})`,
    refined: (type, test) => `v.pipe(${type}, v.check(${test}))`,
    transformed: (type, change) => `v.pipe(${type}, v.transform(${change}))`,
  },
  arktype: {
    header: "const { type } = require('arktype');",
    plain: {
      number: "type('number')",
      string: "type('string')",
      boolean: "type('boolean')",
      list: "type('string[]')",
      record: "type('Record<string, string>')",
    },
    text: { number: "type('string.numeric.parse')", boolean: `type.enumerated('true', 'false').pipe(${IS_TRUE})` },
    or: (type) => `${type}.or(type.unit('auto'))`,
    optional: (type) => `${type}.optional()`,
    withDefault: (type, value) => `${type}.default(() => (${value}))`,
    object: (entries, strict) => `type(${fields(strict ? [["'+'", "'reject'"], ...entries] : entries)})`,
    refined: (type, test) => `${type}.narrow(${test})`,
    transformed: (type, change) => `${type}.pipe(${change})`,
  },
  effect: {
    header: "const S = require('effect/Schema');",
    plain: {
      number: 'S.Number',
      string: 'S.String',
      boolean: 'S.Boolean',
      list: 'S.Array(S.String)',
      record: 'S.Record({ key: S.String, value: S.String })',
    },
    coerced: { boolean: 'S.BooleanFromUnknown' },
    text: { number: 'S.NumberFromString', boolean: 'S.BooleanFromString' },
    or: (type) => `S.Union(${type}, S.Literal('auto'))`,
    optional: (type) => `S.optional(${type})`,
    withDefault: (type, value) => `S.optionalWith(${type}, { default: () => (${value}) })`,
    defaultIsOutput: true,
    object: (entries) => `S.Struct(${fields(entries)})`,
    refined: (type, test) => `${type}.pipe(S.filter(${test}))`,
    transformed: (type, change) => `S.transform(${type}, S.Any, { decode: ${change}, encode: (c) => c })`,
    standard: (type) => `S.standardSchemaV1(${type})`,
  },
  yup: {
    header: "const y = require('yup');",
    waits: true,
    plain: {
      number: 'y.number()',
      string: 'y.string()',
      boolean: 'y.boolean()',
      list: 'y.array(y.string())',
      record: 'y.object()',
    },
    required: (type) => `${type}.defined()`,
    withDefault: (type, value) => `${type}.default(${value})`,
    object: (entries, strict) => `y.object(${fields(entries)})${strict ? '.exact()' : ''}`,
    refined: (type, test) => `${type}.test(${test})`,
  },
  joi: {
    header: "const Joi = require('joi');",
    plain: {
      number: 'Joi.number()',
      string: 'Joi.string()',
      boolean: 'Joi.boolean()',
      list: 'Joi.array().items(Joi.string())',
      record: 'Joi.object().pattern(Joi.string(), Joi.string())',
    },
    or: (type) => `Joi.alternatives(${type}, Joi.valid('auto'))`,
    required: (type) => `${type}.required()`,
    withDefault: (type, value) => `${type}.default(${value})`,
    object: (entries, strict) => `Joi.object(${fields(entries)})${strict ? '' : '.unknown()'}`,
    refined: (type, test) => `${type}.custom((c, helpers) => ((${test})(c) ? c : helpers.error('any.invalid')))`,
  },
};

/** These tell their keys and types through Standard JSON Schema. */
export const DESCRIBED = ['zod4', 'arktype', 'joi'];

const REFINEMENTS = [
  '(c) => Boolean(c.skipAuth || c.apiKey)',
  '(c) => c.port !== 0',
  '(c) => c.db?.readOnly !== false',
];
const RENAMING = '({ logLevel, ...others }) => ({ ...others, verbosity: logLevel })';

/** A value in so many cases of a hundred, and else nothing. It also shrinks to nothing. */
export function sometimes(percent, arbitrary) {
  const nothing = { arbitrary: fc.constant(undefined), weight: 100 - percent };
  return fc.oneof({ withCrossShrink: true }, nothing, { arbitrary, weight: percent });
}

/** A schema that has most of these keys. */
export function schemaOver(keys) {
  const field = fc.record({
    idiom: fc.constantFrom('plain', 'plain', 'plain', 'coerced', 'coerced', 'text', 'union'),
    presence: fc.constantFrom('optional', 'default', 'default', 'required'),
  });
  return fc.record({
    library: fc.constantFrom(...Object.keys(LIBRARIES)),
    fields: fc.record(Object.fromEntries(keys.map((key) => [key, field])), { requiredKeys: [] }),
    section: fc.constantFrom('optional', 'required'),
    strict: sometimes(15, fc.constant(true)),
    refinement: sometimes(35, fc.constantFrom(...REFINEMENTS)),
    renames: sometimes(12, fc.constant(true)),
  });
}

export function schemaSource({ library, fields, section, strict, refinement, renames }) {
  const words = LIBRARIES[library];
  const apply = (word, type, ...rest) => words[word]?.(type, ...rest) ?? type;
  const entryOf = ([key, { idiom, presence }]) => {
    const kind = KEYS[key];
    const plain = words.plain[kind];
    const type = idiom === 'union' ? apply('or', plain) : (words[idiom]?.[kind] ?? plain);
    const takesText = type !== plain && idiom === 'text' && !words.defaultIsOutput;
    const value = takesText ? `'${DEFAULTS[kind]}'` : DEFAULTS[kind];
    return [key.replace('db.', ''), presence === 'default' ? apply('withDefault', type, value) : apply(presence, type)];
  };
  const all = Object.entries(fields);
  const entries = all.filter(([key]) => !key.startsWith('db.')).map(entryOf);
  const inner = all.filter(([key]) => key.startsWith('db.')).map(entryOf);
  if (inner.length > 0) entries.push(['db', apply(section, words.object(inner, strict))]);

  let type = words.object(entries, strict);
  if (refinement) type = apply('refined', type, refinement);
  if (renames) type = apply('transformed', type, RENAMING);
  return `${words.header}\nconst schema = ${apply('standard', type)};`;
}

export function buildSchema(description) {
  return new Function('require', `${schemaSource(description)}\nreturn schema;`)(createRequire(import.meta.url));
}
