import { expect, test } from 'vitest';
import { z } from 'zod';
import { failure, jail, load, saying } from '../jail.js';

const MASK = '********';
const masked = (files, options) => jail(files).finder(options).masked();
const withFiles = { envOverrides: { files: true } };

test('patterns name secrets, with all that is below them', () => {
  const files = {
    'shop.yaml': 'stripe: {sk: SECRET, mode: live}\nkeyring: [{a: 1, b: true}]\nnote: the SECRET\na.b: x',
  };
  const shop = jail(files).finder({ secrets: ['*.sk', 'keyring', ['a.b']] });
  expect(shop.masked()).toEqual({
    stripe: { sk: MASK, mode: 'live' },
    keyring: [{ a: MASK, b: MASK }],
    note: `the ${MASK}`,
    'a.b': MASK,
  });
  expect([Object.isFrozen(shop.masked().stripe), shop.get('stripe.sk')]).toEqual([true, 'SECRET']);
});

test.each([
  ['a macro', { 'shop.yaml': 'a: __ENV(DB_TOKEN)__' }, { env: { DB_TOKEN: 'x' } }, MASK],
  ['a reference', { 'shop.yaml': 'a: b${ENV.DB_TOKEN}' }, { interpolate: true, env: { DB_TOKEN: 'x' } }, `b${MASK}`],
  [
    'a mapped variable',
    { 'shop.yaml': 'a: 1' },
    { envOverrides: { map: { API_KEY: 'a' } }, env: { API_KEY: '7' } },
    MASK,
  ],
  ['expansion', { '.env': 'PW=x\nSHOP_A=b${PW}' }, { envOverrides: true, dotenv: { expand: true } }, `b${MASK}`],
  [
    'a file over a list',
    { 'shop.yaml': 'a: [1]', f: '2,3' },
    { ...withFiles, env: { SHOP_A_FILE: 'f' } },
    [MASK, MASK],
  ],
  [
    'a file over a mapping',
    { 'shop.yaml': 'a: {b: 1}', f: '{"c":2}' },
    { ...withFiles, env: { SHOP_A_FILE: 'f' } },
    { b: 1, c: MASK },
  ],
  [
    'a file that the schema splits',
    { 'shop.yaml': 'a: __file(f)__', f: 'x y' },
    { schema: z.object({ a: z.string().transform((text) => text.split(' ')) }) },
    [MASK, MASK],
  ],
  [
    'a URL that the schema makes',
    { 'shop.yaml': 'a: pg://u:SECRET@h/x' },
    { schema: z.object({ a: z.string().transform((text) => new URL(text)) }) },
    `pg://u:${MASK}@h/x`,
  ],
])('a secret that comes by %s is masked', (_, files, options, a) => {
  expect(masked(files, options)).toEqual({ a });
});

test("neither the program's own prefix nor $PWD makes a secret", () => {
  const options = {
    name: 'secret-santa',
    envOverrides: true,
    env: { SECRET_SANTA_PORT: '80', PWD: '/srv' },
    defaults: { at: '__ENV(PWD)__' },
  };
  expect(masked({}, options)).toEqual({ at: '/srv', port: 80 });
});

test.each([
  ['k: __file(s)__\nj: __file(${k})__', 'NOT_FOUND', '__file(${k})__'],
  ['j: __file(a/${k}/../${k})__\nk: ${password}\npassword: __ENV(PLAIN)__', 'NOT_FOUND', '__file(a/${k}/../${k})__'],
  ['password: SECRET\nj: __ENV(${password})__', 'ENV', '${password}'],
  ['j: {include: __file(s)__}', 'NOT_FOUND', '__file(s)__'],
  ['token: SECRET\nj: {var: "a.${token}"}', 'REFERENCE', 'a.${token}'],
  ['stage: live\nj: {include: "${stage}.yaml"}', 'NOT_FOUND', 'live.yaml'],
])('a name is given as it was written if a secret is in it: %j', (text, code, name) => {
  const options = { interpolate: true, directives: true, env: { PLAIN: 'SECRET' } };
  expect(failure(() => load({ 'shop.yaml': text, s: 'SECRET' }, options))).toMatchObject({
    code,
    message: saying(name),
  });
});

test('a message of the schema shows no secret of another key', () => {
  const schema = z.looseObject({}).superRefine((config, context) => {
    context.addIssue({ code: 'custom', path: ['user'], message: `does not go with ${JSON.stringify(config.pin)}` });
  });
  const error = failure(() => load({ 'shop.yaml': 'user: a\npin: SECRET"x' }, { schema, secrets: ['pin'] }));
  expect(error.message).toContain('user: does not go with');
});

const thrower = (value) => {
  throw new Error(`cannot take ${JSON.stringify(value)}`);
};

test.each([
  ['schema', { schema: { '~standard': { validate: thrower } } }],
  ['finalize', { finalize: thrower }],
  ['filter', { filter: thrower }],
  ['macro', { interpolate: true, substitute: { own: thrower } }],
])('what a %s throws shows a secret only as the cause', (_, options) => {
  const shop = jail({ 'shop.yaml': 'password: SECRET\na: __own(${password})__' }).finder(options);
  const shown = expect.objectContaining({ message: saying('SECRET') });
  const hidden = expect.not.stringContaining('SECRET');
  expect(() => shop.load()).toThrow(expect.objectContaining({ message: hidden, stack: hidden, cause: shown }));
});

test("a provider's failure shows no secret of the last good config", () => {
  let answer = () => ({ token: 'SECRET' });
  const shop = jail().finder({ sources: [{ name: 'vault', load: () => answer() }] });
  shop.load();
  answer = () => thrower('SECRET at pg://u:SECRET2@h');
  expect(() => shop.reload()).toThrow(`cannot take "${MASK} at pg://u:${MASK}@h"`);
});

test.each([
  ['a dropped key', { strict: true, schema: z.object({ db: z.object({}) }) }],
  ['a refused key', { schema: z.object({ db: z.strictObject({}) }) }],
  ['a refused value', { schema: z.object({ db: z.record(z.string(), z.string()) }) }],
])('a password without its space is not in the message about %s', (_, options) => {
  const error = failure(() => load({ 'shop.yaml': 'db: { password:hunter2 }' }, options));
  for (const { message } of [error, ...error.problems]) {
    expect(message).toContain('password:********');
    expect(message).not.toContain('hunter2');
  }
});

test('a URL that is a key, for want of a space, does not show its password', () => {
  const schema = z.object({ db: z.object({}) });
  const { finder } = jail({ 'shop.yaml': 'db: { url:pg://me:SECRET@host/db }' });
  expect(finder().masked()).toEqual({ db: { 'url:pg://me:********@host/db': null } });
  expect(
    finder({ schema })
      .check()
      .map(({ message }) => message),
  ).toEqual([expect.stringContaining('me:********@host')]);
});
