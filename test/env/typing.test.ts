import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { failure, jail, load } from '../jail.js';

const workers = z.union([z.number(), z.literal('auto')]);

test.each([
  ['a: 4', workers, 'auto', 'auto'],
  ['a: auto', workers, '4', 4],
  ['a: /tmp', z.union([z.boolean(), z.string()]), 'false', false],
  ['a: /tmp', z.union([z.boolean(), z.string()]), 'no', 'no'],
  ['a: true', z.union([z.boolean(), z.string()]), 'no', false],
  ['', z.union([z.boolean(), z.literal('auto')]), 'yes', true],
  ['a: 1', z.string(), '007', '007'],
  ['a: 1', z.union([z.int(), z.string()]), '1.5', '1.5'],
  ['a: false', z.union([z.boolean(), z.object({ b: z.int() })]), '{"b":1}', { b: 1 }],
  ['a: all', z.union([z.literal('all'), z.array(z.int())]), '1,2', [1, 2]],
  ['a: [1]', z.array(workers), '2,auto', [2, 'auto']],
  ['', z.tuple([z.string(), z.number()]), '1,2', ['1', 2]],
  ['a: x,y', z.preprocess((text) => text.split(','), z.array(z.string())), 'p,q', ['p', 'q']],
  ['', z.coerce.number().default(8080), '', 8080],
  ['a: 4', workers, '', 4],
  ['', z.boolean().default(true), '', true],
  ['a: 1', z.union([z.number(), z.string()]), '', ''],
])('over %j, with schema %#', (text, a, SHOP_A, expected) => {
  const options = { schema: z.object({ a }), envOverrides: true, env: { SHOP_A } };
  expect(load({ 'shop.yaml': text }, options)).toEqual({ a: expected });
});

test('text that none of the types takes is an error', () => {
  const attempt = (a) =>
    failure(() =>
      load({ 'shop.yaml': 'a: 4' }, { schema: z.object({ a }), envOverrides: true, env: { SHOP_A: 'SECRET' } }),
    );
  expect([attempt(workers).code, attempt(z.number()).code]).toEqual(['INVALID', 'ENV']);
});

test('tuples, and records with declared keys, are followed', () => {
  const schema = z.object({
    zones: z.partialRecord(z.enum(['usEast']), z.object({ pin: z.string() })),
    pair: z.tuple([z.string(), z.object({ maxIdle: z.int().default(1) })]),
  });
  const env = { SHOP_ZONES_US_EAST_PIN: '12', SHOP_PAIR__1__MAX_IDLE: '2' };
  expect(load({ 'shop.yaml': 'pair: [a, {}]' }, { schema, envOverrides: true, env })).toEqual({
    zones: { usEast: { pin: '12' } },
    pair: ['a', { maxIdle: 2 }],
  });
});

const withDefaults = {
  Valibot: v.object({
    url: v.string(),
    port: v.optional(v.number(), 80),
    db: v.optional(v.object({ maxIdle: v.optional(v.number(), 1), pin: v.optional(v.string(), '0') }), {}),
  }),
  'Zod 3': z3.object({
    url: z3.string(),
    port: z3.number().default(80),
    db: z3.object({ maxIdle: z3.number().default(1), pin: z3.string().default('0') }).default({}),
  }),
};

test.each(Object.entries(withDefaults))('%s tells the keys that it gives defaults', async (_, schema) => {
  const env = { URL: 'u', PORT: '', SHOP_DB_MAX_IDLE: '5', SHOP_DB__PIN: '12' };
  const options = { schema, envOverrides: { map: { URL: 'url', PORT: 'port' } }, env };
  const expected = { url: 'u', port: 80, db: { maxIdle: 5, pin: '12' } };
  expect([load({}, options), await jail().finder(options).loadAsync()]).toEqual([expected, expected]);
});

test('the schema runs again only for a variable that fits no key', () => {
  const runs = (env) => {
    let count = 0;
    const validate = (value) => ++count && { value };
    load({ 'shop.yaml': 'a: 1' }, { schema: { '~standard': { validate } }, envOverrides: true, env });
    return count;
  };
  expect([runs({ SHOP_A: '2' }), runs({ SHOP_B: '2', SHOP_C: '3' })]).toEqual([1, 3]);
});

test.each([
  ['shop/Db', '#/$defs/shop~1Db'],
  ['Db config', '#/$defs/Db%20config'],
  ['Größe~', '#/$defs/Gr%C3%B6%C3%9Fe~0'],
  ['100%', '#/$defs/100%'],
  ['a%20b', '#/$defs/a%20b'],
])('the definition %j is found by %s', (name, $ref) => {
  const input = () => ({
    properties: { db: { $ref } },
    $defs: { [name]: { type: 'object', properties: { myPin: { type: 'string' } } } },
  });
  const schema = { '~standard': { validate: (value) => ({ value }), jsonSchema: { input } } };
  expect(load({}, { schema, envOverrides: true, env: { SHOP_DB__MY_PIN: '4' } })).toEqual({ db: { myPin: '4' } });
});

test.each([
  ['src/*.{js,ts},b', ['src/*.{js,ts}', 'b']],
  ['{a,{b,c}}, {d,e}', ['{a,{b,c}}', '{d,e}']],
  ['{a,b', ['{a', 'b']],
  ['a},b', ['a}', 'b']],
])('the list %s has the items %j', (text, globs) => {
  expect(load({ 'shop.yaml': 'globs: [x]' }, { envOverrides: true, env: { SHOP_GLOBS: text } })).toEqual({ globs });
  const schema = z3.object({ globs: z3.array(z3.string()).default([]) });
  expect(load({}, { schema, flags: `globs=${text}` })).toEqual({ globs });
});
