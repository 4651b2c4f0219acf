import fs from 'node:fs';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { jail, onPosix, SEEDED, until } from '../jail.js';

function shopWith(text, options, others) {
  const tools = jail({ ...(text !== undefined && { 'shop.yaml': text }), ...others });
  const textOf = (name = 'shop.yaml') => fs.readFileSync(tools.at(name), 'utf8');
  return { ...tools, shop: tools.finder(options), textOf };
}

const parse = { parse: true };

test.each([
  ['a: 1\n', {}, ['b.c', 2], 'a: 1\nb:\n  c: 2\n'],
  ['a:\n', {}, ['a.b', 2], 'a:\n  b: 2\n'],
  ['a: {b: 1, c: 1}\n', {}, ['a', { c: 2 }], 'a: {c: 2}\n'],
  ['a: [x]\n', {}, ['a.0', 'w'], 'a: [w]\n'],
  ['a: [x]\n', {}, [['a', 1], 'w'], 'a: [x, w]\n'],
  ['', {}, [['eu.example.org'], 1], 'eu.example.org: 1\n'],
  ['', {}, ['constructor.name', 1], 'constructor:\n  name: 1\n'],
  ['max_idle: 1\n', { keyCase: 'camel' }, ['maxIdle', 2], 'max_idle: 2\n'],
  ['Model:\n  DB: {a: 1}\n', { foldComponents: true }, ['Model::DB.a', 2], 'Model:\n  DB: {a: 2}\n'],
  ['a: 1\n', { filter: (data) => ({ b: data.a }) }, ['a', 2], 'a: 2\n'],
  ['', { opaque: ['a'] }, ['a', '__HOME__'], 'a: __HOME__\n'],
  ["maxIdle: 1\npin: '1'\n", {}, ['max-idle', '4', parse], "maxIdle: 4\npin: '1'\n"],
  ["pin: '1'\n", {}, ['pin', '2', parse], "pin: '2'\n"],
  ['', { defaults: { tls: true } }, ['tls', 'off', parse], 'tls: false\n'],
  ['', { flags: 'port=1', overrides: { port: 2 } }, ['port', '3', parse], 'port: 3\n'],
  ['a: [1]\n', {}, ['a.1', '2', parse], 'a: [1, 2]\n'],
  ['a: [x]\n', {}, ['a', 'v, w', parse], 'a: [v, w]\n'],
  ['a: x\n', {}, ['a', '__HOME__/b', parse], 'a: __HOME__/b\n'],
  ['port: 1\n', {}, ['port', '__ENV(PORT,2)__', parse], 'port: __ENV(PORT,2)__\n'],
  ['', { schema: z3.object({ user: z3.string(), pin: z3.string() }) }, ['pin', '123', parse], "pin: '123'\n"],
])('%j with %j, after set%j, is %j', async (before, options, args, after) => {
  const { shop, textOf } = shopWith(before, options);
  await shop.set(...args);
  expect(textOf()).toBe(after);
});

test.each([
  ['a: 1\n', {}, ['a.b', 2], 'WRITE'],
  ['a: [x]\n', {}, ['a.2', 2], 'WRITE'],
  ['a: [x]\n', {}, ['a.b', 2], 'WRITE'],
  ['', { defaults: { a: ['x'] } }, ['a.0', 2], 'WRITE'],
  ['', {}, ['__proto__.a', 2], 'WRITE'],
  ['', {}, ['a', undefined], 'WRITE'],
  ['', {}, ['a', { b: new Date() }], 'WRITE'],
  ['', {}, ['a', [() => 'SECRET']], 'WRITE'],
  ['', { markers: true, macros: false }, ['a', '__unset__'], 'WRITE'],
  ['', { substitute: { literal: () => '' } }, ['a', '__HOME__'], 'WRITE'],
  ['', {}, ['', 1], 'OPTION'],
  ['', {}, [[], 1], 'OPTION'],
  ['', {}, ['a', 1, parse], 'OPTION'],
  ['', {}, ['a', 1, { global: true }], 'OPTION'],
  ['a: [\n', {}, ['b', 1], 'PARSE'],
  ['- a\n', {}, ['b', 1], 'PARSE'],
  ['a: 1\n', {}, ['a', 'SECRET', parse], 'INVALID'],
  ['a: x\n', {}, ['a', '__ENV(ABSENT)__', parse], 'ENV'],
  ['a: 1\n', { strict: true, defaults: { port: 1 } }, ['prot', 2], 'INVALID'],
  ['a: 1\n', { extends: true }, ['extends', './absent'], 'NOT_FOUND'],
])('%j with %j refuses set%j as %s', async (before, options, args, code) => {
  const { shop, textOf, dir } = shopWith(before, options);
  const error = await shop.set(...args).catch((each) => each);
  expect([error.code, textOf(), fs.readdirSync(dir)]).toEqual([code, before, ['shop.yaml']]);
  expect(inspect(error)).not.toContain('SECRET');
});

test.each([
  {},
  { interpolate: true },
  { interpolate: true, macros: false },
  { markers: true, substitute: { own: () => 'x' } },
])('a string stays that string with %j', async (options) => {
  const { shop } = shopWith('a: 1\n', options);
  const parts = [
    '__',
    '_',
    'HOME',
    '__file(',
    '__literal(',
    '__own__',
    '__unset__',
    ')__',
    ')',
    '${',
    '$',
    'a',
    '}',
    ',',
  ];
  const text = fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 6 }).map((each) => each.join(''));
  const property = fc.asyncProperty(fc.array(text, { minLength: 10 }), async (texts) => {
    await shop.set('b', { texts });
    expect(shop.get('b.texts')).toEqual(texts);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 40 });
});

test('unset removes a key or one of equal items, and leaves a file that lacks the key untouched', async () => {
  const { shop, textOf, at } = shopWith('maxIdle: 1\na:\n  - x # one\n  - x # two\n', { defaults: { b: 1 } });
  expect([(await shop.unset('max-idle', parse)).changed, (await shop.unset('a.0')).changed]).toEqual([
    ['maxIdle'],
    ['a'],
  ]);
  const { ino } = fs.statSync(at('shop.yaml'));
  for (const key of ['b', 'a.1', 'a.length', 'c.d']) expect((await shop.unset(key)).changed).toEqual([]);
  expect([textOf(), fs.statSync(at('shop.yaml')).ino]).toEqual(['a:\n  - x # two\n', ino]);
});

test('edit sees the file as it is written, and its result is awaited and ignored', async () => {
  const options = { keyCase: 'camel', filter: (data) => ({ ...data, extra: 1 }), opaque: ['plugins'], extends: true };
  const { shop, textOf } = shopWith('extends: ./b.json\nold_name: __HOME__\nplugins: [a]\n', options, {
    'b.json': '{"b":1}',
  });
  const { changed } = await shop.edit(async (data) => {
    expect(data).toEqual({ extends: './b.json', old_name: '__HOME__', plugins: ['a'] });
    await 0;
    Object.assign(data, { new_name: data.old_name, old_name: undefined });
    return { ignored: true };
  });
  expect([changed, textOf()]).toEqual([
    ['newName', 'oldName'],
    'extends: ./b.json\nplugins: [a]\nnew_name: __HOME__\n',
  ]);
});

test('hidden has the keys that a higher layer overrides', async () => {
  const options = { envOverrides: true, env: { SHOP_DB__HOST: 'x' }, flags: 'pin=1', arrays: 'append' };
  const { shop } = shopWith('', options, { 'shop_local.yaml': 'db: {port: 1}\nlist: [a]\nlog: null' });
  const edited = await shop.edit((data) =>
    Object.assign(data, { db: { host: 'a', port: 2, user: 'a' }, pin: 2, list: ['b'], log: { level: 1 } }),
  );
  expect(edited).toMatchObject({
    changed: ['db', 'list', 'log', 'pin'],
    hidden: ['db.host', 'db.port', 'log.level', 'pin'],
  });
  expect(await shop.set('pin', 2)).toMatchObject({ changed: [], hidden: ['pin'] });
});

test('a config is filled or mended key by key, while the finder keeps its last good one', async () => {
  const schema = z.object({ db: z.object({ host: z.string(), port: z.int() }) });
  const { shop, write } = shopWith('db: {host: a, port: 1}\n', { schema, required: true });
  const good = shop.load();
  await expect(shop.unset('db.host')).rejects.toMatchObject({ code: 'INVALID' });
  write('shop.yaml', '# start\n');
  await expect(shop.set('db.port', 'many')).rejects.toMatchObject({ code: 'INVALID' });
  await expect(shop.set('db', { port: 2 })).rejects.toMatchObject({ code: 'INVALID' });
  await shop.edit((data) => Object.assign(data, { db: { port: 2 } }));
  expect(shop.load()).toBe(good);
  await shop.set('db.host', 'b');
  expect(shop.load()).toEqual({ db: { host: 'b', port: 2 } });
});

test('it works for a config that has to wait, and while a provider is down', async () => {
  const store = { name: 'store', load: async () => (isUp ? { c: 1 } : Promise.reject(new Error('down'))) };
  let isUp = false;
  const schema = z.looseObject({ a: z.int().refine(async (a) => a < 9) });
  const { shop } = shopWith(
    'a: 1\n',
    { sources: [store], schema },
    { 'shop_local.mjs': 'export default { b: await 1 }' },
  );
  await shop.set('a', '2', parse);
  await expect(shop.set('a', 9)).rejects.toMatchObject({ code: 'INVALID' });
  isUp = true;
  await shop.set('d', 1);
  expect(shop.load()).toEqual({ a: 2, b: 1, c: 1, d: 1 });
});

test('a watch is told of an edit once', async () => {
  const { shop } = shopWith('a: 1\n');
  const changes = [];
  const watcher = shop.watch(({ changed }) => changes.push(changed), { debounce: 0 });
  onTestFinished(() => watcher.close());
  await shop.set('a', 2);
  await until(() => expect(changes).toEqual([['a']]));
  await shop.unset('a');
  await until(() => expect(changes).toEqual([['a'], ['a']]));
});

test.runIf(onPosix).each([
  ['port', 80, {}, false],
  ['db.password', 'x', {}, true],
  ['url', 'postgres://a:b@c/d', {}, true],
  ['sk', 'x', { secrets: ['sk'], schema: z.object({ user: z.string() }) }, true],
])('a new file with %s: %j and %j is private: %s', async (key, value, options, isPrivate) => {
  const { shop, at, write } = shopWith(undefined, options);
  write('usual', '');
  const { file } = await shop.set(key, value);
  expect(fs.statSync(file).mode).toBe(isPrivate ? 0o100600 : fs.statSync(at('usual')).mode);
});

test.each([
  [{ envOverrides: true, env: { SHOP_KEEP: '5' } }, {}],
  [{ flags: 'keep=5' }, {}],
  [{ overrides: { keep: 5 } }, {}],
  [{}, { 'shop_local.yaml': 'keep: 5' }],
])('a value that the schema refuses is not stored, though %j %j overrides it', async (options, others) => {
  const schema = z.object({ keep: z.int().min(1), token: z.string() });
  const token = { flags: [options.flags ?? [], 'token=x'].flat() };
  const { shop, textOf, at } = shopWith('keep: 1\n', { schema, ...options, ...token }, others);
  await expect(shop.set('keep', 0)).rejects.toMatchObject({ code: 'INVALID', key: 'keep', file: at('shop.yaml') });
  expect(textOf()).toBe('keep: 1\n');
  expect(await shop.set('keep', 2)).toMatchObject({ changed: ['keep'], hidden: ['keep'] });
});

test("an item of a list that is the schema's default cannot be set, and the error says what to do", async () => {
  const { shop } = shopWith('', { schema: z.object({ tags: z.array(z.string()).default([]) }) });
  const refusal = { code: 'WRITE', message: expect.stringContaining('set the whole list here') };
  await expect(shop.set('tags.0', 'a', parse)).rejects.toMatchObject(refusal);
});
