// What masking leaves in the open, and the secrets next to it that it must not.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { failure, jail, load, project, saying, until } from '../jail.js';

const MASK = '********';
const masked = (text, options) => jail({ 'shop.yaml': text }).finder(options).masked();
const main = path.join(project, 'dist/cli/main.js');

describe('measures', () => {
  test.each(['tokenTtl', 'passwordMinLength', 'maxTokens', 'max_output_tokens', 'API_KEY_SIZE', 'secret-count'])(
    'a number under %s is shown, and hides no other',
    (key) => expect(masked(`${key}: 8000\nport: 8000`)).toEqual({ [key]: 8000, port: 8000 }),
  );

  test.each(['maxPassword', 'maxToken', 'tokenMaximum', 'secretmax', 'tokenLimitKey', 'maxTokensSecret', 'tokens'])(
    'a number under %s is a secret',
    (key) => expect(masked(`${key}: 8000\nport: 8000`)).toEqual({ [key]: MASK, port: MASK }),
  );

  test.each([
    ['maxTokens: SECRET\na: x SECRET', {}, { maxTokens: MASK, a: `x ${MASK}` }],
    ['maxTokens: {a: 8000}\nport: 8000', {}, { maxTokens: { a: MASK }, port: 8000 }],
    ['maxTokens: "8000"', { schema: z.object({ maxTokens: z.coerce.number() }) }, { maxTokens: 8000 }],
    ['passwords: {max: 1234}', {}, { passwords: { max: MASK } }],
    ['tokenTtl: 60', { secrets: ['tokenTtl'] }, { tokenTtl: MASK }],
    ['maxTokens: __ENV(N)__\nport: 8000', { env: { N: '8000' } }, { maxTokens: '8000', port: 8000 }],
    ['a: __ENV(TOKEN_TTL)__', { env: { TOKEN_TTL: '3600' } }, { a: '3600' }],
    ['a: __ENV(TOKEN_TTL)__', { env: { TOKEN_TTL: 'soon' } }, { a: MASK }],
    ['tokenTtl: __ENV(PASSWORD)__', { env: { PASSWORD: '3600' } }, { tokenTtl: MASK }],
    ['maxTokens: 1', { envOverrides: true, env: { SHOP_MAX_TOKENS: '8000' } }, { maxTokens: 8000 }],
  ])('%j with %j', (text, options, expected) => expect(masked(text, options)).toEqual(expected));

  test('the command masks a text that a number hides', () => {
    const { node } = jail({ 'shop.yaml': 'tokenTtl: SECRET', 'shop_local.yaml': 'tokenTtl: 60' });
    expect(node([main, 'explain', 'shop', 'tokenTtl']).stdout).toMatch(/^tokenTtl = 60\n.*60\n.*"\*{8}"\n$/);
  });
});

describe('weak names', () => {
  test.each(['key', 'sortKey', 'tokenType', 'secretName', 'tokenUrl', 'apiKeyHeader', 'passwordField', 'tokenTtl'])(
    'the value of %s is looked for elsewhere from 12 characters on',
    (key) => {
      const around = (value) => masked(`${key}: ${value}\na: ${value}\nb: x ${value}`);
      expect(around('elevenchars')).toEqual({ [key]: MASK, a: 'elevenchars', b: 'x elevenchars' });
      expect(around('twelve-chars')).toEqual({ [key]: MASK, a: MASK, b: `x ${MASK}` });
    },
  );

  test.each([
    'apiKey: shop',
    'authKey: shop',
    'secretKey: shop',
    'secrets: {key: shop}',
    'secretManager: {password: shop}',
    'sortKey: shop\npassword: shop',
  ])('%j is not weak', (text) => expect(masked(`${text}\nname: a shop`).name).toBe(`a ${MASK}`));

  test('the value is masked in what was made of it, and only there', () => {
    const text = `name: shop\nkey: shop\npinKey: 12\nsortKeys: [up]\nn: 12
a: \${key}:1\nb: x\${a}\nc: \${name}:2\nd: {var: pinKey}\ne: {var: sortKeys}\nf: \${e.0}!`;
    expect(masked(text, { interpolate: true, directives: true })).toMatchObject({
      name: 'shop',
      n: 12,
      a: `${MASK}:1`,
      b: `x${MASK}:1`,
      c: 'shop:2',
      d: MASK,
      e: [MASK],
      f: `${MASK}!`,
    });
  });

  test('so is that of a variable', () => {
    const { finder } = jail({
      'shop.yaml': 'name: shop\na: x__ENV(CACHE_KEY)__\nb: y\nc: z${b}',
      '.env': 'SHOP_D=w${CACHE_KEY}',
    });
    const env = { CACHE_KEY: 'shop', SORT_KEY: 'up' };
    const options = { env, interpolate: true, dotenv: { expand: true }, envOverrides: { map: { SORT_KEY: 'b' } } };
    expect(finder(options).masked()).toEqual({ name: 'shop', a: `x${MASK}`, b: MASK, c: `z${MASK}`, d: `w${MASK}` });
  });

  test('an error hides every copy', () => {
    const finalize = ({ key }) => {
      throw new Error(`bad ${key}`);
    };
    expect(() => load({ 'shop.yaml': 'key: shop' }, { finalize })).toThrow(`bad ${MASK}`);
  });
});

describe('a pattern with !', () => {
  test.each([
    ['a: {padToken: blank}\nb: blank', {}, { a: { padToken: 'blank' }, b: 'blank' }],
    ['a: {pad_token: blank}', { keyCase: 'camel' }, { a: { padToken: 'blank' } }],
    ['padToken: SECRET\npassword: SECRET', {}, { padToken: MASK, password: MASK }],
    ['padToken: __ENV(PW)__', { env: { PW: 'x' } }, { padToken: MASK }],
    ['padToken: pg://u:SECRET@h', {}, { padToken: `pg://u:${MASK}@h` }],
    ['padToken: {a: 1, password: x}', {}, { padToken: { a: 1, password: MASK } }],
    ['secrets: {padToken: x}', {}, { secrets: { padToken: MASK } }],
    ['padToken: x', { secrets: ['*', '!padToken'] }, { padToken: MASK }],
    ['"!a": x\npadToken: y', { secrets: [['!a'], ['!padToken']] }, { '!a': MASK, padToken: MASK }],
  ])('takes away only the name as a reason: %j', (text, options, expected) => {
    expect(masked(text, { secrets: ['!**.padToken'], ...options })).toEqual(expected);
  });

  test('names the key of the config, where a file lies under a key', () => {
    const options = { sources: [{ file: 'a.yaml', at: 'model' }], secrets: ['!model.padToken'] };
    expect(jail({ 'a.yaml': 'padToken: blank' }).finder(options).masked()).toEqual({ model: { padToken: 'blank' } });
  });
});

test.each([
  ['https://npm.corp:4873/@acme/x', 'https://npm.corp:4873/@acme/x'],
  ['https://u:SECRET@npm.corp:4873/@acme/x', `https://u:${MASK}@npm.corp:4873/@acme/x`],
  ['https://SECRET@npm.corp:4873/@acme/x', `https://${MASK}@npm.corp:4873/@acme/x`],
  ['pg://u:1234/ab@h', `pg://u:${MASK}@h`],
  ['pg://u:12ab/@h', `pg://u:${MASK}@h`],
  ['pg://u:a:12/@h', `pg://u:${MASK}@h`],
  ['pg://u:12/ab@h/@x', `pg://u:${MASK}@x`],
  ['password:hunter2', `password:${MASK}`],
  ['npm run token:refresh', 'npm run token:refresh'],
  ['user:bob dbPassword:two words', `user:bob dbPassword:${MASK}`],
  ['auth:8080,token-service:80,monkey:1', 'auth:8080,token-service:80,monkey:1'],
  ['secret://a/b', 'secret://a/b'],
])('the text %s is shown as %s', (text, a) => expect(masked(`a: ${text}`)).toEqual({ a }));

test('a password that became a key, for lack of a space, is masked', () => {
  const { finder, node } = jail({ 'shop.yaml': 'db: {password:hunter2}' });
  expect(finder().masked()).toEqual({ db: { [`password:${MASK}`]: null } });
  expect(node([main, 'explain', 'shop']).stdout).toContain(`db.password:${MASK} = null`);
});

describe('a secret stays one when finalize', () => {
  const env = { TOKENS: 'SECRET1,SECRET2', PW: '{"n":7}', SIGN_KEYS: 'a,b' };
  const login = (url) => ({ host: new URL(url).host, word: new URL(url).password });
  test.each([
    ['splits it', 'a: __ENV(TOKENS)__', ({ a }) => ({ a: a.split(',') }), { a: [MASK, MASK] }],
    ['splits a weak one', 'a: __ENV(SIGN_KEYS)__', ({ a }) => ({ a: a.split(',') }), { a: [MASK, MASK] }],
    [
      'splits a text that has it',
      'a: x,__ENV(SIGN_KEYS)__',
      ({ a }) => ({ a: a.split(',') }),
      { a: ['x', MASK, MASK] },
    ],
    ['parses it', 'a: __ENV(PW)__', ({ a }) => ({ a: JSON.parse(a) }), { a: { n: MASK } }],
    [
      'moves its parts',
      'tokens: abcd,efgh',
      ({ tokens }) => ({ b: tokens.split(','), c: 'abc' }),
      { b: [MASK, MASK], c: 'abc' },
    ],
    ['parses a URL', 'a: pg://u:xyz@host', ({ a }) => ({ a: login(a) }), { a: { host: 'host', word: MASK } }],
    ['moves the parts of a URL', 'a: pg://u:SECRET@host', ({ a }) => login(a), { host: 'host', word: MASK }],
    ['moves a text that has it', 'a: x:__ENV(SIGN_KEYS)__', ({ a }) => ({ b: a }), { b: `x:${MASK}` }],
  ])('%s', (_, text, finalize, expected) => expect(masked(text, { env, finalize })).toEqual(expected));

  test('splits it, and the schema quotes a part', () => {
    const finalize = ({ a }) => ({ a: a.split(',') });
    const schema = z.looseObject({}).superRefine(({ a }, context) => {
      context.addIssue({ code: 'custom', path: ['b'], message: `does not go with ${a[1]}` });
    });
    const error = failure(() => load({ 'shop.yaml': 'a: __ENV(TOKENS)__' }, { env, finalize, schema }));
    expect(error.message).toEqual(saying(`does not go with ${MASK}`));
  });
});

test('confind watch does not look inside an opaque value', async () => {
  const script = (word) =>
    `const a = { word: '${word}' }; a.self = a; module.exports = { plugin: a, n: ${word.length} }`;
  const { start, write } = jail({ 'shop.cjs': script('one') });
  const { output } = start([main, 'watch', 'shop', '--opaque', 'plugin']);
  await until(() => expect(output.stderr).toContain('watching'));
  write('shop.cjs', script('three'));
  await until(() => expect(output.stdout).toMatch(/^\S+ n: 3 → 5\n\S+ plugin: "\[opaque\]" → "\[opaque\]"\n$/));
});

test("a URL's password stays masked when finalize decodes it", () => {
  const finalize = ({ url }) => ({ login: decodeURIComponent(new URL(url).password) });
  expect(jail({ 'shop.yaml': 'url: postgres://u:p%40ssw0rd@h/d' }).finder({ finalize }).masked()).toEqual({
    login: MASK,
  });
});
