import { execFileSync, spawn } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failure, jail, load, onPosix, saying } from '../jail.js';

const server = { dotenv: true, envOverrides: { map: { PORT: 'port', HOSTS: 'hosts' }, files: true } };
const base = { 'shop.yaml': 'port: 1\nhosts: [a]\ndb: {host: a, password: a}', pw: 'file\n' };
const db = (changes) => ({ db: { host: 'a', password: 'a', ...changes } });

test.each([
  ['SHOP_PORT=2', { PORT: '3' }, { port: 3 }],
  ['PORT=2', { SHOP_PORT: '3' }, { port: 3 }],
  ['SHOP_PORT=nonsense', { PORT: '3' }, { port: 3 }],
  ['SHOP_PORT=2', { SHOP_PORT: '' }, { port: 2 }],
  ['SHOP_DB_HOST=b', { SHOP_DB__HOST: 'c' }, db({ host: 'c' })],
  ['SHOP_DB_HOST=b\nSHOP_DB__HOST=rival', { SHOP_DB: '{"host":"c"}' }, db({ host: 'c' })],
  ['SHOP_DB={"host":"b","maxIdle":1}', { SHOP_DB__MAX_IDLE: '2' }, db({ host: 'b', maxIdle: 2 })],
  ['SHOP_DB__MAX_IDLE=1', { SHOP_DB: '{"maxIdle":2}' }, db({ maxIdle: 2 })],
  ['SHOP_DB__PASSWORD=b', { SHOP_DB__PASSWORD_FILE: 'pw' }, db({ password: 'file' })],
  ['SHOP_DB__PASSWORD_FILE=absent', { SHOP_DB__PASSWORD: 'c' }, db({ password: 'c' })],
  ['SHOP_DB__PASSWORD_FILE=pw', { SHOP_DB__PASSWORD: '' }, db({ password: 'file' })],
  ['SHOP_LOG__LEVEL=b', { SHOP_LOG_LEVEL: 'c' }, { log: { level: 'c' } }],
  ['SHOP_LOG_LEVEL=b', { SHOP_LOG__LEVEL: 'c' }, { log: { level: 'c' } }],
  ['SHOP_NEW=word', { SHOP_NEW: '5' }, { new: 5 }],
  ['SHOP_HOSTS=x,y', { SHOP_HOSTS__1: 'z' }, { hosts: ['x', 'z'] }],
  ['SHOP_HOSTS__5=x', { HOSTS: 'z' }, { hosts: ['z'] }],
])('%j in .env, under %j', (text, env, changes) => {
  expect(load({ ...base, '.env': text }, { ...server, env })).toEqual({ ...load(base), ...changes });
});

test('each .env file is a tier, and rivals within one are an error', () => {
  const files = { ...base, '.env': 'SHOP_PORT=2\nSHOP_DB__HOST=b', '.env.local': 'PORT=3\nSHOP_DB_HOST=c' };
  expect(load(files, server)).toMatchObject({ port: 3, db: { host: 'c' } });
  const error = failure(() => load({ ...base, '.env': 'SHOP_DB__HOST=b\nSHOP_DB_HOST=c' }, server));
  expect(error).toMatchObject({ code: 'ENV', file: saying('.env') });
});

test('a list of a higher tier takes the place of a lower one, even where lists are appended', () => {
  const options = { ...server, arrays: 'append', env: { HOSTS: 'c' } };
  expect(load({ ...base, '.env': 'SHOP_HOSTS=b' }, options).hosts).toEqual(['a', 'c']);
});

test('an item that a shorter list has no room for is an error, and is not lost', () => {
  const files = { 'shop.yaml': 'hosts: [a, b]', '.env': 'SHOP_HOSTS=x' };
  expect(failure(() => load(files, { ...server, env: { SHOP_HOSTS__1: 'z' } })).code).toBe('ENV');
});

test('explain lists a variable that lost, and overrides spare one that does not fit', () => {
  const { finder } = jail({ ...base, '.env': 'SHOP_PORT=2' });
  const values = (options) =>
    finder({ ...server, ...options })
      .explain('port')
      .map(({ value }) => value);
  expect(values({ env: { PORT: '3' } })).toEqual([3, 2, 1]);
  expect(values({ env: { PORT: 'nonsense' }, overrides: { port: 4 } })).toEqual([4, 2, 1]);
});

test('a real variable under another prefix redirects the search before one in .env', () => {
  const files = { '.env': 'SHOP_CONFIG=a.yaml', 'a.yaml': 'from: a', 'b.yaml': 'from: b' };
  expect(load(files, { dotenv: true, envLookup: 'app', env: { APP_CONFIG: 'b.yaml' } })).toEqual({ from: 'b' });
});

test('white space around $NODE_ENV is ignored', () => {
  expect(load({ 'shop_production.yaml': 'a: 1' }, { profile: true, env: { NODE_ENV: 'production ' } })).toEqual({
    a: 1,
  });
});

test('a relative _FILE is looked for in the working directory, then beside its .env file', () => {
  const files = { 'app/.env': 'SHOP_A_FILE=a\nSHOP_B_FILE=b', a: 'here', 'app/a': 'beside', 'app/b': 'beside' };
  expect(load(files, { ...server, path: 'app' })).toEqual({ a: 'here', b: 'beside' });
});

test.runIf(onPosix)('a .env file may be a pipe, which is read once', () => {
  const { finder, at } = jail(base);
  execFileSync('mkfifo', [at('.env')]);
  const writer = spawn('sh', ['-c', 'echo PORT=2 > "$0"', at('.env')]);
  onTestFinished(() => writer.kill());
  const shop = finder(server);
  expect([shop.find().length, shop.get('port'), shop.reload().port, shop.check()]).toEqual([1, 2, 2, []]);
});

describe('expand', () => {
  const expanded = (text, env, more) =>
    load({ '.env': text, ...more }, { dotenv: { expand: true }, envOverrides: true, env });

  test.each([
    ['H=dev\nSHOP_A=${H}', {}, 'dev'],
    ['SHOP_A=${H}\nH=later', {}, 'later'],
    ['H=dev\nSHOP_A="${H}/`${H}`"', { H: 'real' }, 'real/`real`'],
    ['H=\nSHOP_A=${H:-${I:-x:-y}}', {}, 'x:-y'],
    ["H=dev\nSHOP_A='${H}'", {}, '${H}'],
    ['H=dev\nSHOP_A=\\${H} $H $ ${', {}, '${H} $H $ ${'],
    ['SHOP_A=${H}', { H: '${I}' }, '${I}'],
    ['SHOP_A=a\nSHOP_A=${SHOP_A}b', {}, 'ab'],
    ['UNUSED=${NONE}\nSHOP_A=${NONE}', { SHOP_A: 'real' }, 'real'],
  ])('%j under %j', (text, env, a) => {
    expect(expanded(text, env)).toEqual({ a });
  });

  test('its own name is the value of the file below, and macros see the result', () => {
    const more = { '.env.local': 'P=${P}:b', 'shop.yaml': 'p: __ENV(P)__' };
    expect(expanded('P=a', {}, more)).toEqual({ p: 'a:b' });
  });

  test.each([
    ['\nSHOP_A=${NONE}', 'ENV', 'NONE'],
    ['\nSHOP_PASSWORD=a${SECRETx}', 'ENV', 'a variable'],
    ['\nSHOP_A=${B}\nB=${SHOP_A}', 'CYCLE', '$SHOP_A → $B → $SHOP_A'],
  ])('%j is %s', (text, code, words) => {
    expect(failure(() => expanded(text))).toMatchObject({ code, line: 2, message: saying(words) });
  });

  test('text that doubles again and again is LIMIT', () => {
    expect(failure(() => expanded(`SHOP_A=a\n${'SHOP_A=${SHOP_A}${SHOP_A}\n'.repeat(40)}`)).code).toBe('LIMIT');
  });
});
