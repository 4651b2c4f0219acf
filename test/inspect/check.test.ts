import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { failure, jail, project, saying } from '../jail.js';

const main = {
  'shop.yaml': 'debug: true\ndb:\n  host: a\n  port: 1\n  maxIdle: 1\n  password: p\nreplicaA: 1\nsite1: 1',
};
const local = (text, extension = 'yaml') => ({ ...main, [`shop_local.${extension}`]: text });

/** Each problem as `kind key place`. */
function problems(files, options) {
  return jail(files)
    .finder(options)
    .check()
    .map(({ kind, key, file, line, variable }) =>
      [kind, key, file && path.basename(file), line, variable].filter(Boolean).join(' '),
    );
}

test.each([
  ['missing-file typo.yaml', {}, { file: 'typo.yaml' }],
  ['missing-file typo.yaml', main, { path: ['.', 'typo.yaml', 'later'] }],
  ['missing-file SHOP_CONFIG_LOCAL_SUFFIX', main, { env: { SHOP_CONFIG_LOCAL_SUFFIX: 'prod' } }],
  ['near-miss shop.local.yml', { ...main, 'shop.local.yml': '' }],
  ['near-miss my_app.json', { 'my_app.json': '' }, { name: 'my-app' }],
  ['near-miss shop.js', { 'shop.js': 'console.log(1)' }],
  ['near-miss shop_local.js', local('console.log(1)', 'js')],
  ['repeated-key db.a shop.json 3', { 'shop.json': '{"db": {\n"a": 1,\n"a": 2}}' }],
  ['repeated-key s.a shop.ini 4', { 'shop.ini': '[s]\na = 1\n[s]\na = 2' }],
  ['repeated-key a i.json 1', { 'shop.yml': 'include: i.json', 'i.json': '{"a":1,"a":2}' }, { directives: true }],
  ['erased db shop_local.yaml 1', local('db: # for now\n  # host: b')],
  ['erased db shop_local.conf 1', local('db', 'conf')],
  ['unknown-key db.prot shop_local.yaml 2', local('db:\n  prot: 2')],
  ['unknown-key db.hst shop_local.yaml 1', local('db: {hst: b}')],
  ['unknown-key db.porrt shop_local.yaml 1', local('db: {porrt: 2}')],
  ['unknown-key db.pasword shop_local.yaml 1', local('db: {pasword: SECRET}')],
  ['unknown-key db.max_idle shop_local.yaml 1', local('db: {max_idle: 2}')],
  ['unknown-key db.host shop_local.yaml 1', local('db.host: b')],
  ['unknown-key db_user SHOP_DB_USER', main, { envOverrides: true, env: { SHOP_DB_USER: 'u' } }],
  [
    'unknown-key b.prot shop.yml 2',
    { 'shop.yml': 'a: {port: 1}\nb: {underlay: {var: a}, prot: 2}' },
    { directives: true },
  ],
  ['suspect-value debug shop_local.yaml 1', local('debug: Off')],
  ['suspect-value debug shop_local.json 1', local('{"debug": "false"}', 'json')],
  ['suspect-value token', main, { defaults: { token: Promise.resolve('SECRET') } }],
])('%s', (expected, files, options) => {
  expect(problems(files, options)).toEqual([expected]);
});

test.each([
  [
    'new keys that are merely alike',
    local('db: {hosts: [], post: 1, sort: 1, minIdle: 1}\nreplicaB: 1\nsite2: 1\nsite10: 1'),
  ],
  ['a short word with one more letter', { 'shop.yml': 'path: a', 'shop_local.yml': 'patch: b' }],
  ['a null that was written', local('db: null\ncache:')],
  ['a key with dots of its own', local('db.example.org: 1')],
  [
    'programs and backups',
    { ...main, 'shop.js': 'console.log(1)', 'shop-local.js': 'console.log(1)', 'shop.yaml.bak': '', 'shop.log': '' },
  ],
  ['a similar name that a source reads', { ...main, 'shop.local.yml': '' }, { sources: ['shop.local.yml'] }],
  [
    'comment keys, equal values and lists',
    { 'shop.json': '{"//": "a", "//": "b", "c": 1, "c": 1}', 'shop.ini': 'h[] = 1\nh[] = 2', 'shop.conf': 'p 1\np 2' },
  ],
  [
    'text that a schema makes a boolean',
    { 'shop.yml': 'a: true', 'shop_local.yml': 'a: off' },
    { schema: z.object({ a: z.stringbool() }) },
  ],
  ['the example', {}, { path: path.join(project, 'examples/shop') }],
])('no problem: %s', (_, files, options) => {
  expect(problems(files, options)).toEqual([]);
});

describe('a key that the schema drops', () => {
  const schema = z.object({ db: z.object({ port: z.number().default(1) }) });

  test('is reported once, if a file or a variable sets it', () => {
    const options = { schema, envOverrides: true, env: { SHOP_EXTRA: '1' }, defaults: { db: { port: 2 }, own: 1 } };
    expect(problems({ 'shop.yml': 'db: {prot: 2}' }, options)).toEqual([
      'unknown-key db.prot shop.yml 1',
      'unknown-key extra SHOP_EXTRA',
    ]);
  });

  test('is not, if it serves aliases, references or editors', () => {
    const text = '$schema: x\ntemplates:\n  base: &base {port: 2}\nroot: /srv\ndb: {<<: *base}\ndir: ${root}';
    expect(problems({ 'shop.yml': text }, { schema: schema.extend({ dir: z.string() }), interpolate: true })).toEqual(
      [],
    );
  });

  test('is not, if a transform makes use of it', () => {
    const renaming = z.object({ host: z.string() }).transform(({ host }) => ({ url: `https://${host}` }));
    expect(problems({ 'shop.yml': 'host: h\nstray: 1' }, { schema: renaming })).toEqual([
      'unknown-key stray shop.yml 2',
    ]);
  });
});

test('strict refuses on every load, and check() still only returns', () => {
  const { finder, write, at } = jail(main);
  const shop = finder({ strict: true });
  const good = shop.load();
  write('shop-local.yaml', '');
  const error = failure(() => shop.reload());
  expect(error).toMatchObject({ code: 'INVALID', file: at('shop-local.yaml'), message: saying('shop_local.yaml') });
  expect(shop.load()).toBe(good);
  expect(finder({ strict: true }).check()).toEqual(error.problems);
});

test('check() throws what a load throws', () => {
  const shop = jail({ 'shop.yml': 'a: x' }).finder({ schema: z.object({ a: z.number() }), strict: true });
  expect(failure(() => shop.check()).problems).toMatchObject([{ kind: 'schema', key: 'a', line: 1 }]);
});

const dotenv = { dotenv: true, envOverrides: true };
const rcOnly = (name, text) => ({ 'package.json': '{}', [name]: text });

test.each([
  ['near-miss shop_production.yml', { 'shop_production.yml': '' }, { profile: 'prod' }],
  ['near-miss shop_development.yml', { 'shop_development.yml': '' }, { profile: 'developement' }],
  ['near-miss .env.production', { '.env.production': '' }, { profile: 'prodution', dotenv: true }],
  ['near-miss shop.config.mts', rcOnly('shop.config.mts', 'export default {}'), { rc: true }],
  ['near-miss shop.config.json', rcOnly('shop.config.json', '{}'), { rc: true }],
  ['near-miss shoprc.toml', rcOnly('.config/shoprc.toml', ''), { rc: true }],
  ['near-miss .env', { '.env': 'SHOP_A=1', 'etc/shop.yml': '' }, { ...dotenv, path: 'etc' }],
  ['repeated-key shop.js', { 'shop.ts': 'export default {}', 'shop.js': 'exports.old = 1' }],
  ['unknown-key eu shop_eu.yml 1', { ...main, 'shop_eu.yml': 'eu:\n  debug: false' }, { profile: 'eu' }],
  ['suspect-value debug shop_local.yaml 1', local('debug: __ENV(D,off)__')],
  ['suspect-value debug shop_local.yaml 1', local('debug: ${quiet}\nquiet: false'), { interpolate: true }],
  ['suspect-value debug D', local('debug: {var: ENV.D}'), { directives: true, env: { D: '0' } }],
  ['suspect-value db shop_local.yaml 1', local('db:\n  port:2')],
  [
    'suspect-value .env 2 SHOP_DB__PASSWORD',
    { ...main, '.env': 'OTHER_TOKEN=a#b\nSHOP_DB__PASSWORD=SECRET#x' },
    dotenv,
  ],
  ['suspect-value .env 2 SHOP_DB__HOST', { ...main, '.env': 'H=h\nSHOP_DB__HOST="${H}"' }, dotenv],
  ['suspect-value .env 1 SHOP_URL', { '.env': 'SHOP_URL=pg://u:SECRET#x@h\nSHOP_DOC=http://h:80/#top' }, dotenv],
  ['suspect-value .env 1 NODE_ENV', { '.env': 'NODE_ENV=production' }, { dotenv: true, profile: true }],
])('where features meet: %s', (expected, files, options) => {
  expect(problems(files, options)).toEqual([expected]);
});

test.each([
  [
    'a word that has an s more',
    { 'shop.yml': 'httpPort: 1\nhttp_url: a', 'shop_local.yml': 'httpsPort: 2\nhttps_url: b' },
  ],
  [
    'a variable that a macro uses',
    local('db:\n  password: __ENV(SHOP_DB_PASS)__'),
    { envOverrides: true, env: { SHOP_DB_PASS: 'p' } },
  ],
  ['a profile of its own', { 'shop_staging.yml': '', 'shop_production.yml': '' }, { profile: ['staging2', 'test'] }],
  ['a short profile that has a file', { 'shop_prod.yml': '', 'shop_production.yml': '' }, { profile: 'prod' }],
  ['an unread rc file beside a config', { ...rcOnly('.shoprc.toml', ''), 'shop.yml': '' }, { rc: true }],
  [
    "another program's .env",
    { '.env': 'A=1\nSHOP_B=1', 'etc/shop.yml': '' },
    { ...dotenv, path: 'etc', env: { SHOP_B: '2' } },
  ],
  ['a twin that is up to date', { 'shop.ts': 'export default { f() {} }', 'shop.js': 'exports.f = () => {}' }],
  ['a section that is named like the profile', { ...main, 'shop_test.yml': 'test: {timeout: 1}' }, { profile: 'test' }],
  ['a URL in place of a mapping', { 'shop.yml': 'cache: {redis: 1}', 'shop_local.yml': 'cache: redis://h' }],
  ['quotes and comments', { '.env': "H=h\nSHOP_A='${H}'\nSHOP_B=${OTHER}\nSHOP_TOKEN=a #b\nSHOP_PW='a'#b" }, dotenv],
  [
    'a variable that is overridden',
    { ...main, '.env': 'SHOP_DB_PASSWORD=a#b' },
    { ...dotenv, env: { SHOP_DB__PASSWORD: 'c' } },
  ],
  [
    'a profile that the real environment chose',
    { '.env': 'NODE_ENV=production' },
    { dotenv: true, profile: true, env: { NODE_ENV: 'test' } },
  ],
])('where features meet, no problem: %s', (_, files, options) => {
  expect(problems(files, options)).toEqual([]);
});

test.each([
  ['shop_local.yaml', {}, 1],
  ['etc.yaml', { path: ['.', 'etc.yaml'] }, 1],
  ['.shoprc', { rc: true }, 1],
  ['shop.conf', { sources: ['shop.conf'] }, 0],
])('an empty directory called %s, with %j', (name, options, count) => {
  const { finder, at, write } = jail({ ...main, 'package.json': '{}' });
  fs.mkdirSync(at(name));
  expect(finder(options).check()).toMatchObject(Array(count).fill({ kind: 'missing-file', file: at(name) }));
  write(`${name}/note.txt`, '');
  expect(finder(options).check()).toEqual([]);
});

test('a key that the schema drops is matched with its optional keys, and with extends', () => {
  const schema = z.object({ limits: z.object({ maxWords: z.number().optional() }) });
  const { finder } = jail({ 'shop.yaml': 'extend: a\nlimits: { maxWord: 1, colour: 2 }' });
  expect(finder({ schema, extends: true }).check()).toMatchObject([
    { message: 'unknown key extend; did you mean extends?' },
    { message: 'unknown key limits.maxWord; did you mean limits.maxWords?' },
    { message: 'unknown key limits.colour; it has no effect' },
  ]);
});

test('__inherit__ inside an item of a list is suspect, unless a directive gives it a list', () => {
  const text =
    'base: {files: [a]}\ntop: [__inherit__]\nsets:\n  - files: [__inherit__, b]\n  - {underlay: {var: base}, files: [__inherit__]}\n  - {var: top}';
  const { finder } = jail({ 'shop.yaml': text });
  expect(finder({ markers: true, directives: true }).check()).toMatchObject([
    { kind: 'suspect-value', key: 'sets.0.files', line: 4 },
  ]);
  expect(finder().check()).toEqual([]);
});

test('off over a boolean is a choice if the schema gives it back', () => {
  const { finder } = jail({ 'shop.yaml': 'semi: true', 'shop_local.yaml': 'semi: off' });
  const problemsWith = (semi) => finder({ schema: z.object({ semi }) }).check().length;
  expect([z.union([z.boolean(), z.literal('off')]), z.coerce.boolean()].map(problemsWith)).toEqual([0, 1]);
});

test("an unknown key is a problem in the user's preset, and none in an installed one", () => {
  const { finder, at } = jail({
    'shop.yaml': 'extends: [kit/base.yaml, ./own.yaml]',
    'node_modules/kit/base.yaml': 'newer: 1\nprot: 1',
    'own.yaml': 'older: 1',
  });
  const options = { extends: true, defaults: { port: 1 }, schema: z.object({ port: z.number() }) };
  expect(finder(options).check()).toMatchObject([{ kind: 'unknown-key', file: at('own.yaml') }]);
});

describe('values that are misread', () => {
  const messages = (files, options) =>
    jail(files)
      .finder(options)
      .check()
      .map(({ message }) => message);

  test("INI's comment without its space, over a number", () => {
    expect(problems(local('[db]\nport = 8080 #usual', 'ini'))).toEqual(['suspect-value db.port shop_local.ini 2']);
    for (const line of ['port = "8080 #usual"', 'host = 1 #ccc'])
      expect(problems(local(`[db]\n${line}`, 'ini'))).toEqual([]);
  });

  test('a key between braces that lacks the space after its colon', () => {
    expect(problems(local('db: { port:2 }'))).toEqual(['suspect-value db.port shop_local.yaml 1']);
    expect(problems(local('db: { max_idle:2 }'), { keyCase: 'camel' })).toEqual([
      'suspect-value db.maxIdle shop_local.yaml 1',
    ]);
    expect(JSON.stringify(jail(local('db: { password:SECRET }')).finder().check())).not.toContain('SECRET');
    expect(problems(local('db: { port:2: a, other:2 }'))).toEqual([]);
  });

  test("Compose's default, while the variable has another value", () => {
    const [files, on] = [{ 'shop.yaml': 'host: ${DB_HOST:-localhost}' }, { interpolate: true }];
    const advice = [saying('write ${ENV.DB_HOST:-localhost}')];
    expect(messages(files, { ...on, env: { DB_HOST: 'h' } })).toEqual(advice);
    expect(messages({ ...files, '.env': 'DB_HOST=h' }, { ...on, dotenv: true })).toEqual(advice);
    for (const env of [{}, { DB_HOST: '' }, { DB_HOST: 'localhost' }])
      expect(messages(files, { ...on, env })).toEqual([]);
    expect(messages(files, { ...on, env: { DB_HOST: 'h' }, defaults: { DB_HOST: 'a' } })).toEqual([]);
    expect(failure(() => jail({ 'shop.yaml': 'a: ${DB_HOST}' }).finder(on).load()).message).toContain(
      'write ${ENV.DB_HOST}',
    );
  });

  test.each(['password: ${X:-SECRET}', 'a: ${DB_PASSWORD:-SECRET}', 'url: pg://u:${X:-SECRET}@h', 'a: ${X:-${ENV.Y}}'])(
    'the default in %s is not repeated',
    (text) => {
      const env = { X: 'x', DB_PASSWORD: 'x', Y: 'SECRET' };
      expect(messages({ 'shop.yaml': text }, { interpolate: true, env })).toEqual([saying(':-…}')]);
    },
  );

  test.each([
    ['logLevel: a\nlog: { file: a }', undefined, 'did you mean logLevel?'],
    ['log: { level: a }', undefined, 'did you mean log.level?'],
    ['log: { file: a }', z.object({ log: z.any(), logLevel: z.string().default('a') }), 'did you mean logLevel?'],
    ['log: { file: a }', undefined, 'put __ between the levels'],
  ])('SHOP_LOG_LEVL beside %j', (text, schema, advice) => {
    const options = { schema, envOverrides: true, env: { SHOP_LOG_LEVL: 'x' } };
    expect(messages({ 'shop.yaml': text }, options)).toEqual([saying(advice)]);
  });
});
