import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z as z4 } from 'zod';
import { z } from 'zod/v3';
import { failure, jail, load } from '../jail.js';
import { idioms } from './idioms.js';

const finderOf = (schema, env, options = {}, files = {}) =>
  jail(files).finder({ schema, env, envOverrides: true, ...options });

const split = (text) => text.split(',');
const origins = z.string().default('x').transform(split);
const toCamelCase = (config) =>
  Object.fromEntries(
    Object.entries(config).map(([key, value]) => [key.replace(/_(.)/g, (_, letter) => letter.toUpperCase()), value]),
  );
const entries = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, n) => entry(n)));

/** The schema without its JSON Schema, and how often it has run. */
function counted(inner) {
  const validate = (value) => ++schema.runs && inner['~standard'].validate(value);
  const schema = { runs: 0, '~standard': { validate } };
  return schema;
}

test.each(idioms)('$library: $idiom, with $env', async ({ schema, env, expected }) => {
  expect([finderOf(schema, env).load(), await finderOf(schema, env).loadAsync()]).toEqual([expected, expected]);
});

test('explain, check, strict and at() see the reading that counted', () => {
  const schema = z.object({ origins, max_idle: z.number().default(1) }).transform(toCamelCase);
  const finder = finderOf(schema, { SHOP_ORIGINS: 'a,b', SHOP_MAX_IDLE: '5' }, { strict: true }, { 'sub/x': '' });
  const expected = { origins: ['a', 'b'], maxIdle: 5 };
  expect([finder.load(), finder.at('sub').load(), finder.check()]).toEqual([expected, expected, []]);
  expect([...finder.explain('origins'), ...finder.explain('max_idle')]).toEqual([
    { source: 'env', variable: 'SHOP_ORIGINS', value: 'a,b' },
    { source: 'env', variable: 'SHOP_MAX_IDLE', value: 5 },
  ]);
});

test('the error names only the variables that no reading mends, by their first reading', () => {
  const schema = z.object({ pin: z.string(), port: z.number().max(9), host: z.number() });
  const { problems } = failure(() => finderOf(schema, { SHOP_PIN: '12', SHOP_PORT: '80', SHOP_HOST: 'SECRET' }).load());
  expect(problems.map(({ variable }) => variable)).toEqual(['SHOP_PORT', 'SHOP_HOST']);
  expect(problems[0].message).toContain('less than');
});

test("a layer's type still binds the text, and keeps INI's reading away", () => {
  const codeOver = (text, a, SHOP_A) =>
    failure(() => finderOf(z.object({ a }), { SHOP_A }, {}, { 'shop.yaml': text }).load()).code;
  expect([codeOver('a: 1', z.string(), 'x'), codeOver('a: x', z.number(), '1')]).toEqual(['ENV', 'INVALID']);
});

test('a load that succeeds at once runs the schema and finalize no more than it must', () => {
  const schema = counted(z.object({ maxIdle: z.number().default(1) }));
  let finalized = 0;
  finderOf(schema, { SHOP_MAX_IDLE: '5' }, { finalize: () => void finalized++ }).load();
  expect([schema.runs, finalized]).toEqual([2, 1]);
});

const store = z.union([z.object({ id: z.string(), pin: z.string(), port: z.number() }), z.literal('none')]);

test.each([
  [
    'texts among numbers',
    (count) => [
      z.object(entries(count, (n) => [`k${n}`, n % 2 ? z.string() : z.number()])),
      entries(count, (n) => [`SHOP_K${n}`, '7']),
      entries(count, (n) => [`k${n}`, n % 2 ? '7' : 7]),
    ],
  ],
  [
    'unions',
    (count) => [
      z.record(store),
      entries(count * 3, (n) => [`SHOP_K${Math.floor(n / 3)}__${['ID', 'PIN', 'PORT'][n % 3]}`, '7']),
      entries(count, (n) => [`k${n}`, { id: '7', pin: '7', port: 7 }]),
    ],
  ],
  [
    'renamed keys',
    (count) => [
      z
        .object(entries(count, (n) => [`k${n}_max`, n % 2 ? z.string().default('') : z.number().default(0)]))
        .transform(toCamelCase),
      entries(count, (n) => [`SHOP_K${n}_MAX`, '7']),
      entries(count, (n) => [`k${n}Max`, n % 2 ? '7' : 7]),
    ],
  ],
  [
    'defaults that are repeated, where no unknown key is allowed',
    (count) => [
      z.object(entries(count, (n) => [`k${n}Max`, z.number().default(7)])).strict(),
      entries(count, (n) => [`SHOP_K${n}_MAX`, '7']),
      entries(count, (n) => [`k${n}Max`, 7]),
    ],
  ],
  [
    'keys that are renamed before they are judged',
    (count) => [
      z.preprocess(toCamelCase, z.object(entries(count, (n) => [`k${n}Max`, n % 2 ? z.string() : z.number()]))),
      entries(count, (n) => [`SHOP_K${n}_MAX`, '7']),
      entries(count, (n) => [`k${n}Max`, n % 2 ? '7' : 7]),
    ],
  ],
])('the runs of the schema grow no faster than the variables: %s', (_, make) => {
  const [few, many] = [4, 80].map(make).map(([inner, env, expected]) => {
    const schema = counted(inner);
    expect(finderOf(schema, env).load()).toEqual(expected);
    return schema.runs;
  });
  expect(many).toBeLessThanOrEqual(20 * few);
});

test('an asynchronous schema and finalize get each of many trials', async () => {
  const env = {
    SHOP_STORE__ID: '1',
    SHOP_STORE__PIN: '2',
    SHOP_STORE__PORT: '3',
    SHOP_STORE__A: '4',
    SHOP_STORE__B: '5',
  };
  const schema = z.object({ store }).refine(async () => true);
  const seen = [];
  const finalize = async (config) => void seen.push(JSON.stringify(config));
  expect(await finderOf(schema, env, { finalize }).loadAsync()).toEqual({ store: { id: '1', pin: '2', port: 3 } });
  expect(seen.length).toBeGreaterThan(6);
  expect(new Set(seen).size).toBe(seen.length);
  expect(
    failure(() =>
      finderOf(
        z.object({}).refine(async () => true),
        env,
      ).load(),
    ).code,
  ).toBe('OPTION');
});

test('strict accepts a respelt key of an asynchronous schema, which check() cannot run again', async () => {
  const schema = z.object({ max_idle: z.number().default(1) }).transform(async (config) => toCamelCase(config));
  expect(await finderOf(schema, { SHOP_MAX_IDLE: '5' }, { strict: true }).at('.').loadAsync()).toEqual({ maxIdle: 5 });
});

test('a value is followed through references and finalize', () => {
  const schema = z.object({ db: z.object({ password: z.string(), port: z.number() }) });
  const env = { SHOP_PIN: '12', SHOP_PORT: '80' };
  const files = { 'shop.yaml': 'db: { password: { var: pin }, port: { var: port } }' };
  const finalize = ({ pin, port }) => ({ db: { password: pin, port } });
  const expected = { db: { password: '12', port: 80 } };
  expect([
    finderOf(schema, env, { directives: true }, files).load(),
    finderOf(schema, env, { finalize }).load(),
  ]).toEqual([expected, expected]);
});

test("finalize and references get the text where only the schema's output suggested a list", () => {
  const finalize = ({ hosts }) => ({ hosts: split(hosts) });
  const env = { SHOP_HOSTS: 'a,b' };
  expect(finderOf(z.object({ hosts: z.array(z.string()).default([]) }), env, { finalize }).load()).toEqual({
    hosts: ['a', 'b'],
  });
  const files = { 'shop.yaml': 'title: for ${hosts:-all}' };
  expect(finderOf(z.object({ hosts: origins, title: z.string() }), env, { interpolate: true }, files).load()).toEqual({
    hosts: ['a', 'b'],
    title: 'for a,b',
  });
});

test('what finalize refuses is not tried as text', () => {
  const finalize = ({ port }) => {
    if (port === 0) throw new Error('no port');
  };
  expect(
    failure(() => finderOf(z.object({ port: z.coerce.number() }), { SHOP_PORT: '0' }, { finalize }).load()).message,
  ).toContain('no port');
});

test('refused JSON does not vanish under a key that is set inside it', () => {
  const schema = z.object({ db: z.object({ host: z.string(), port: z.number().optional() }) });
  const attempt = (env, options) =>
    failure(() => finderOf(schema, { SHOP_DB: '{"port":"x"}', ...env }, { defaults: { db: {} }, ...options }).load())
      .key;
  expect([attempt({ SHOP_DB__HOST: 'h' }), attempt({}, { overrides: { db: { host: 'h' } } })]).toEqual([
    'db.port',
    'db.port',
  ]);
});

test("a _FILE variable has its file's readings, and stays secret", () => {
  const schema = z.object({ origins, port: z.number(), max_idle: z.number().default(1) }).transform(toCamelCase);
  const env = { SHOP_ORIGINS_FILE: 'o', SHOP_PORT_FILE: 'p', SHOP_MAX_IDLE_FILE: 'p' };
  const finder = finderOf(schema, env, { envOverrides: { files: true } }, { o: 'a,b\n', p: '5432\n' });
  expect(finder.load()).toEqual({ origins: ['a', 'b'], port: 5432, maxIdle: 5432 });
  expect(JSON.stringify(finder.masked())).not.toMatch(/5432|"a"/);
});

test.each(['maxIdle', 'max_idle'])('the highest tier wins for the learned key %s', (key) => {
  const schema = z.object({ origins, [key]: z.number().max(9).default(1) }).transform(toCamelCase);
  const files = { '.env': 'SHOP_MAX_IDLE=2\nSHOP_ORIGINS=c' };
  const finder = (SHOP_MAX_IDLE) => finderOf(schema, { SHOP_MAX_IDLE, SHOP_ORIGINS: 'a,b' }, { dotenv: true }, files);
  expect(finder('5').load()).toEqual({ origins: ['a', 'b'], maxIdle: 5 });
});

test('a refused value does not get past the schema under another spelling', () => {
  const schema = z.object({ maxIdle: z.number().max(9).default(1) });
  expect(failure(() => finderOf(schema, { SHOP_MAX_IDLE: '50' }).load()).key).toBe('maxIdle');
});

test('keys are learned although a known variable needs another reading', () => {
  const schema = v.object({ pin: v.string(), maxIdle: v.optional(v.number(), 1) });
  const finder = finderOf(schema, { PIN: '12', SHOP_MAX_IDLE: '5' }, { envOverrides: { map: { PIN: 'pin' } } });
  expect(finder.load()).toEqual({ pin: '12', maxIdle: 5 });
});

test.each(['session_id', 'sessionId'])('%s is set although no two outputs are the same', (key) => {
  let count = 0;
  const shape = {
    [key]: z.string().default(() => `id${count++}`),
    open_hosts: origins.transform((hosts) => new Set(hosts)),
  };
  const finder = finderOf(z.object(shape).transform(toCamelCase), { SHOP_SESSION_ID: '12', SHOP_OPEN_HOSTS: 'a,b' });
  expect(finder.load()).toEqual({ sessionId: '12', openHosts: new Set(['a', 'b']) });
});

test('each key is respelt on its own merits', () => {
  const shape = {
    port: z.number().default(80),
    base_url: z.string().optional(),
    maxIdle: z.number().default(1),
    use_tls: z.boolean().default(false),
  };
  const change = ({ base_url, ...rest }) => toCamelCase({ ...rest, baseUrl: base_url ?? `:${rest.port}` });
  const env = { SHOP_PORT: '81', SHOP_BASE_URL: 'u', SHOP_MAX_IDLE: '1', SHOP_USE_TLS: 'yes' };
  for (const object of [z.object(shape), z.object(shape).strict()])
    expect(finderOf(object.transform(change), env).load()).toEqual({
      port: 81,
      baseUrl: 'u',
      maxIdle: 1,
      useTls: true,
    });
});

test.each([
  ['a choice', z4.enum(['a', 'b']), 'a'],
  ['a choice or null', z4.enum(['a', 'b']).nullable(), 'a'],
  ['a choice that may be empty', z4.enum(['a', '']), ''],
  ['a choice or any text', z4.union([z4.literal('a'), z4.string()]), ''],
])('an empty variable over %s', (_, level, expected) => {
  const options = { schema: z4.object({ level }), envOverrides: true, env: { SHOP_LEVEL: '' } };
  expect(load({ 'shop.yaml': 'level: a' }, options)).toEqual({ level: expected });
});
