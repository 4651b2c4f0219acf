import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { failure, jail, load, mayOnlyRead, onPosix, saying } from '../jail.js';

const TRAP = 'throw new Error("it ran");\nmodule.exports = {};';
const isRoot = process.getuid?.() === 0;
const WAYS = [
  ['rc', '.shoprc', { rc: true }],
  ['parents', 'shop', { places: ['parents'] }],
  ['both', '.shoprc', { rc: true, places: ['parents'] }],
];

describe.runIf(onPosix).each(WAYS)('%s', (_, stem, options) => {
  function tree(near) {
    const tools = jail({ '.git': '', 'package.json': '{}', [`${stem}.json`]: '{"from":"far"}', 'a/b/x': '', ...near });
    return { ...tools, shop: tools.finder({ path: 'a/b', ...options }) };
  }

  test.each([
    [0o755, 0o755, 'near'],
    [0o1777, 0o755, 'far'],
    [0o777, 0o755, 'far'],
    [0o1777, 0o777, 'far'],
    [0o777, 0o777, 'near'],
  ])('a parent of mode %i above a start of mode %i', (parent, start, from) => {
    const { shop, at } = tree({ [`a/${stem}.json`]: '{"from":"near"}' });
    shop.load();
    fs.chmodSync(at('a'), parent);
    fs.chmodSync(at('a/b'), start);
    expect([shop.reload(), shop.check()]).toEqual([{ from }, []]);
  });

  test.runIf(isRoot)("another user's script is passed over, and is a near miss", () => {
    const { shop, at } = tree({ [`a/${stem}.cjs`]: TRAP });
    fs.chownSync(at(`a/${stem}.cjs`), 4321, 0);
    expect([shop.load(), shop.check()]).toMatchObject([
      { from: 'far' },
      [{ kind: 'near-miss', file: at(`a/${stem}.cjs`) }],
    ]);
  });

  test.runIf(isRoot).each(['a', 'a/b'])('the script of the owner of %s runs', (directory) => {
    const { shop, at } = tree({ [`a/${stem}.cjs`]: 'exports.from = "near"' });
    for (const name of [`a/${stem}.cjs`, directory]) fs.chownSync(at(name), 4321, 0);
    expect(shop.load()).toEqual({ from: 'near' });
  });

  test('a parent that may not be read is passed over', () => {
    const { node, preamble, at } = tree({});
    const code = `${preamble} console.log(new confind.ConfigFinder(${JSON.stringify({ name: 'shop', path: at('a/b'), ...options })}).load())`;
    expect(node([...mayOnlyRead(at('a/b')), '-e', code], { env: { NODE_V8_COVERAGE: '' } }).stdout).toBe('{}\n');
  });
});

test.runIf(isRoot)('a parent that has a main file does not make its rc script trusted', () => {
  const { finder, at } = jail({
    '.git': '',
    'package.json': '{}',
    'shop.yaml': 'a: 1',
    '.shoprc.cjs': TRAP,
    'sub/x': '',
  });
  fs.chownSync(at('.shoprc.cjs'), 4321, 0);
  expect(finder({ path: 'sub', rc: true, places: ['parents'] }).load()).toEqual({ a: 1 });
});

const rc = { rc: true, path: 'app' };
const above = { 'package.json': '{}', '.shoprc': 'from: above' };
const own = 'module.exports = { from: "own" }';

test.each([
  ['package.yaml ends the search', { 'app/package.yaml': '' }, {}],
  ['an empty file ends it', { 'app/.shoprc': '\n' }, {}],
  ['an empty script ends it', { 'app/shop.config.js': '' }, {}],
  [
    'an empty file hides no other',
    { 'app/.shoprc': '# none\n', 'app/.shoprc.js': '', 'app/shop.config.cjs': own },
    { from: 'own' },
  ],
  ['an empty mapping does', { 'app/.shoprc.json': '{}', 'app/shop.config.cjs': own }, {}],
  [
    'a .config that cannot be entered is passed over',
    { 'app/.config': { link: '.config' }, 'app/shop.config.cjs': own },
    { from: 'own' },
  ],
  [
    'a script without a default export gives way to another file',
    { 'app/shop.config.mjs': 'export const a = 1' },
    { from: 'above' },
  ],
])('%s', (_, files, expected) => {
  expect(load({ ...above, ...files }, rc)).toEqual(expected);
});

test.each([
  ['.myShoprc.json', '{"a":1}'],
  ['myshop.config.cjs', 'exports.a = 1'],
  ['package.json', '{"myShop":{"a":1}}'],
])('the name myShop finds %s', (file, text) => {
  expect(load({ 'package.json': '{}', [file]: text }, { name: 'myShop', rc: true })).toEqual({ a: 1 });
});

test.each(['export const a = 1', 'module.export = {}'])('an rc script that is only %j is PARSE', (text) => {
  const error = failure(() => load({ 'package.json': '{}', 'shop.config.js': text }, { rc: true }));
  expect(error).toMatchObject({ code: 'PARSE', file: saying('shop.config.js') });
});

test('an rc file whose extension has a loader goes to it unjudged', () => {
  const loaders = { '.js': (_, text) => ({ text }) };
  expect(load({ 'package.json': '{}', 'shop.config.js': 'no script' }, { rc: true, loaders })).toEqual({
    text: 'no script',
  });
});

test('with rc, file may name an rc file, whose imports count', () => {
  const files = { 'package.json': '{}', '.shoprc': '$import: b.json\na: 1', 'b.json': '{"b":2}' };
  expect(load(files, { rc: true, file: '.shoprc' })).toEqual({ a: 1, b: 2 });
});
