import fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { jail } from '../jail.js';

test('reload gives the same object until an input changes', () => {
  const env = { A: '1' };
  const files = {
    'shop.yml': 'i: {include: i.yml}\ns: __file(s)__\ne: __ENV(A)__',
    'i.yml': 'n: 1',
    s: '1',
    'shop.conf': '<<include c/*>>',
  };
  const { finder, write } = jail(files);
  const shop = finder({ directives: true, envOverrides: true, env, sources: ['d/**'] });
  const edits = [
    [() => write('i.yml', 'n: 2'), 'i.n', 2],
    [() => write('s', '2'), 's', '2'],
    [() => write('c/1', 'c 1'), 'c', 1],
    [() => write('c/1', 'c 2'), 'c', 2],
    [() => write('d/deep/x.yml', 'd: 2'), 'd', 2],
    [() => Object.assign(env, { A: '2' }), 'e', '2'],
    [() => Object.assign(env, { SHOP_NEW: '2' }), 'new', 2],
    [() => Object.assign(env, { SHOP_CONFIG: 'i.yml' }), 'n', 2],
  ];
  for (const [edit, key, value] of edits) {
    const before = shop.load();
    write('unrelated.yml', key);
    expect(shop.reload()).toBe(before);
    expect(shop.reload({ force: true })).toBe(before);
    edit();
    expect(shop.reload()).not.toBe(before);
    expect(shop.get(key)).toBe(value);
  }
});

test('a file that did not change is not parsed again', () => {
  const { finder, write } = jail({ 'shop.yml': 'main: {a: 1}', 'shop_local.yml': 'n: 1' });
  const shop = finder();
  const { main } = shop.load();
  write('shop_local.yml', 'n: 2');
  expect(shop.reload().main).toBe(main);
  expect(finder().load().main).not.toBe(main);
});

test('quick edits of one size are all seen', () => {
  const { finder, write } = jail();
  const shop = finder();
  for (let n = 0; n < 500; n++) {
    write('shop.json', `{"n":${n % 10}}`);
    expect(shop.reload().n).toBe(n % 10);
  }
});

test('once the files have settled, an edit that keeps size and mtime is seen, and so is a new file', async () => {
  const { finder, write, at } = jail({ 'shop.json': '{"n":1}' });
  fs.utimesSync(at('shop.json'), 1000, 1000);
  await pause(2100);
  const shop = finder();
  expect(shop.load()).toBe(shop.reload());
  write('shop.json', '{"n":2}');
  fs.utimesSync(at('shop.json'), 1000, 1000);
  write('shop_local.json', '{"m":3}');
  expect(shop.reload()).toEqual({ n: 2, m: 3 });
});

test('an edit of comments alone keeps the object, and moves the lines', () => {
  const { finder, write } = jail({ 'shop.yml': 'a: 1' });
  const shop = finder();
  const config = shop.load();
  write('shop.yml', '# note\na: 1');
  expect(shop.reload()).toBe(config);
  expect(shop.explain('a')[0].line).toBe(2);
});

test.each([
  ['filter', (next) => ({ filter: () => ({ n: next() }) })],
  ['finalize', (next) => ({ finalize: () => ({ n: next() }) })],
  ['a loader', (next) => ({ loaders: { yml: () => ({ n: next() }) } })],
  ['a macro', (next) => ({ substitute: { next } })],
])('%s runs again on each reload', (_, options) => {
  let runs = 0;
  const shop = jail({ 'shop.yml': 'n: __next__' }).finder(options(() => String(++runs)));
  expect([shop.load().n, shop.reload().n]).toEqual(['1', '2']);
});

test('a script runs again, and so does a module that an ES module imports', () => {
  const { finder, write } = jail({
    'shop.mjs': 'import n from "./n.ts"; export default { n }',
    'n.ts': 'export default 1',
  });
  const shop = finder();
  expect(shop.load()).toBe(shop.reload());
  write('n.ts', 'export default 2');
  expect(shop.reload().n).toBe(2);
});

test('a link that is swapped between two files never mixes their generations', () => {
  const generation = (n) => ({ [`${n}/shop.json`]: `{"main":${n}}`, [`${n}/shop_local.json`]: `{"local":${n}}` });
  const { finder, write, at } = jail({ ...generation(1), ...generation(2), now: { link: '1' } });
  const swap = () => {
    fs.rmSync(at('now'));
    write('now', { link: '2' });
  };
  expect(finder({ path: 'now', filter: swap }).load()).toEqual({ main: 2, local: 2 });
});
