import { expect, test } from 'vitest';
import { z } from 'zod';
import { failure, jail, load, saying } from '../jail.js';

const files = {
  'shop.yml': `port: 1\npin: "1"\non: true\nnone: ~\ndb: {maxIdle: 1, read-only: false}\nports: [1]\nnames: [a]
q: [{n: 1}, {n: 1}]\nModel::DB: {x: 1}\na_b: {c: 1}\na: {b_c: 1}`,
  'shop.conf': 'guessed 5',
};
const override = (env, options) => load(files, { envOverrides: true, env, ...options });

test.each([
  ['SHOP_PORT', '8.5', { port: 8.5 }],
  ['SHOP_PIN', '007', { pin: '007' }],
  ['SHOP_PIN', '12', { pin: '12' }],
  ['SHOP_ON', 'Off', { on: false }],
  ['SHOP_NONE', '5', { none: 5 }],
  ['SHOP_GUESSED', 'abc', { guessed: 'abc' }],
  ['SHOP_DB__MAX_IDLE', '2', { db: { maxIdle: 2, 'read-only': false } }],
  ['SHOP_DB_READ_ONLY', '1', { db: { maxIdle: 1, 'read-only': true } }],
  ['SHOP_DB', '{"var":"__HOME__"}', { db: { maxIdle: 1, 'read-only': false, var: '__HOME__' } }],
  ['SHOP_DB__NEW_KEY__X', 'true', { db: { maxIdle: 1, 'read-only': false, new_key: { x: true } } }],
  ['SHOP_DB_NEW', '${port}', { db_new: '${port}' }],
  ['SHOP_PORTS', '2, 3', { ports: [2, 3] }],
  ['SHOP_NAMES', '1,b', { names: ['1', 'b'] }],
  ['SHOP_NAMES', '["a,b"]', { names: ['a,b'] }],
  ['SHOP_NAMES', '', { names: [] }],
  ['SHOP_Q_1_N', '8', { q: [{ n: 1 }, { n: 8 }] }],
  ['SHOP_MODEL_DB__X', '2', { 'Model::DB': { x: 2 } }],
  ['SHOP_A__B_C', '2', { a: { b_c: 2 } }],
  ['SHOP_CONFIG_LOCAL_SUFFIX', 'x', {}],
  ['SHOPPING', 'x', {}],
  ['SHOP_PORT', '', {}],
  ['SHOP_ON', '', {}],
  ['SHOP_DB', '', {}],
  ['SHOP_PIN', '', { pin: '' }],
])('%s=%s', (variable, text, changes) => {
  expect(override({ [variable]: text }, { directives: true, interpolate: true })).toEqual({
    ...load(files),
    ...changes,
  });
});

test.each([
  [{ SHOP_PORT: 'SECRET' }, 'must be a number'],
  [{ SHOP_ON: 'SECRET' }, 'true/false'],
  [{ SHOP_DB: '{SECRET' }, 'a JSON object'],
  [{ SHOP_PORTS: '1,SECRET' }, 'each a number'],
  [{ SHOP_Q: 'SECRET' }, 'a JSON list'],
  [{ SHOP_Q__2__N: '1' }, 'no existing item'],
  [{ SHOP_PORT__X: '1' }, 'not a mapping'],
  [{ SHOP_A_B_C: '1' }, 'a.b_c and a_b.c'],
  [{ SHOP_DB_MAX_IDLE: '2', SHOP_DB__MAX_IDLE: '3' }, 'both set db.maxIdle'],
  [{ SHOP_X: '1', SHOP_X__Y: '1' }, 'both set x'],
])('%o is ENV', (env, reason) => {
  const error = failure(() => override(env));
  expect(error).toMatchObject({ code: 'ENV', message: saying(reason) });
  expect(error.message).toContain(Object.keys(env)[0]);
});

test('they are off by default and under noEnv, take a prefix, and lose to overrides', () => {
  const env = { SHOP_PORT: '2', APP_PORT: '3' };
  const port = (options) => override(env, options).port;
  expect(
    [
      { envOverrides: undefined },
      { noEnv: true },
      { envOverrides: { prefix: 'app_' } },
      { overrides: { port: 4 } },
    ].map(port),
  ).toEqual([1, 1, 3, 4]);
});

test('text that was not guessed stays text', () => {
  expect(override({ SHOP_GUESSED: '6' }, { driver: { conf: { coerce: false } } }).guessed).toBe('6');
});

test('over a boolean from conf, off is false, and other text is still free', () => {
  const debug = (text) => load({ 'shop.conf': 'debug true' }, { envOverrides: true, env: { SHOP_DEBUG: text } }).debug;
  expect(['off', 'No', '0', 'yes', 'verbose'].map(debug)).toEqual([false, false, false, true, 'verbose']);
});

test('mapped variables are typed like the others, and lie below them', () => {
  const map = { PORT: 'port', PIN: 'pin', URL: ['x', 'a.b'], UNSET: 'on' };
  const env = { PORT: '80', PIN: '12', URL: 'u', SHOP_PIN: '13' };
  expect(override(env, { envOverrides: { map } })).toMatchObject({ port: 80, pin: '13', x: { 'a.b': 'u' }, on: true });
  expect(override(env, { envOverrides: { map, prefix: false } }).pin).toBe('12');
  expect(failure(() => override({ PORT: 'SECRET' }, { envOverrides: { map } })).message).toContain('$PORT sets port');
});

test('a _FILE variable gives the text of its file, unless a key fits the whole name', () => {
  const { finder, write } = jail({ 'shop.yml': 'port: 1\nlog_file: a', pw: '1234\n', n: '80\n' });
  const env = { SHOP_DB__PASSWORD_FILE: 'pw', SHOP_PORT_FILE: 'n', SHOP_LOG_FILE: 'b', URL_FILE: 'pw' };
  const envOverrides = { files: true, map: { URL: 'url' } };
  const shop = finder({ env, envOverrides });
  expect(shop.load()).toEqual({ port: 80, log_file: 'b', db: { password: '1234' }, url: '1234' });
  write('pw', 'new');
  expect(shop.reload().db.password).toBe('new');
  expect(failure(() => finder({ envOverrides, env: { SHOP_PORT: '80', SHOP_PORT_FILE: 'n' } }).load()).code).toBe(
    'ENV',
  );
  expect(failure(() => finder({ envOverrides, env: { SHOP_PIN_FILE: 'SECRET' } }).load()).code).toBe('NOT_FOUND');
});

test('a schema gives the spelling and type of keys that no layer has', () => {
  const site = z.object({ maxIdle: z.int(), tags: z.array(z.string()).optional() }).meta({ id: 'site' });
  const schema = z.object({
    db: z.object({ maxIdle: z.number().nullable(), password: z.string(), readOnly: z.boolean() }).optional(),
    sites: z.record(z.string(), site),
    pin: z.string(),
    since: z.date().optional(),
  });
  const env = {
    SHOP_DB__MAX_IDLE: '9',
    SHOP_DB_PASSWORD: '1234',
    SHOP_DB_READ_ONLY: 'no',
    SHOP_SITES__EU__MAX_IDLE: '2',
    SHOP_SITES__EU__TAGS: '1,2',
    SHOP_PIN: '5',
  };
  expect(load({ 'shop.ini': 'pin = 1' }, { schema, env, envOverrides: true })).toEqual({
    db: { maxIdle: 9, password: '1234', readOnly: false },
    sites: { eu: { maxIdle: 2, tags: ['1', '2'] } },
    pin: '5',
  });
});

test('a schema whose conversion fails does not stop the load', () => {
  const input = () => {
    throw new Error('cannot');
  };
  const schema = { '~standard': { validate: (value) => ({ value }), jsonSchema: { input } } };
  expect(load({}, { schema, envOverrides: true, env: { SHOP_A: '1' } })).toEqual({ a: 1 });
});

test.each(['ports.1', 'port.inner'])('a variable that is mapped to %s is ENV, and not lost', (key) => {
  expect(failure(() => override({ X: '2' }, { envOverrides: { map: { X: key } } })).code).toBe('ENV');
});

test.each([
  ['SHOP_FEATURES__darkMode', { darkMode: true }],
  ['SHOP_features__newUi__darkMode', { newUi: { darkMode: true } }],
  ['SHOP_FEATURES__DarkMode', { darkmode: true }],
  ['SHOP_FEATURES__DARK_MODE', { dark_mode: true }],
])('the new key of %s is spelt as in %j', (name, features) => {
  expect(
    jail()
      .finder({ envOverrides: true, env: { [name]: 'true' } })
      .load(),
  ).toEqual({ features });
});

test('a name in camel case still finds a key that exists', () => {
  const options = { defaults: { darkmode: false }, envOverrides: true, env: { SHOP_darkMode: 'true' } };
  expect(jail().finder(options).load()).toEqual({ darkmode: true });
});
