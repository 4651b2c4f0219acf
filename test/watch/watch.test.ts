import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { storeFile } from 'confind';
import { expect, onTestFinished, test } from 'vitest';
import { failure, jail, until } from '../jail.js';

/** The poll is out of reach unless a test asks for it, so that file events must do the work. */
function watching(files, options, watchOptions) {
  const tools = jail(files);
  const shop = tools.finder(options);
  const changes = [];
  const errors = [];
  const onError = (error) => errors.push(error);
  const { close } = shop.watch((change) => changes.push(change), { onError, interval: 1e6, ...watchOptions });
  onTestFinished(close);
  const arrives = (config) => until(() => expect(changes.at(-1)?.config).toEqual(config));
  return { ...tools, shop, changes, errors, arrives, close };
}

test('a rename-over save reports the changed keys, and the finder has the result', async () => {
  const { write, at, changes, arrives, shop } = watching({ 'shop.yml': 'z: 1\ndb: {a: 1, b: [1], c: 1}' });
  const previous = shop.load();
  for (const text of ['db: {c: 1, a: 1, b: [1]}\nz: 1 # reordered', 'db: {a: 2, b: [1, 2], c: 1}\nm: {k: 1}']) {
    write('tmp', text);
    fs.renameSync(at('tmp'), at('shop.yml'));
    await pause(200);
  }
  await arrives({ db: { a: 2, b: [1, 2], c: 1 }, m: { k: 1 } });
  expect(changes).toEqual([{ config: shop.load(), previous, changed: ['db.a', 'db.b', 'm', 'z'] }]);
});

test.each([
  ['vanishes', (file) => fs.rmSync(file)],
  ['is empty', (file) => fs.truncateSync(file)],
  ['is half written', (file) => fs.writeFileSync(file, 'n: [')],
])('a file that %s for a moment gives one change', async (_, begin) => {
  const { write, at, changes, errors, arrives } = watching({ 'shop.yml': 'n: 1', 'shop_local.yml': 'l: 1' });
  begin(at('shop.yml'));
  await pause(200);
  write('shop.yml', 'n: 2');
  await arrives({ n: 2, l: 1 });
  expect([changes.length, errors]).toEqual([1, []]);
});

test('a directory is created later, and a local file comes and goes', async () => {
  const { write, at, arrives } = watching({}, { path: 'etc/shop.d' });
  await pause(100);
  write('etc/shop.d/shop.yml', 'n: 1');
  await arrives({ n: 1 });
  write('etc/shop.d/shop_local.json', '{"n":2}');
  await arrives({ n: 2 });
  fs.rmSync(at('etc/shop.d/shop_local.json'));
  await arrives({ n: 1 });
});

test('includes, secret files and the targets of links are followed', async () => {
  const files = {
    'shop.yml': { link: 'r/x' },
    'r/x': 'i: {include: i/i.yml}\ns: __file(s/s)__',
    'i/i.yml': 'n: 1',
    's/s': 'a',
  };
  const { write, arrives } = watching(files, { directives: true });
  await pause(100);
  write('i/i.yml', 'n: 2');
  await arrives({ i: { n: 2 }, s: 'a' });
  write('s/s', 'b');
  await arrives({ i: { n: 2 }, s: 'b' });
  write('r/x', 'x: 1');
  await arrives({ x: 1 });
});

test('a Kubernetes swap changes both files at once', async () => {
  const links = {
    '..data': { link: '..1' },
    'shop.yml': { link: '..data/shop.yml' },
    'shop_local.yml': { link: '..data/shop_local.yml' },
  };
  const { write, at, arrives, changes, errors } = watching({
    '..1/shop.yml': 'a: 1',
    '..1/shop_local.yml': 'b: 1',
    ...links,
  });
  for (const n of [2, 3, 4]) {
    write(`..${n}/shop.yml`, `a: ${n}`);
    write(`..${n}/shop_local.yml`, `b: ${n}`);
    write('..data_tmp', { link: `..${n}` });
    fs.renameSync(at('..data_tmp'), at('..data'));
    fs.rmSync(at(`..${n - 1}`), { recursive: true });
    await arrives({ a: n, b: n });
  }
  expect([changes.length, errors]).toEqual([3, []]);
});

test.each([
  ['PARSE', (file) => fs.writeFileSync(file, 'n: [')],
  ['NOT_FOUND', (file) => fs.rmSync(file)],
])('%s is reported once, the last good config stays, and watching goes on', async (code, spoil) => {
  const { write, at, arrives, errors, shop, changes } = watching({ 'shop.yml': 'n: 1' }, {}, { interval: 50 });
  spoil(at('shop.yml'));
  await until(() => expect(errors).toHaveLength(1));
  write('shop.yml~', 'a backup');
  await pause(800);
  expect([errors.map((error) => error.code), shop.load()]).toEqual([[code], { n: 1 }]);
  write('shop.yml', 'n: 2');
  await arrives({ n: 2 });
  expect(changes[0].previous).toEqual({ n: 1 });
});

test('the poll sees what raises no event', async () => {
  const env = { SHOP_N: '1' };
  const { arrives } = watching({}, { env, envOverrides: true, path: 'none' }, { interval: 100 });
  await pause(50);
  env.SHOP_N = '2';
  await arrives({ n: 2 });
});

test('a script is not run again while nothing changes', async () => {
  const { at } = watching(
    { 'shop.cjs': 'require("fs").appendFileSync(__dirname + "/runs", "x"); exports.a = 1' },
    {},
    { interval: 10 },
  );
  await pause(200);
  expect(fs.readFileSync(at('runs'), 'utf8')).toBe('x');
});

test('a listener that throws or rejects does not end the watch', async () => {
  const { finder, write } = jail({ 'shop.yml': 'n: 1' });
  const errors = [];
  const listener = ({ config }) => {
    if (config.n === 2) throw new Error('thrown');
    return Promise.reject(new Error('rejected'));
  };
  onTestFinished(finder().watch(listener, { onError: (error) => errors.push(error.message) }).close);
  write('shop.yml', 'n: 2');
  await until(() => expect(errors).toEqual(['thrown']));
  write('shop.yml', 'n: 3');
  await until(() => expect(errors).toEqual(['thrown', 'rejected']));
});

test.each([
  ['closed at once', 'finder.watch(() => {}).close()', ''],
  ['closed by its listener', 'const w = finder.watch(() => w.close()); fs.writeFileSync("shop.yml", "n: 2")', ''],
  ['not persistent', 'finder.watch(() => {}, { persistent: false })', ''],
  [
    'warning by default',
    'process.on("warning", finder.watch(() => {}).close); fs.writeFileSync("shop.yml", "[")',
    'shop.yml:1',
  ],
])('the process ends when the watch is %s', (_, code, warning) => {
  const { node, preamble } = jail({ 'shop.yml': 'n: 1' });
  const { status, stderr } = node(
    ['-e', `${preamble} const finder = new confind.ConfigFinder({ name: 'shop' }); ${code}`],
    { timeout: 10_000 },
  );
  expect([status, stderr]).toEqual([0, warning && expect.stringContaining(warning)]);
});

test('bad arguments and a bad first load throw', () => {
  const shop = jail({ 'shop.yml': '[' }).finder();
  const calls = [[undefined], [() => {}, { interval: 0 }], [() => {}]];
  expect(calls.map((args) => failure(() => shop.watch(...args)).code)).toEqual(['OPTION', 'OPTION', 'PARSE']);
});

test('under 1,000 atomic replacements by another process, every result is whole and the last arrives', async () => {
  const version = (n) => ({ first: n, filler: 'x'.repeat((n % 7) * 3000), last: n });
  const { dir, shop, changes, errors, arrives } = watching(
    { 'shop.json': JSON.stringify(version(0)) },
    {},
    { debounce: 0 },
  );
  const writer = `for (let n = 1; n <= 1000; n++) {
    fs.writeFileSync('tmp', JSON.stringify((${version})(n)));
    fs.renameSync('tmp', 'shop.json');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, n % 3);
  }`;
  const child = spawn(process.execPath, ['-e', writer], { cwd: dir });
  const exited = once(child, 'exit');
  const reloads = [];
  while (child.exitCode === null) reloads.push(await pause(1).then(() => shop.reload()));
  expect(await exited).toEqual([0, null]);
  await arrives(version(1000));

  for (const results of [reloads, changes.map(({ config }) => config)]) {
    const numbers = results.map(({ first }) => first);
    expect(results).toEqual(numbers.map(version));
    expect(numbers).toEqual(numbers.toSorted((a, b) => a - b));
  }
  expect([new Set(reloads).size > 10, shop.reload().last, errors]).toEqual([true, 1000, []]);
});

const pair = { 'shop.yml': 'a: 1', 'shop_local.yml': 'b: 1' };

test.each([
  ['NOT_FOUND', 'shop.yml', (file) => fs.rmSync(file)],
  ['PARSE', 'shop_local.yml', (file) => fs.truncateSync(file)],
])('%s for %s, though the other file remains', async (code, name, spoil) => {
  const { at, errors, changes, shop } = watching(pair);
  spoil(at(name));
  await until(() => expect(errors).toMatchObject([{ code }]));
  expect([changes, shop.load()]).toEqual([[], { a: 1, b: 1 }]);
});

test.each([
  ['a broken file', (file) => fs.writeFileSync(file, 'b: ['), ({ errors }) => errors.length === 1],
  ['a deleted local file', (file) => fs.rmSync(file), ({ shop }) => !('b' in shop.load())],
])('a file that keeps changing does not hold back the news of %s', async (_, spoil, isKnown) => {
  const watched = watching({ ...pair, 'shop.json': '{}' });
  let n = 0;
  const busy = setInterval(() => storeFile(watched.at('shop.json'), { n: n++ }), 100);
  onTestFinished(() => clearInterval(busy));
  spoil(watched.at('shop_local.yml'));
  await until(() => expect(isKnown(watched)).toBe(true));
  await pause(1000);
  expect(isKnown(watched)).toBe(true);
});

test('listeners hear of what reload() installs', async () => {
  const { at, shop, arrives, errors } = watching(pair);
  fs.rmSync(at('shop.yml'));
  shop.reload();
  await arrives({ b: 1 });
  await pause(700);
  expect(errors).toEqual([]);
});

test('a mistake that was mended is reported again when it is made again', async () => {
  const { write, errors, changes } = watching(pair);
  for (const count of [1, 2]) {
    write('shop.yml', 'a: [');
    await until(() => expect(errors).toHaveLength(count));
    write('shop.yml', 'a: 1');
    await pause(300);
  }
  expect(changes).toEqual([]);
});
