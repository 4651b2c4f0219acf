import fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { failure, jail, onPosix, until } from '../jail.js';

// These tests mostly wait.
vi.setConfig({ maxConcurrency: 25 });

const TOOL = { rc: { only: true }, places: ['parents'], extends: true };
const START = 'repo/src/deep/file.js';
const REPOSITORY = { 'repo/.git': '', [START]: '' };
/** Long enough for a file event, a look and the debounce. */
const QUIET_MS = 200;

/**
 * A watcher of a repository whose config for `START` has been loaded. The poll is out of reach unless a test asks for
 * it, so that file events must do the work.
 */
async function watching(context, files, options = {}, watchOptions = {}) {
  const tools = jail({ ...REPOSITORY, ...files }, context);
  const shop = tools.finder({ ...TOOL, ...options });
  const load = (name = START) => shop.at(tools.at(name)).load();
  const first = load();
  const calls = [];
  const { close } = shop.watchFiles((change) => calls.push(change), { interval: 1e6, ...watchOptions });
  context.onTestFinished(close);
  await pause(QUIET_MS);

  /** Makes the changes at once. Null removes, and a link replaces what was there. */
  function change(changes) {
    for (const [name, content] of Object.entries(changes)) {
      if (typeof content !== 'string') fs.rmSync(tools.at(name), { recursive: true, force: true });
      if (content !== null) tools.write(name, content);
    }
  }
  /** Since it was last asked, there has been one call with these files, or no call if there are none. */
  async function told(...names) {
    if (names.length > 0) await until(() => expect(calls).not.toEqual([]));
    await pause(QUIET_MS);
    expect(calls.splice(0)).toEqual(names.length > 0 ? [{ files: names.map(tools.at) }] : []);
  }
  return { ...tools, shop, load, first, close, change, told };
}

const ROOT = { 'repo/.shoprc': 'n: 1' };

describe.concurrent('one call names a file that is changed, goes and comes, and at() is then fresh', () => {
  const yaml = (n) => `n: ${n}`;
  const esm = (n) => `export default { n: ${n} }`;
  const cjs = (n) => `exports.n = ${n}`;
  const extending = (name) => ({ 'repo/.shoprc': `extends: ${name}` });

  /** The last item is the config without the file, or the code of the error. */
  test.for<[string, string, (n: number) => string, object, unknown, object?]>([
    ['an rc file', 'repo/.shoprc.yaml', yaml, {}, {}],
    ['a nearer rc file', 'repo/src/.shoprc', yaml, { 'repo/.shoprc': 'n: 0' }, { n: 0 }],
    ['a script', 'repo/shop.config.mjs', esm, {}, {}],
    ['a file in .config', 'repo/.config/shoprc.yaml', yaml, {}, {}],
    ['a package.json', 'repo/src/package.json', (n) => `{"shop":{"n":${n}}}`, {}, {}],
    ['a preset', 'presets/a.yaml', yaml, extending('../presets/a.yaml'), 'NOT_FOUND'],
    ['a preset script', 'repo/a.cjs', cjs, extending('./a.cjs'), 'NOT_FOUND'],
    [
      'a preset in a package',
      'repo/node_modules/kit/main.js',
      cjs,
      { ...extending('kit'), 'repo/node_modules/kit/package.json': '{"main":"main.js"}' },
      'NOT_FOUND',
    ],
    ['an import', 'repo/lib/a.mjs', esm, { 'repo/.shoprc.mjs': 'export { default } from "./lib/a.mjs"' }, 'PARSE'],
    ['a required file', 'repo/a.cjs', cjs, { 'repo/.shoprc.cjs': 'module.exports = require("./a.cjs")' }, 'PARSE'],
    ['an $import', 'repo/lib/a.yaml', yaml, { 'repo/.shoprc': '$import: lib/a.yaml' }, 'NOT_FOUND'],
    ['a main file', 'repo/shop.yaml', yaml, {}, {}, { rc: false }],
    [
      "a profile's file",
      'repo/shop_test.yaml',
      yaml,
      { 'repo/shop.yaml': 'n: 0' },
      { n: 0 },
      { rc: false, profile: 'test' },
    ],
    [
      'a .env file',
      'repo/.env',
      (n) => `SHOP_N=${n}`,
      { 'repo/.shoprc': 'n: 0' },
      { n: 0 },
      { dotenv: true, envOverrides: true },
    ],
    ['an rc file at stopAt', '.shoprc', yaml, {}, {}, { rc: { only: true, stopAt: '.' } }],
  ])('%s', async ([, file, text, others, without, options], context) => {
    const { first, change, told, load } = await watching(context, { ...others, [file]: text(1) }, options);
    expect(first).toEqual({ n: 1 });
    for (const n of [2, null, 3]) {
      change({ [file]: n && text(n) });
      await told(file);
      if (n === null && typeof without === 'string') expect(failure(load).code).toBe(without);
      else expect(load()).toEqual(n === null ? without : { n });
    }
  });
});

describe.concurrent('what comes for the first time', () => {
  const NEAR = { 'repo/src/package.json': '{}' };
  const PLAIN = { places: [] };

  test.for<[string, object, object, string[], object, object?]>([
    ['a nearer rc file', ROOT, { 'repo/src/deep/.shoprc': 'n: 2' }, ['repo/src/deep/.shoprc'], { n: 2 }],
    ['a .config', ROOT, { 'repo/src/.config/shoprc': 'n: 2' }, ['repo/src/.config/shoprc'], { n: 2 }],
    [
      'a file in .config',
      { ...ROOT, 'repo/src/.config/other': '' },
      { 'repo/src/.config/shoprc': 'n: 2' },
      ['repo/src/.config/shoprc'],
      { n: 2 },
    ],
    [
      'a key in package.json',
      { ...ROOT, ...NEAR },
      { 'repo/src/package.json': '{"shop":{"n":2}}' },
      ['repo/src/package.json'],
      { n: 2 },
    ],
    ['a .git, which ends the climb', ROOT, { 'repo/src/.git': '' }, ['repo/src/.git'], {}],
    [
      'a package.json, which ends the climb',
      { ...ROOT, 'repo/package.json': '{}' },
      NEAR,
      Object.keys(NEAR),
      {},
      PLAIN,
    ],
    [
      'a local file',
      { 'repo/shop.yaml': 'n: 1' },
      { 'repo/shop_local.yaml': 'n: 2' },
      ['repo/shop_local.yaml'],
      { n: 2 },
      { rc: false },
    ],
    ['a .env file', ROOT, { 'repo/.env': 'SHOP_N=2' }, ['repo/.env'], { n: 2 }, { dotenv: true, envOverrides: true }],
    [
      'two files at once',
      ROOT,
      { 'repo/src/.shoprc': 'extends: ../.shoprc', 'repo/.shoprc': 'n: 2' },
      ['repo/.shoprc', 'repo/src/.shoprc'],
      { n: 2 },
    ],
  ])('%s', async ([, files, changes, names, config, options], context) => {
    const { first, change, told, load } = await watching(context, files, options);
    expect(first).toEqual({ n: 1 });
    change(changes);
    await told(...names);
    expect(load()).toEqual(config);
  });

  test('a directory with a config, for a path that did not exist', async (context) => {
    const { change, told, load } = await watching(context, ROOT);
    expect(load('repo/new/deep/a.js')).toEqual({ n: 1 });
    change({ 'repo/new/deep/.shoprc': 'n: 2' });
    await told('repo/new/deep/.shoprc');
    expect(load('repo/new/deep/a.js')).toEqual({ n: 2 });
  });

  test('a directory in which the search now ends, for a path that did not exist', async (context) => {
    const { change, told, load } = await watching(
      context,
      { 'repo/src/deep/shop.yaml': 'n: 1' },
      { rc: false, places: [] },
    );
    expect(load('repo/src/deep/new/a.js')).toEqual({ n: 1 });
    change({ 'repo/src/deep/config/b.js': '', 'repo/src/deep/.config/b.js': '' });
    await told();
    for (const exists of [true, false, true]) {
      change(exists ? { 'repo/src/deep/new/b.js': '' } : { 'repo/src/deep/new': null });
      await told('repo/src/deep/new');
      expect(load('repo/src/deep/new/a.js')).toEqual(exists ? {} : { n: 1 });
    }
  });

  test("a file in the user's directory", async (context) => {
    // A search from the home itself would fail.
    const home = jail({ 'package.json': '{', '.config/shop/x': '' }, context);
    const { load } = await watching(context, ROOT, { places: ['user', 'parents'], env: { HOME: home.dir } });
    home.write('.config/shop/config.yaml', 'm: 2');
    await until(() => expect(load()).toEqual({ n: 1, m: 2 }));
  });

  test('a preset that was not installed', async (context) => {
    const { change, told, load } = await watching(context, ROOT);
    change({ 'repo/.shoprc': 'extends: kit' });
    await told('repo/.shoprc');
    expect(failure(load).code).toBe('NOT_FOUND');
    change({ 'repo/node_modules/kit/package.json': '{}', 'repo/node_modules/kit/index.js': 'exports.n = 2' });
    await until(() => expect(load()).toEqual({ n: 2 }));
  });
});

describe.concurrent('watchFiles', () => {
  test('follows a finder that is made after the call', async (context) => {
    const { change, told, load } = await watching(context, { ...ROOT, 'repo/other/.shoprc': 'n: 5' });
    change({ 'repo/other/.shoprc': 'n: 6' });
    await told();
    expect(load('repo/other')).toEqual({ n: 6 });
    change({ 'repo/other/.shoprc': 'n: 7' });
    await told('repo/other/.shoprc');
    expect(load('repo/other')).toEqual({ n: 7 });
  });

  test('goes on following a finder that is not made again', async (context) => {
    const { change, told } = await watching(context, ROOT);
    for (const text of ['n: 2', null, 'n: 3']) {
      change({ 'repo/.shoprc': text });
      await told('repo/.shoprc');
    }
  });

  test('tells of a save by renaming once, and of none that leaves the bytes', async (context) => {
    const { write, at, told, load } = await watching(context, ROOT);
    for (const [n, ...names] of [[2, 'repo/.shoprc'], [2], [3, 'repo/.shoprc']]) {
      write('repo/.shoprc.tmp', `n: ${n}`);
      fs.renameSync(at('repo/.shoprc.tmp'), at('repo/.shoprc'));
      await told(...names);
      expect(load()).toEqual({ n });
    }
  });

  test.runIf(onPosix)('follows a link that is swapped', async (context) => {
    const files = { 'a/rc': 'n: 1', 'b/rc': 'n: 2', 'repo/.shoprc': { link: '../a/rc' } };
    const { change, told, load } = await watching(context, files);
    change({ 'repo/.shoprc': { link: '../b/rc' } });
    await told('repo/.shoprc');
    expect(load()).toEqual({ n: 2 });
    change({ 'b/rc': 'n: 3' });
    await told('repo/.shoprc');
    expect(load()).toEqual({ n: 3 });
  });

  test('names the config of a directory that is removed', async (context) => {
    const { change, told, load } = await watching(context, { ...ROOT, 'repo/src/.shoprc': 'n: 2' });
    change({ 'repo/src': null });
    await told('repo/src/.shoprc');
    expect(load()).toEqual({ n: 1 });
  });

  test.for<[string, object]>([
    ['data', ROOT],
    ['a script', { 'repo/.shoprc.ts': 'export { default } from "./lib/a"', 'repo/lib/a.ts': 'export default {}' }],
    ['a preset', { 'repo/.shoprc': 'extends: ./lib/a.yaml', 'repo/lib/a.yaml': 'n: 1' }],
  ])('calls nobody for other files beside %s', async ([, files], context) => {
    const { change, told, load, first } = await watching(context, { ...files, 'repo/src/package.json': '{}' });
    const others = ['repo/a.txt', 'repo/shop.js', 'repo/.shoprc.swp', 'repo/lib/b.ts', 'repo/src/new/b.js', START];
    for (const content of ['x', null]) {
      change(Object.fromEntries(others.map((name) => [name, content])));
      await told();
    }
    change({ 'repo/src/package.json': '{"version":"2.0.0"}' });
    await told();
    change({ 'repo/src/deep': null });
    await told();
    expect(load()).toBe(first);
  });

  test('leaves a broken file to the next load, and calls again when it is mended', async (context) => {
    const errors = [];
    const { change, told, load, at } = await watching(context, ROOT, {}, { onError: (error) => errors.push(error) });
    for (const [file, text] of [
      ['repo/.shoprc', 'n: 2'],
      ['repo/src/package.json', '{"shop":{"n":2}}'],
    ]) {
      change({ [file]: '{"shop": [' });
      await told(file);
      expect(failure(load)).toMatchObject({ code: 'PARSE', file: at(file) });
      change({ [file]: text });
      await told(file);
      expect(load()).toEqual({ n: 2 });
    }
    expect(errors).toEqual([]);
  });

  test('calls when a load has seen the middle of a save that changed nothing', async (context) => {
    const { shop, change, told, load } = await watching(context, ROOT);
    shop.load();
    for (const meanwhile of ['', null]) {
      shop.reload();
      change({ 'repo/.shoprc': meanwhile });
      expect(load()).toEqual({});
      change(ROOT);
      await told('repo/.shoprc');
      expect(load()).toEqual({ n: 1 });
    }
  });

  test('calls when a file that was edited before becomes part of a config', async (context) => {
    const { change, told, load } = await watching(context, {
      ...ROOT,
      'repo/src/package.json': '{"n":1}',
      'repo/other/.shoprc.cjs': 'exports.n = require("../src/package.json").n',
    });
    change({ 'repo/src/package.json': '{"n":2}' });
    await told();
    load('repo/other');
    await told('repo/src/package.json');
    expect(load('repo/other')).toEqual({ n: 2 });
  });

  test("outlasts the parent's reload", async (context) => {
    const { shop, change, told, load } = await watching(context, { ...ROOT, 'repo/other/.shoprc': 'n: 5' });
    load('repo/other');
    shop.reload();
    await told();
    change({ 'repo/.shoprc': 'n: 2', 'repo/other/.shoprc': 'n: 6' });
    await told('repo/.shoprc', 'repo/other/.shoprc');
    expect([load(), load('repo/other')]).toEqual([{ n: 2 }, { n: 6 }]);
  });

  test('gives onError what the listener throws or rejects with, and goes on', async (context) => {
    const { shop, change, load } = await watching(context, ROOT);
    const errors = [];
    const listener = () => {
      if (load().n === 2) throw new Error('thrown');
      return Promise.reject(new Error('rejected'));
    };
    context.onTestFinished(shop.watchFiles(listener, { onError: ({ message }) => errors.push(message) }).close);
    change({ 'repo/.shoprc': 'n: 2' });
    await until(() => expect(errors).toEqual(['thrown']));
    change({ 'repo/.shoprc': 'n: 3' });
    await until(() => expect(errors).toEqual(['thrown', 'rejected']));
  });

  test('calls nobody after close', async (context) => {
    const { change, close, told } = await watching(context, ROOT, {}, { interval: 10 });
    change({ 'repo/.shoprc': 'n: 2' });
    close();
    close();
    await told();
  });

  // A write through a hard link elsewhere raises no event, like any write once the system is out of file watches.
  test('sees by the poll what raises no event', async (context) => {
    const { at, change, told, load } = await watching(context, { ...ROOT, 'far/x': '' }, {}, { interval: 50 });
    fs.linkSync(at('repo/.shoprc'), at('far/rc'));
    await told();
    change({ 'far/rc': 'n: 2' });
    await told('repo/.shoprc');
    expect(load()).toEqual({ n: 2 });
  });

  test.for([
    ['with persistent: false', 'finder.watchFiles(() => {}, { persistent: false }); setTimeout(() => {}, 100)'],
    ['after close', 'setTimeout(finder.watchFiles(() => {}).close, 100)'],
  ])('lets the process end %s', async ([, code], context) => {
    const { start, preamble } = jail(ROOT, context);
    const finder = "const finder = new confind.ConfigFinder({ name: 'shop', rc: true }); finder.at('repo').load();";
    const { child } = start(['-e', preamble + finder + code]);
    await until(() => expect(child.exitCode).toBe(0));
  });

  test('refuses bad arguments', (context) => {
    const shop = jail({}, context).finder();
    const listener = () => {};
    for (const args of [[], ['x'], [listener, { interval: 0 }], [listener, { debounse: 1 }], [listener, null]])
      expect(failure(() => shop.watchFiles(...args)).code).toBe('OPTION');
  });
});
