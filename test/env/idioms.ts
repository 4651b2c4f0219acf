// Everyday ways to write a schema, in each library that has them, and what a variable must then give.
import { type } from 'arktype';
import * as v from 'valibot';
import { z as z4 } from 'zod';
import * as zm from 'zod/mini';
import { z as z3 } from 'zod/v3';

const split = (text) => text.split(',');
const isTrue = (text) => text === 'true';
const camel = ({ max_idle }) => ({ maxIdle: max_idle });
const nest = ({ db_host }) => ({ db: { host: db_host } });
const inMilliseconds = ({ time_limit }) => ({ timeLimit: time_limit * 1000 });

const objectOf = { 'Zod 3': z3.object, 'Zod 4': z4.object, 'zod/mini': zm.object, Valibot: v.object, ArkType: type };
const miniThen = (schema, change) => zm.pipe(schema, zm.transform(change));
const valibotThen = (schema, change) => v.pipe(schema, v.transform(change));

/** `zod` serves both Zod 3 and Zod 4. */
function inEach({ zod, mini, valibot, ark }) {
  const schemas = { 'Zod 3': zod?.(z3), 'Zod 4': zod?.(z4), 'zod/mini': mini, Valibot: valibot, ArkType: ark };
  return Object.entries(schemas).filter(([, schema]) => schema);
}

/** The schemas of one key, and pairs of its variable's text and its value. */
const ofOneKey = {
  'a required text': [
    { zod: (z) => z.string(), mini: zm.string(), valibot: v.string(), ark: 'string' },
    ['123456', '123456'],
    ['true', 'true'],
  ],
  'an optional text': [
    {
      zod: (z) => z.string().optional(),
      mini: zm.optional(zm.string()),
      valibot: v.optional(v.string()),
      ark: 'string?',
    },
    ['1.5', '1.5'],
  ],
  'a required number': [{ zod: (z) => z.number(), mini: zm.number(), valibot: v.number(), ark: 'number' }, ['80', 80]],
  'a text with a default': [
    {
      zod: (z) => z.string().default('x'),
      mini: zm._default(zm.string(), 'x'),
      valibot: v.optional(v.string(), 'x'),
      ark: 'string = "x"',
    },
    ['12', '12'],
  ],
  'a boolean with a default': [
    {
      zod: (z) => z.boolean().default(true),
      mini: zm._default(zm.boolean(), true),
      valibot: v.optional(v.boolean(), true),
      ark: 'boolean = true',
    },
    ['off', false],
    ['false', false],
    ['', true],
  ],
  'a text that is split': [
    {
      zod: (z) => z.string().default('x').transform(split),
      mini: miniThen(zm._default(zm.string(), 'x'), split),
      valibot: v.optional(valibotThen(v.string(), split), 'x'),
      ark: type('string').pipe(split).default('x'),
    },
    ['a,b', ['a', 'b']],
    ['1', ['1']],
  ],
  'a text that is parsed as JSON': [
    {
      zod: (z) =>
        z
          .string()
          .default('{}')
          .transform((text) => JSON.parse(text)),
      mini: miniThen(zm._default(zm.string(), '{}'), (text) => JSON.parse(text)),
      valibot: v.optional(v.pipe(v.string(), v.parseJson()), '{}'),
      ark: type('string.json.parse').default('{}'),
    },
    ['{"b":1}', { b: 1 }],
  ],
  'a text that is piped into a number': [
    {
      zod: (z) => z.string().default('80').transform(Number).pipe(z.number()),
      mini: zm.pipe(miniThen(zm._default(zm.string(), '80'), Number), zm.number()),
      valibot: v.optional(v.pipe(v.string(), v.transform(Number), v.number()), '80'),
      ark: type('string.numeric.parse').default('80'),
    },
    ['8080', 8080],
  ],
  'a choice that becomes a boolean': [
    {
      zod: (z) => z.enum(['true', 'false']).default('false').transform(isTrue),
      mini: miniThen(zm._default(zm.enum(['true', 'false']), 'false'), isTrue),
      valibot: v.optional(valibotThen(v.picklist(['true', 'false']), isTrue), 'false'),
      ark: type("'true' | 'false'").pipe(isTrue).default('false'),
    },
    ['true', true],
  ],
  'a number that becomes a text': [
    {
      zod: (z) =>
        z
          .number()
          .default(1)
          .transform((n) => `${n}s`),
      mini: miniThen(zm._default(zm.number(), 1), (n) => `${n}s`),
      valibot: v.optional(
        valibotThen(v.number(), (n) => `${n}s`),
        1,
      ),
      ark: type('number')
        .pipe((n) => `${n}s`)
        .default(1),
    },
    ['5', '5s'],
  ],
  'a coerced number': [
    { zod: (z) => z.coerce.number().default(1), mini: zm._default(zm.coerce.number(), 1) },
    ['007', 7],
    ['', 1],
  ],
  'a word for a boolean': [
    { mini: zm._default(zm.stringbool(), false), zod: (z) => z.stringbool?.().default(false) },
    ['yes', true],
    ['1', true],
  ],
  'a preprocessed list': [
    { zod: (z) => z.preprocess((text) => (text ?? 'x').split(';'), z.array(z.string())) },
    ['a;b', ['a', 'b']],
  ],
  'a number or a word': [
    {
      zod: (z) => z.union([z.number(), z.literal('auto')]).default('auto'),
      mini: zm._default(zm.union([zm.number(), zm.literal('auto')]), 'auto'),
      valibot: v.optional(v.union([v.number(), v.literal('auto')]), 'auto'),
      ark: type("number | 'auto'").default('auto'),
    },
    ['4', 4],
    ['auto', 'auto'],
  ],
  'choices of digits': [
    { zod: (z) => z.enum(['1', '2']), mini: zm.enum(['1', '2']), valibot: v.picklist(['1', '2']), ark: "'1' | '2'" },
    ['2', '2'],
  ],
  'a list of texts': [
    {
      zod: (z) => z.array(z.string()).default([]),
      mini: zm._default(zm.array(zm.string()), []),
      valibot: v.optional(v.array(v.string()), []),
      ark: type('string[]').default(() => []),
    },
    ['a,b', ['a', 'b']],
    ['a,1', ['a', '1']],
    ['["1"]', ['1']],
  ],
};

const renaming = (key, initial, change) => {
  const kind = typeof initial;
  const [inMini, inValibot] = kind === 'number' ? [zm.number(), v.number()] : [zm.string(), v.string()];
  return {
    zod: (z) => z.object({ [key]: z[kind]().default(initial) }).transform(change),
    mini: miniThen(zm.object({ [key]: zm._default(inMini, initial) }), change),
    valibot: valibotThen(v.object({ [key]: v.optional(inValibot, initial) }), change),
    ark: type({ [key]: type(kind).default(initial) }).pipe(change),
  };
};

/** Whole schemas, and pairs of variables and the config. */
const ofAll = {
  'a key in camel case': [
    renaming('maxIdle', 1, (config) => config),
    [{ SHOP_MAX_IDLE: '5' }, { maxIdle: 5 }],
    [{ SHOP_MAX_IDLE: '1' }, { maxIdle: 1 }],
  ],
  'a renamed key': [renaming('max_idle', 1, camel), [{ SHOP_MAX_IDLE: '5' }, { maxIdle: 5 }]],
  'a key that is moved inside another': [
    renaming('db_host', 'x', nest),
    [{ SHOP_DB_HOST: 'h' }, { db: { host: 'h' } }],
    [{ SHOP_DB_HOST: '10' }, { db: { host: '10' } }],
  ],
  'a key that is renamed and scaled': [
    renaming('time_limit', 1, inMilliseconds),
    [{ SHOP_TIME_LIMIT: '5' }, { timeLimit: 5000 }],
    [{ SHOP_TIME_LIMIT: '1000' }, { timeLimit: 1_000_000 }],
  ],
  'a renamed key, and no unknown ones': [
    {
      zod: (z) =>
        z
          .object({ max_idle: z.number().default(1) })
          .strict()
          .transform(camel),
      mini: miniThen(zm.strictObject({ max_idle: zm._default(zm.number(), 1) }), camel),
      valibot: valibotThen(v.strictObject({ max_idle: v.optional(v.number(), 1) }), camel),
      ark: type({ '+': 'reject', max_idle: 'number = 1' }).pipe(camel),
    },
    [{ SHOP_MAX_IDLE: '5' }, { maxIdle: 5 }],
    [{ SHOP_MAX_IDLE: '1' }, { maxIdle: 1 }],
  ],
  'a union of objects': [
    {
      zod: (z) =>
        z.union([
          z.object({ kind: z.literal('a'), id: z.number() }),
          z.object({ kind: z.literal('b'), id: z.string(), pin: z.string(), port: z.number() }),
        ]),
      mini: zm.union([
        zm.object({ kind: zm.literal('a'), id: zm.number() }),
        zm.object({ kind: zm.literal('b'), id: zm.string(), pin: zm.string(), port: zm.number() }),
      ]),
      valibot: v.union([
        v.object({ kind: v.literal('a'), id: v.number() }),
        v.object({ kind: v.literal('b'), id: v.string(), pin: v.string(), port: v.number() }),
      ]),
      ark: type({ kind: "'a'", id: 'number' }).or({ kind: "'b'", id: 'string', pin: 'string', port: 'number' }),
    },
    [
      { SHOP_KIND: 'a', SHOP_ID: '1' },
      { kind: 'a', id: 1 },
    ],
    [
      { SHOP_KIND: 'b', SHOP_ID: '1', SHOP_PIN: '2', SHOP_PORT: '3' },
      { kind: 'b', id: '1', pin: '2', port: 3 },
    ],
  ],
};

function casesOf(idioms, caseOf) {
  return Object.entries(idioms).flatMap(([idiom, [schemas, ...pairs]]) =>
    inEach(schemas).flatMap(([library, schema]) =>
      pairs.map((pair) => ({ idiom, library, ...caseOf(schema, pair, library) })),
    ),
  );
}

export const idioms = [
  ...casesOf(ofOneKey, (a, [SHOP_A, value], library) => ({
    schema: objectOf[library]({ a }),
    env: { SHOP_A },
    expected: { a: value },
  })),
  ...casesOf(ofAll, (schema, [env, expected]) => ({ schema, env, expected })),
];
