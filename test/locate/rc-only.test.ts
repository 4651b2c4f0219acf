import fs from 'node:fs';
import { expect, test } from 'vitest';
import { failure, jail, load, saying } from '../jail.js';

const TRAP = 'throw new Error("it ran");\nmodule.exports = {};';
const project = { '.git': '', 'package.json': '{}', '.shoprc.json': '{"from":"root"}' };
const only = { rc: { only: true } };

test('no main, profile or local file is read', () => {
  const { finder, at } = jail({
    ...project,
    'shop.js': TRAP,
    'shop_eu.js': TRAP,
    'shop_local.yml': 'a: 1',
    'Shop.yml': '',
  });
  const shop = finder({ ...only, profile: 'eu', strict: true });
  expect([shop.load(), shop.found()]).toEqual([{ from: 'root' }, [at('.shoprc.json')]]);
});

test.each([
  [{ file: 'other/.shoprc' }, { from: 'other' }],
  [{ file: 'other/package.json' }, { from: 'manifest' }],
  [{ file: 'absent.json' }, {}],
  [{ path: 'other/a.yml' }, { from: 'a' }],
  [{ env: { SHOP_CONFIG: 'other/a.yml' } }, { from: 'a' }],
  [{ env: { SHOP_CONFIG: 'other/.shoprc' } }, { from: 'other' }],
  [{ env: { SHOP_CONFIG: 'other' } }, { from: 'manifest' }],
])('%j replaces the search', (options, expected) => {
  const other = {
    'other/.shoprc': 'from: other',
    'other/package.json': '{"shop":{"from":"manifest"}}',
    'other/a.yml': 'from: a',
    'other/a_local.yml': 'local: 1',
  };
  expect(load({ ...project, ...other }, { ...only, ...options })).toEqual(expected);
});

test("the user's place reads what it does without it", () => {
  const { finder, at } = jail({ ...project, 'me/shop/shop.yml': 'a: 1', 'me/shop/config_local.yml': 'b: 1' });
  expect(finder({ ...only, places: ['user'], env: { XDG_CONFIG_HOME: at('me') } }).load()).toEqual({
    a: 1,
    b: 1,
    from: 'root',
  });
});

test("with parents, the search passes a package.json, and ends with the repository's root", () => {
  const { finder, dir, write } = jail({ ...project, 'a/package.json': '{}', 'a/src/x': '' });
  const options = { ...only, path: 'a/src', defaults: { at: '__HOME__' } };
  expect(finder(options).get('from', 'none')).toBe('none');
  expect(finder({ ...options, places: ['parents'] }).load()).toEqual({ from: 'root', at: dir });
  write('a/src/.git', '');
  expect(finder({ ...options, places: ['parents'] }).get('from', 'none')).toBe('none');
});

test('losing the rc file is a bad edit', () => {
  const { finder, at } = jail({ ...project, 'base.yml': 'a: 1' });
  const shop = finder({ ...only, required: true, sources: ['base.yml'] });
  shop.load();
  fs.rmSync(at('.shoprc.json'));
  expect(failure(() => shop.reload()).code).toBe('NOT_FOUND');
});

test.each([
  [{ 'package.json': '{"shop":{"a":1}}', 'shop.config.toml': 'a = 2' }, 1],
  [{ 'shop.config.toml': 'a = 2', 'etc/Shopfile': 'a: 3' }, 2],
  [{ 'shop.config.mts': 'export default { a: 2 as number }' }, 2],
  [{ 'etc/Shopfile': 'a: 3' }, 3],
  [{ 'shop.config.old.json': '{"a":4}' }, undefined],
])('files names the places, in order: %j', (files, a) => {
  expect(load({ ...project, ...files }, { rc: { files: ['package.json', 'shop.config.*', 'etc/Shopfile'] } })).toEqual({
    a,
  });
});

test('a wildcard does not run a script that extensions leaves out', () => {
  const options = { rc: { files: ['shop.config.*', 'other.js'] }, extensions: ['json'] };
  expect(load({ ...project, 'shop.config.js': TRAP, 'other.js': TRAP }, options)).toEqual({});
});

test.each([
  { files: ['../a.json'] },
  { files: ['/a.json'] },
  { files: ['*.json'] },
  { files: 'a' },
  { files: [] },
  { files: ['a.{b,c}'] },
  { onyl: true },
])('rc: %j is OPTION', (rc) => {
  expect(failure(() => load({}, { rc }))).toMatchObject({ code: 'OPTION', message: saying('rc.') });
});

test("a script that means to export, and gives way to a parent's config, is a near miss", () => {
  const { finder, at } = jail({ ...project, 'a/shop.config.mjs': 'export const a = 1' });
  expect(finder({ ...only, path: 'a' }).check()).toMatchObject([{ kind: 'near-miss', file: at('a/shop.config.mjs') }]);
});

test('check() names an rc file that another one is read in place of', () => {
  const { finder, at } = jail({
    '.git': '',
    '.shoprc.json': '{"from":"root"}',
    'toml/.shoprc.toml': 'from = "toml"',
    'two/.shoprc.json': '{"from":"json"}',
    'two/.shoprc.yaml': 'from: yaml',
    'sound/.shoprc.json': '{"extends":"./.shoprc.yaml"}',
    'sound/.shoprc.yaml': 'from: yaml',
    'source/shop-config.js': 'export const a = 1;',
  });
  const options = { ...only, places: ['parents'], extends: true };
  const parent = finder(options);
  for (const finderAt of [(path) => parent.at(at(path)), (path) => finder({ ...options, path: at(path) })]) {
    expect(['toml', 'two', 'sound', 'source'].map((path) => finderAt(path).check())).toMatchObject([
      [{ kind: 'near-miss', file: at('toml/.shoprc.toml'), message: saying('use a name such as') }],
      [{ kind: 'near-miss', file: at('two/.shoprc.yaml'), message: saying('keep one of the two') }],
      [],
      [],
    ]);
  }
});

test.each([
  ['package.json', '{"name":"x"}', 'shop', {}],
  ['package.yaml', 'name: x\nshop: {a: 1}', 'shop', { a: 1 }],
  ['package.yaml', 'name: x', 'shop', {}],
  ['package.json', '{"myShop":{"a":1}}', 'myShop', { a: 1 }],
])('a named %s with %j gives the key %s', (file, text, name, expected) => {
  expect(load({ [file]: text }, { ...only, name, file })).toEqual(expected);
});

test.each(['.shoprc.js', 'shop.config.cjs', '.config/shoprc.mjs'])('%s is config, even after a #!', (file) => {
  const code = file.endsWith('mjs') ? 'export default { a: 1 }' : 'module.exports = { a: 1 }';
  expect(load({ 'package.json': '{}', [file]: `#!/usr/bin/env node\n${code}` }, only)).toEqual({ a: 1 });
});

test('a #! still marks a program that exports nothing, or that has a plain name', () => {
  const files = { 'package.json': '{}', '.shoprc.js': '#!/bin/node\nthrow 1', 'shop.js': `#!/bin/node\n${TRAP}` };
  expect(load(files, { rc: { only: true, files: ['.shoprc.js', 'shop.js'] } })).toEqual({});
});

test.each([
  ['module.exports = { semi: false };', 1, '.shoprc.js'],
  ['// SECRET\nconst a = 1;\nmodule.exports = {\n  a,\n};', 3, '.shoprc.js'],
  ['export default {\n  semi: false\n}', 1, '.shoprc.js'],
  ['const a = `\nexport default 1\n`;\nmodule.exports = { a };', 2, '.shoprc.js'],
  ['semi:false', 1, 'a space must follow the colon'],
  ['# mine\nsemi:false # no\nfiles:[a, b]', 2, 'a space must follow the colon'],
  ['extends: @acme/SECRET', 1, 'quote a value that starts with @'],
  ['a: 1\nextends:\n  - @acme/preset', 3, 'quote a value that starts with @'],
  ['extends: [a, @acme/preset]', 1, 'quote a value that starts with @'],
])('an rc file with %j is PARSE', (text, line, remedy) => {
  const error = failure(() => load({ 'package.json': '{}', '.shoprc': text }, only));
  expect(error).toMatchObject({ code: 'PARSE', line, message: saying(remedy) });
});

test.each([
  ['test:unit: a', { 'test:unit': 'a' }],
  ['acme:registry=a', { 'acme:registry': 'a' }],
  ['code: |\n  module.exports = 1', { code: 'module.exports = 1\n' }],
  ['code = """\nexport default 1\n"""', { code: 'export default 1\n' }],
  ["[a]\ncode = '''// top\nmodule.exports = {};\n'''", { a: { code: '// top\nmodule.exports = {};\n' } }],
  ['{\n/*\nmodule.exports = {}\n*/\n"a": 1}', { a: 1 }],
  ['port 1\ncode <<END\nmodule.exports = 1\nEND', { port: 1, code: 'module.exports = 1' }],
])('an rc file with %j is data', (text, expected) => {
  expect(load({ 'package.json': '{}', '.shoprc': `${text}\n` }, only)).toEqual(expected);
});

test('an rc script that is not read is reported by at() and under strict too', () => {
  const { finder, at } = jail({
    '.git': '',
    'two/.shoprc': 'a: 1',
    'two/shop.config.mjs': 'export default { a: 2 }',
    'built/shop.config.js': 'exports.a = 1',
    'built/shop.config.ts': 'export default { a: 1 }',
    'imports/.shoprc.cjs': 'module.exports = require("./shop.config.cjs")',
    'imports/shop.config.cjs': 'exports.a = 1',
  });
  for (const strict of [false, true]) {
    const parent = finder({ ...only, strict });
    const finders = (path) => [parent.at(path), parent.at(path), finder({ ...only, strict, path })];
    for (const each of finders('two')) expect(each.check()).toMatchObject([{ file: at('two/shop.config.mjs') }]);
    for (const each of ['built', 'imports'].flatMap(finders)) expect([each.check(), each.check()]).toEqual([[], []]);
  }
});
