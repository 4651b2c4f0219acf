import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { ConfigFinder } from 'confind';
import { expect, test } from 'vitest';
import { failure, jail, load, saying } from './jail.js';

test('load gives one frozen object until a reload', () => {
  const { finder, write, at } = jail({ 'shop.yaml': 'db: {hosts: [a]}' });
  const shop = finder();
  expect(shop.found()).toEqual([]);
  const config = shop.load();
  expect([config, config.db, config.db.hosts].every(Object.isFrozen)).toBe(true);

  write('shop_local.json', '{"db":{"port":2}}');
  expect(shop.find()).toEqual([at('shop.yaml'), at('shop_local.json')]);
  expect(shop.load()).toBe(config);
  expect(shop.found()).toEqual([at('shop.yaml')]);
  expect(shop.reload()).toEqual({ db: { hosts: ['a'], port: 2 } });
  expect(shop.found()).toEqual(shop.find());
});

test('find parses nothing', () => {
  const { finder, at } = jail({ 'shop.yaml': 'a: [' });
  expect(finder().find()).toEqual([at('shop.yaml')]);
});

test('a failed reload throws each time, and keeps the last good state', () => {
  const { finder, write, at } = jail({ 'shop.yaml': 'a: 1' });
  const shop = finder();
  const good = shop.load();
  write('shop_local.yaml', 'a: [');
  expect(failure(() => shop.reload())).toMatchObject({ code: 'PARSE', file: at('shop_local.yaml') });
  expect(failure(() => shop.reload()).code).toBe('PARSE');
  expect(shop.load()).toBe(good);
  expect(shop.found()).toEqual([at('shop.yaml')]);
  fs.rmSync(at('shop_local.yaml'));
  expect(shop.reload()).toBe(good);
});

test('get reads dotted keys and lists of parts', () => {
  const shop = jail({ 'shop.json': '{"db":{"hosts":["a"],"none":null},"by":{"eu.example.org":0}}' }).finder();
  expect(shop.get()).toBe(shop.load());
  expect(shop.get('db.hosts.0')).toBe('a');
  expect(shop.get(['by', 'eu.example.org'], 5)).toBe(0);
  expect(shop.get('db.none', 5)).toBe(null);
  expect(shop.get('db.nope', undefined)).toBe(undefined);
  for (const key of ['db.nope', 'db.hosts.length', 'db.toString', 'db.hosts.0.0', '__proto__']) {
    expect(failure(() => shop.get(key))).toMatchObject({ code: 'MISSING_KEY', key });
  }
});

test('clone is mutable, and its aliases share nothing', () => {
  const shop = jail({ 'shop.yaml': 'a: &x {n: 1}\nb: *x' }).finder();
  const copy = shop.clone();
  copy.a.n = 2;
  expect([copy.b.n, shop.get('a.n')]).toEqual([1, 1]);
});

test('open takes a file or options, and is undefined when no file is found', () => {
  const { at, dir } = jail({ 'shop.yaml': 'a: 1' });
  expect(ConfigFinder.open(at('shop.yaml'))).toEqual({ a: 1 });
  expect(ConfigFinder.open(pathToFileURL(at('shop.yaml')))).toEqual({ a: 1 });
  expect(ConfigFinder.open({ name: 'other', path: dir, defaults: { a: 0 } })).toBe(undefined);
  expect(failure(() => ConfigFinder.open({ name: 'other', path: dir, required: true })).code).toBe('NOT_FOUND');
});

test("the caller's objects are neither frozen nor changed, and instances pass through", () => {
  const defaults = { db: { port: 1 }, since: new Date(0), hook() {} };
  const overrides = { db: { host: 'x', port: undefined } };
  const config = load({ 'shop.yaml': 'db: {host: h, user: u}' }, { defaults, overrides });
  expect(config.db).toEqual({ port: 1, host: 'x', user: 'u' });
  expect(config.since).toBe(defaults.since);
  expect(config.hook).toBe(defaults.hook);
  expect([defaults, defaults.db, defaults.since, overrides.db].some(Object.isFrozen)).toBe(false);
  expect(defaults.db).toEqual({ port: 1 });
});

test('filter and finalize may change their copy or replace it', () => {
  const { finder, at } = jail({ 'shop.yaml': 'a: {n: 1}', 'shop_local.yaml': 'b: 2' });
  const filter = (data, file) => (data.a ? void data.a.n++ : { from: file });
  const config = finder({ filter, finalize: (all) => ({ ...all, done: [1] }) }).load();
  expect(config).toEqual({ a: { n: 2 }, from: at('shop_local.yaml'), done: [1] });
  expect(Object.isFrozen(config.done)).toBe(true);
});

test("a failure of the caller's function is a ConfigError with its cause", () => {
  const cause = new Error('boom');
  const fail = () => {
    throw cause;
  };
  const files = { 'shop.yaml': 'a: 1' };
  expect(failure(() => load(files, { filter: fail }))).toMatchObject({ code: 'PARSE', cause });
  expect(failure(() => load(files, { finalize: fail }))).toMatchObject({ code: 'INVALID', cause });
  expect(failure(() => load(files, { finalize: async () => fail() })).message).toContain('promise');
  expect(failure(() => load(files, { filter: () => 5 })).message).toContain('the filter returned a number');
});

test('a finder that is asked for its config while loading is a cycle', () => {
  const shop = jail().finder({ finalize: () => shop.load() });
  expect(failure(() => shop.load()).code).toBe('CYCLE');
});

test.each([
  [{ no_local: true }, 'did you mean noLocal?'],
  [{ default: {} }, 'did you mean defaults?'],
  [{ toString: 1 }, 'unknown option toString'],
  [{ driver: { conf: { '-LowerCaseNames': true } } }, 'did you mean lowerCaseNames?'],
  [{ noLocal: 'yes' }, 'noLocal must be true or false'],
  [{ arrays: 'concat' }, "'replace' or 'append'"],
  [{ extensions: ['hcl'] }, 'unknown extension hcl'],
  [{ encoding: 'klingon' }, 'the label of an encoding'],
  [{ path: new URL('https://example.org/') }, 'file: URL'],
  [{ name: undefined }, 'nothing to look for'],
  [{ name: undefined, path: '.', rc: true }, 'rc needs a name'],
  [{ name: undefined, path: '.', envOverrides: true }, 'a prefix of its own'],
])('the constructor refuses %o', (options, text) => {
  expect(failure(() => jail().finder(options))).toMatchObject({ code: 'OPTION', message: saying(text) });
});

test('reading strict JSON loads no dependency and no optional module', () => {
  const { run } = jail({ 'shop.json': '{"a":1}' });
  const loaded = run(`new confind.ConfigFinder({ name: 'shop' }).load();
    console.log(Object.keys(require.cache).map((file) => path.basename(file)).sort().join())`);
  expect(loaded).toBe('core.js,index.js');
});

test('name is the normalized name', () => {
  expect(jail().finder({ name: 'My::App' }).name).toBe('my_app');
});

test('dates, URLs and regular expressions that are made anew do not make a new config', () => {
  let pattern = 'a';
  const finalize = () => ({ since: new Date(0), url: new URL('https://example.org'), match: new RegExp(pattern) });
  const shop = jail().finder({ finalize });
  const config = shop.load();
  expect(shop.reload()).toBe(config);
  pattern = 'b';
  expect(shop.reload().match).toEqual(/b/);
});

test('a key that is no string or list, and a finalize that gives no mapping, are refused', () => {
  expect(failure(() => jail().finder().get(5)).code).toBe('OPTION');
  expect(failure(() => load({}, { finalize: () => [] })).message).toContain('plain object');
});
