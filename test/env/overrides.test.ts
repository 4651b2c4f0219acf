import { expect, test } from 'vitest';
import { failure, load, saying } from '../jail.js';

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
])('%s=%s', (variable, text, changes) => {
  expect(override({ [variable]: text }, { directives: true, interpolate: true })).toEqual({
    ...load(files),
    ...changes,
  });
});

test.each([
  [{ SHOP_PORT: 'SECRET' }, 'must be a number'],
  [{ SHOP_PORT: '' }, 'must be a number'],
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
