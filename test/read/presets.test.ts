import { expect, test } from 'vitest';
import { failure, jail, load, saying } from '../jail.js';

const on = { extends: true, arrays: 'append' };
const inPackage = (name, manifest, files) =>
  Object.fromEntries(
    Object.entries({ 'package.json': JSON.stringify(manifest), ...files }).map(([file, text]) => [
      `${name}/${file}`,
      text,
    ]),
  );

test('each preset is a layer just below its file, and above those before it', () => {
  const { finder, at } = jail({
    'shop.yml': 'extends: [./a.yml, ./b]\nl: [main]',
    'shop_local.yml': 'extends: ./c.toml\nl: [local]',
    'a.yml': 'extends: ./.d\nl: [a]',
    'b.ts': 'export default { l: ["b"] }',
    'c.toml': 'l = ["c"]',
    '.d': '\nl: [d]',
  });
  const shop = finder(on);
  expect([shop.load(), shop.found()]).toEqual([
    { l: ['d', 'a', 'b', 'main', 'c', 'local'] },
    [at('shop.yml'), at('shop_local.yml')],
  ]);
  expect(shop.explain('l.0')).toEqual([{ source: 'file', value: 'd', file: at('.d'), line: 2 }]);
});

test('a file that is reached twice counts once, at its lower place, by whatever name', () => {
  const files = {
    'shop.yml': 'extends: ./a.yml\nl: [main]',
    'shop_local.yml': 'extends: [./link.yml, ./shop.yml]',
    'a.yml': 'l: [a]',
    'link.yml': { link: 'a.yml' },
  };
  expect(load(files, on)).toEqual({ l: ['a', 'main'] });
});

test.each([
  ['by import first', 'p', { exports: { require: './r.json', import: './i.json' } }, 'i'],
  ['then by require', 'p', { exports: { require: './r.json' } }, 'r'],
  ['by main', 'p', { main: 'r.json' }, 'r'],
  ['by a file in it', 'p/i.json', {}, 'i'],
  ['by an export of it', 'p/strict', { exports: { './strict': './i.json' } }, 'i'],
])('a package is found %s', (_, name, manifest, from) => {
  const files = inPackage('node_modules/p', manifest, { 'r.json': '{"from":"r"}', 'i.json': '{"from":"i"}' });
  expect(load({ ...files, 'etc/shop.yml': `extends: ${name}` }, { ...on, path: 'etc' })).toEqual({ from });
});

test("a linked package's presets are found from its real place", () => {
  const files = {
    'shop.yml': 'extends: p',
    'node_modules/p': { link: '../store/node_modules/p' },
    ...inPackage('store/node_modules/p', {}, { 'index.js': 'module.exports = { extends: "q" }' }),
    ...inPackage('store/node_modules/q', {}, { 'index.json': '{"a":1}' }),
  };
  expect(load(files, on)).toEqual({ a: 1 });
});

test('the key may have any name, is taken after filter and keyCase, and is data unless asked for', () => {
  const files = { 'shop.yml': 'old: ./a.yml\nextends: x', 'a.yml': 'max_idle: 1' };
  const filter = ({ old, ...rest }) => ({ ...rest, based_on: old });
  expect(load(files, { extends: 'based_on', keyCase: 'camel', filter })).toEqual({ maxIdle: 1, extends: 'x' });
});

test('it works in sources under a key, in includes and in imported files', () => {
  const files = {
    'package.json': '{}',
    '.shoprc': '$import: i.yml',
    'i.yml': 'extends: ./a.yml',
    'shop.yml': 'included: {include: s.yml}',
    's.yml': 'extends: ./a.yml\nb: 2',
    'a.yml': 'a: 1',
  };
  const options = { ...on, rc: true, directives: true, sources: [{ file: 's.yml', at: 'source' }] };
  expect(load(files, options)).toEqual({ a: 1, included: { a: 1, b: 2 }, source: { a: 1, b: 2 } });
});

test('a reload sees an edit of a preset, and the arrival of one that was missing', () => {
  const { finder, write } = jail({ 'shop.yml': 'extends: p' });
  const shop = finder(on);
  expect(failure(() => shop.load()).code).toBe('NOT_FOUND');
  for (const a of [1, 2]) {
    write('node_modules/p/index.js', `exports.a = ${a}`);
    expect(shop.reload()).toEqual({ a });
  }
});

test.each([
  ['shop.yml', 'extends:\n- ./ok.yml\n- none', 'NOT_FOUND', 'none was not found'],
  ['shop.yml', '\n\nextends: ok.yml', 'NOT_FOUND', 'write ./ok.yml'],
  ['shop.yml', '\n\nextends: fs', 'NOT_FOUND', 'fs was not found'],
  ['shop.yml', '\n\nextends: {a: 1}', 'PARSE', 'must be the name'],
  ['shop.yml', '\n\nextends: ./shop.yml', 'CYCLE', 'loop'],
  ['shop.yml', '\n\nextends: ./broken.json', 'PARSE', 'broken.json:2'],
  ['shop.yml', '\n\nextends: ./throws.cjs', 'PARSE', 'throws.cjs:1'],
  ['shop.yml', '\n\nextends: ./mute.cjs', 'PARSE', 'exports nothing'],
  ['shop.mjs', 'export default {\n\n  extends: ["./none.yml"] }', 'NOT_FOUND', './none.yml does not exist'],
])('%s with %j is %s, and names the line that asked', (name, text, code, words) => {
  const { finder, at } = jail({
    [name]: text,
    'ok.yml': '',
    'mute.cjs': 'module.export = { a: 1 }',
    'broken.json': '{\nSECRET',
    'throws.cjs': 'null.x',
  });
  const error = failure(() => finder(on).load());
  expect([error.code, error.message, error.message]).toEqual([code, saying(words), saying(`${at(name)}:3`)]);
});

test('a chain of 1,000 presets loads, and a longer one is LIMIT', () => {
  const chain = Array.from({ length: 1001 }, (_, n) => [
    `${n}.json`,
    JSON.stringify(n > 0 ? { extends: `./${n - 1}.json` } : { a: 1 }),
  ]);
  const { finder, write } = jail({ ...Object.fromEntries(chain), 'shop.yml': 'extends: ./999.json' });
  expect(finder(on).load()).toEqual({ a: 1 });
  write('shop.yml', 'extends: ./1000.json');
  expect(failure(() => finder(on).load()).code).toBe('LIMIT');
});

test('each script that exports a function gets the context itself, and else no argument', () => {
  const context = { seen: [] };
  const files = {
    'shop.mjs': 'export default (...args) => ({ extends: "./p.cjs", count: args.length })',
    'p.cjs': 'module.exports = (context) => ({ n: context?.seen.push(1) })',
  };
  expect([load(files, { ...on, context }), load(files, on), context.seen]).toEqual([
    { count: 1, n: 1 },
    { count: 0 },
    [1],
  ]);
});
