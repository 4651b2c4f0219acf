import fc from 'fast-check';
import Joi from 'joi';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z as z4 } from 'zod';
import { z } from 'zod/v3';
import { failure, jail, SEEDED } from '../jail.js';
import { KEYS, kebab, nested, snake, TEXTS } from '../releases/keys.mjs';
import { buildSchema, LIBRARIES, schemaOver } from '../releases/schemas.mjs';

const finderOf = (schema, env, options = {}, files = {}) =>
  jail(files).finder({ schema, env, envOverrides: true, ...options });
const field = (presence, idiom = 'plain') => ({ idiom, presence });

test.each(Object.keys(LIBRARIES))(
  'under %s, each kind of key is found by a variable, a flag and set',
  async (library) => {
    const fields = {
      apiKey: field('required'),
      logLevel: field('default'),
      maxAge: field('optional'),
      'db.maxIdle': field('optional'),
    };
    const schema = buildSchema({ library, fields, section: 'optional' });
    const expected = { apiKey: '123', logLevel: 'debug', maxAge: 5, db: { maxIdle: 4 } };
    const env = { SHOP_API_KEY: '123', SHOP_LOG_LEVEL: 'debug', SHOP_MAX_AGE: '5' };
    const flags = ['api-key=123', 'log-level=debug', 'max-age=5', 'db.max-idle=4'];
    expect(await finderOf(schema, { ...env, SHOP_DB__MAX_IDLE: '4' }).loadAsync()).toEqual(expected);
    expect(await finderOf(schema, { ...env, SHOP_DB_MAX_IDLE: '4' }).loadAsync()).toEqual(expected);
    expect(await finderOf(schema, {}, { flags }).loadAsync()).toEqual(expected);
    const finder = finderOf(schema, {});
    for (const flag of flags) await finder.set(...flag.split('='), { parse: true });
    expect(await finder.loadAsync()).toEqual(expected);
  },
);

const token = { token: z.string() };
const logLevel = z.object({ ...token, logLevel: z.string().optional() });

test('a name keeps its plain spelling if the schema looks for that, or a reference uses it', () => {
  const env = { SHOP_TOKEN: 'x', SHOP_LOG_LEVEL: 'debug' };
  const both = logLevel.extend({ log_level: z.string().optional() });
  expect(finderOf(both, env).load()).toEqual({ token: 'x', log_level: 'debug' });
  const sections = v.object({ by_name: v.record(v.string(), v.number()), byName: v.optional(v.any()) });
  expect(finderOf(sections, { SHOP_BY_NAME__A: '1' }).load()).toEqual({ by_name: { a: 1 } });
  const files = { 'shop.yaml': 'token: at ${log_level}' };
  expect(finderOf(logLevel, { SHOP_LOG_LEVEL: 'debug' }, { interpolate: true }, files).load()).toEqual({
    token: 'at debug',
  });
});

test('a key that was looked for obeys tiers, secret files and check as any other does', () => {
  const files = { '.env': 'SHOP_LOG_LEVEL=a', level: 'hunter2\n' };
  const options = { dotenv: true, strict: true, envOverrides: { files: true, map: { LEVEL: 'logLevel' } } };
  const finder = (env, flags) => finderOf(logLevel, { SHOP_TOKEN: 'x', ...env }, { ...options, flags }, files);
  expect(finder({}).get('logLevel')).toBe('a');
  expect(finder({ LEVEL: 'b' }).get('logLevel')).toBe('b');
  expect(finder({ LEVEL: 'b', SHOP_LOG_LEVEL: 'c' }).get('logLevel')).toBe('c');
  expect(finder({ SHOP_LOG_LEVEL: 'c' }, 'log-level=d').get('logLevel')).toBe('d');
  expect(finder({ SHOP_LOG_LEVEL: '', SHOP_LOG_LEVEL_FILE: 'level' }).masked().logLevel).toBe('********');
  expect(failure(() => finder({ SHOP_LOG_LEVEL: 'a', SHOP_LOGLEVEL: 'b' }).load()).code).toBe('ENV');
});

test('an empty variable sets a key that was looked for only if that takes it as text', () => {
  const schema = z.object({ apiKey: z.string(), maxAge: z.number().optional(), maxIdle: z.coerce.number().default(9) });
  const env = { SHOP_API_KEY: '', SHOP_MAX_AGE: '', SHOP_MAX_IDLE: '' };
  expect(finderOf(schema, env).load()).toEqual({ apiKey: '', maxIdle: 9 });
  expect(finderOf(schema, env, { dotenv: true }, { '.env': 'SHOP_MAX_AGE=3' }).get('maxAge')).toBe(3);
});

test('the keys of a union are found once its tag is', () => {
  const smtp = v.object({ driverType: v.literal('smtp'), apiKey: v.optional(v.string()) });
  const schema = v.object({ mailServer: v.variant('driverType', [v.object({ driverType: v.literal('none') }), smtp]) });
  const env = { SHOP_MAIL_SERVER__DRIVER_TYPE: 'smtp', SHOP_MAIL_SERVER__API_KEY: '12' };
  expect(finderOf(schema, env).load()).toEqual({ mailServer: { driverType: 'smtp', apiKey: '12' } });
});

test('keys are found in a record and in an item of a list', () => {
  const item = z.object({ maxIdle: z.number().optional() });
  const schema = z.object({ byName: z.record(item).optional(), pools: z.array(item) });
  const env = { SHOP_BY_NAME__EU_WEST__MAX_IDLE: '1', SHOP_POOLS__0__MAX_IDLE: '2' };
  expect(finderOf(schema, env, { defaults: { pools: [{}] } }).load()).toEqual({
    byName: { eu_west: { maxIdle: 1 } },
    pools: [{ maxIdle: 2 }],
  });
});

test('keys are found in a section that a file leaves blank', () => {
  const schema = z.object({ tls: z.object({ certPath: z.string() }).nullable() });
  const finder = finderOf(schema, { SHOP_TLS_CERT_PATH: 'c' }, {}, { 'shop.yaml': 'tls:' });
  expect(finder.load()).toEqual({ tls: { certPath: 'c' } });
});

test("keys are found in a record of Joi's", () => {
  const schema = Joi.object({ zones: Joi.object().pattern(Joi.string(), Joi.object({ useTls: Joi.boolean() })) });
  expect(finderOf(schema, { SHOP_ZONES__EU__USE_TLS: 'no' }).load()).toEqual({ zones: { eu: { useTls: false } } });
});

test('a value that is refused under its input key fails the load, though a transform renames that key', () => {
  const schema = z.object({ max_idle: z.number().max(9).default(1) }).transform((c) => ({ maxIdle: c.max_idle }));
  expect(failure(() => finderOf(schema, { SHOP_MAX_IDLE: '50' }).load()).key).toBe('max_idle');
});

test('finalize may make a key from the plain name, and what it refuses gets no other name', () => {
  const schema = z.object({ maxAge: z.number().optional() });
  const finalize = ({ max_age }) => {
    if (max_age > 99) throw new Error('too old');
    return { maxAge: max_age * 1000 };
  };
  expect(finderOf(schema, { SHOP_MAX_AGE: '60' }, { finalize }).load()).toEqual({ maxAge: 60_000 });
  expect(failure(() => finderOf(schema, { SHOP_MAX_AGE: '100' }, { finalize }).load()).message).toContain('too old');
});

test('finalize sees no config that lacks a variable whose key the schema looks for', () => {
  const seen = [];
  const schema = z.object({
    dataDir: z
      .string()
      .default('data')
      .transform((dir) => `${dir}/`),
  });
  const finder = finderOf(schema, { SHOP_DATA_DIR: 'mine' }, { finalize: (config) => void seen.push({ ...config }) });
  expect(finder.load()).toEqual({ dataDir: 'mine/' });
  expect(seen).toEqual([{ dataDir: 'mine' }]);
});

const guarded = (zod, skipAuth) =>
  zod.object({ skipAuth, secret: zod.string().optional() }).refine((c) => [c.skipAuth].flat()[0] || c.secret);

test.each([
  ['a coerced boolean', guarded(z, z.coerce.boolean()), 'false'],
  ['a coerced zero', guarded(z, z.coerce.boolean()), '0'],
  ['one that the JSON Schema types', guarded(z4, z4.coerce.boolean()), 'no'],
  ['a boolean or a text', guarded(z4, z4.union([z4.boolean(), z4.string()])), 'false'],
  ['a boolean of any type', guarded(z, z.any()), 'false'],
])('a false is not read as truthy text for %s', async (_, schema, text) => {
  expect(failure(() => finderOf(schema, { SHOP_SKIP_AUTH: text }).load()).code).toBe('INVALID');
  expect(failure(() => finderOf(schema, {}, { flags: `skip-auth=${text}` }).load()).code).toBe('INVALID');
  const finder = finderOf(schema, {}, {}, { 'shop.yaml': 'skipAuth: true' });
  await expect(finder.set('skipAuth', text, { parse: true })).rejects.toMatchObject({ code: 'INVALID' });
});

test('nor is a false in a list, under an issue at its section', () => {
  const schema = z.object({ auth: guarded(z, z.array(z.coerce.boolean())) });
  const finder = finderOf(schema, { SHOP_AUTH__SKIP_AUTH: 'false,true' }, { defaults: { auth: { skipAuth: [true] } } });
  expect(failure(() => finder.load()).key).toBe('auth');
});

test('a missing key has no variable read again', () => {
  const seen = [];
  const finalize = (config) => void seen.push(config.skipAuth);
  const finder = finderOf(
    z4.object({ skipAuth: z4.boolean(), secret: z4.string() }),
    { SHOP_SKIP_AUTH: 'false' },
    { finalize },
  );
  expect(failure(() => finder.load()).key).toBe('secret');
  expect(seen).toEqual([false]);
});

test('a list with many wrong items has its variable read again only once', () => {
  let runs = 0;
  const options = { defaults: { ports: [1] }, finalize: () => void runs++ };
  const finder = finderOf(
    z.object({ ports: z.array(z.number().max(9)) }),
    { SHOP_PORTS: Array(50).fill(10).join() },
    options,
  );
  expect(failure(() => finder.load()).problems).toHaveLength(50);
  expect(runs).toBe(3);
});

/** What a text may rightly come out as. */
function meaningsOf(text) {
  const isOff = /^(?:false|0)$/.test(text);
  const items = text.split(/,(?![^{(]*[})])/);
  const json = /^[[{]/.test(text) ? JSON.parse(text) : text;
  return [text, Number(text), !isOff, items, items.map(Number), json];
}

test('a variable that spells a key sets it or fails the load, and a false stays false', async () => {
  const { finder } = jail();
  const programs = fc
    .uniqueArray(fc.constantFrom(...Object.keys(KEYS)), { minLength: 1, maxLength: 4 })
    .chain((keys) => {
      // Without a known type, `no` is a text, which a schema that coerces makes true by itself.
      const variable = (key) =>
        fc.record({
          key: fc.constant(key),
          text: fc.constantFrom(
            ...TEXTS[KEYS[key]].filter((text) => !['', 'no', 'FALSE'].includes(text) && !text.includes('*')),
          ),
          way: fc.constantFrom('_', '__', 'flag'),
        });
      const variables = fc.uniqueArray(fc.oneof(...keys.map(variable)), { selector: ({ key }) => key, minLength: 1 });
      return fc.record({ description: schemaOver(keys), variables, hasDefaults: fc.boolean() });
    });
  let checked = 0;
  const property = fc.asyncProperty(programs, async ({ description, variables, hasDefaults }) => {
    const named = variables.filter(({ way }) => way !== 'flag');
    const options = {
      schema: buildSchema(description),
      envOverrides: true,
      env: Object.fromEntries(
        named.map(({ key, text, way }) => [`SHOP_${snake(key).replace('.', way).toUpperCase()}`, text]),
      ),
      flags: variables.filter(({ way }) => way === 'flag').map(({ key, text }) => `${kebab(key)}=${text}`),
      defaults: hasDefaults
        ? nested(
            Object.keys(description.fields)
              .filter((key) => KEYS[key] === 'boolean')
              .map((key) => [key, true]),
          )
        : {},
    };
    const config = await finder(options)
      .loadAsync()
      .catch((error) => expect(['INVALID', 'ENV']).toContain(error.code) && undefined);
    for (const { key, text } of config ? variables.filter(({ key }) => description.fields[key]) : []) {
      const value = key.split('.').reduce((holder, part) => holder?.[part], { logLevel: config.verbosity, ...config });
      expect(meaningsOf(text)).toContainEqual(value);
      checked++;
    }
  });
  await fc.assert(property, { ...SEEDED, numRuns: 1500 });
  expect(checked).toBeGreaterThan(500);
}, 60_000);
