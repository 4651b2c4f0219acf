import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { failure, jail, load, mayOnlyRead, onPosix, saying } from '../jail.js';

/** The files that `options` find among empty files of these names. */
function found(names, options) {
  const { finder, dir } = jail(Object.fromEntries(names.split(' ').map((name) => [name, ''])));
  const shop = finder(options);
  shop.load();
  return shop
    .found()
    .map((file) => path.relative(dir, file).replaceAll(path.sep, '/'))
    .join(' ');
}

test.each([
  [
    'main files by name, then local ones',
    'shop_local.json shop.yml shop.json',
    {},
    'shop.json shop.yml shop_local.json',
  ],
  [
    'the stem exactly, the extension in any case',
    'Shop.yml shops.yml shop.yml.bak shop.x.yml shop.TOML',
    {},
    'shop.TOML',
  ],
  ['a normalized name', 'my_app.yml', { name: 'My::App' }, 'my_app.yml'],
  ['an exact name', 'MyApp.yml', { name: 'MyApp', exactName: true }, 'MyApp.yml'],
  ['no local files', 'shop.yml shop_local.yml', { noLocal: true }, 'shop.yml'],
  ['another suffix', 'shop_ci.yml shop_local.yml', { localSuffix: 'ci' }, 'shop_ci.yml'],
  ['only some extensions', 'shop.yml shop.json', { extensions: ['.YML'] }, 'shop.yml'],
  ['a file and its twin', 'a.yml a.json a_local.yml a_local.json', { path: 'a.yml' }, 'a.yml a_local.yml'],
  ['a stem', 'c/app c/app.yml c/app_local.json', { path: 'c/app' }, 'c/app.yml c/app_local.json'],
  [
    'several paths',
    'a/shop_local.yml a/shop.yml b/shop.yml',
    { path: ['b', 'x', 'a', 'b'] },
    'a/shop.yml b/shop.yml a/shop_local.yml',
  ],
  ['one file alone', 'a.yml a_local.yml shop.yml', { file: 'a.yml', path: '.' }, 'a.yml'],
  ['nothing for a missing file', 'shop.yml', { file: 'a.yml' }, ''],
  ['nothing below a file', 'shop.yml', { path: 'shop.yml/x' }, ''],
  ['no directory', 'shop.json/x', {}, ''],
])('a search finds %s', (_, names, options, expected) => {
  expect(found(names, options)).toBe(expected);
});

test.each([
  [{ SHOP_CONFIG: 'e' }, {}, 'e/shop.yml'],
  [{ SHOP_CONFIG: 'e/o' }, {}, 'e/o.yml e/o_local.yml'],
  [{ SHOP_CONFIG: 'e/o.yml' }, {}, 'e/o.yml e/o_local.yml'],
  [{ SHOP_CONFIG: 'e/o.yml' }, { file: 'shop.yml' }, 'e/o.yml'],
  [{ SHOP_CONFIG: 'yaml:e/plain' }, {}, 'e/plain'],
  [{ SHOP_CONFIG: '' }, {}, 'shop.yml'],
  [{ SHOP_CONFIG: 'e' }, { noEnv: true }, 'shop.yml'],
  [{ CATALYST_CONFIG: 'e' }, { envLookup: 'catalyst' }, 'e/shop.yml'],
  [{ SHOP_CONFIG: '.', CATALYST_CONFIG: 'e' }, { envLookup: ['catalyst'] }, 'shop.yml'],
  [{ MY_APP_CONFIG: 'shop.yml' }, { name: 'my-app' }, 'shop.yml'],
  [{ SHOP_CONFIG_LOCAL_SUFFIX: 'ci' }, { localSuffix: 'x' }, 'shop.yml shop_ci.yml'],
])('the environment %o with %o', (env, options, expected) => {
  const names = 'shop.yml shop_ci.yml e/shop.yml e/o.yml e/o_local.yml e/plain';
  expect(found(names, { env, ...options })).toBe(expected);
});

test('a file: URL and ~/ are paths', () => {
  const { finder, dir, run } = jail({ 'etc/shop.yml': 'a: 1' });
  expect(finder({ path: `${pathToFileURL(dir)}/etc` }).load()).toEqual({ a: 1 });
  const env = { ...process.env, HOME: dir, USERPROFILE: dir };
  expect(run(`console.log(confind.ConfigFinder.open('~/etc/shop.yml').a)`, { env })).toBe('1');
});

test('a drive letter is not a format prefix, even if a loader has that letter', () => {
  const { finder, dir } = jail();
  const file = 'C:\\confind-none\\shop.yaml';
  const error = failure(() => finder({ file, required: true, loaders: { '.c': () => ({}) } }).load());
  expect(error.message).toContain(path.resolve(dir, file));
});

describe('nothing is skipped silently', () => {
  test.each(['absent.yml', 'absent', 'empty'])('a variable that leads to %s', (value) => {
    const { finder, at } = jail({ 'shop.yml': '', 'empty/x': '' });
    const error = failure(() => finder({ env: { SHOP_CONFIG: value } }).load());
    expect(error).toMatchObject({ code: 'NOT_FOUND', message: saying(`$SHOP_CONFIG is set to ${value}`) });
    expect(error.message).toContain(at(value));
  });

  test('required lists the places tried', () => {
    const { finder, at } = jail();
    const error = failure(() => finder({ required: true }).load());
    expect(error).toMatchObject({ code: 'NOT_FOUND', message: saying(`${at('shop.*')}, ${at('shop_local.*')}`) });
  });

  test.each(['gone', 'shop_local.yml'])('a link to %s', (link) => {
    const error = failure(() => load({ 'shop_local.yml': { link } }));
    expect(error).toMatchObject({ code: 'UNREADABLE', file: saying('shop_local.yml'), message: saying('link') });
  });

  test.each([{ file: 'a.cfg' }, { path: 'a.cfg' }, { env: { SHOP_CONFIG: 'a.cfg' } }])(
    'an unknown extension: %o',
    (options) => {
      expect(failure(() => load({ 'a.cfg': '' }, options)).code).toBe('FORMAT');
    },
  );

  test.runIf(onPosix)('a device', () => {
    expect(failure(() => load({ 'shop.yml': { link: '/dev/zero' } })).message).toContain('not a regular file');
  });

  test.runIf(onPosix)('a directory that may not be listed is searched, and a closed file is reported', () => {
    const { run, at, dir } = jail({ 'a/shop.json': '{"a":1}', 'b/shop.json': '{}', 'c/shop.json': '{}' });
    for (const [name, mode] of [
      ['.', 0o755],
      ['a', 0o111],
      ['b/shop.json', 0],
      ['c', 0],
    ])
      fs.chmodSync(at(name), mode);
    const output = run(`process.seteuid(process.getuid() || 65534);
      for (const path of 'abc') {
        try { console.log(new confind.ConfigFinder({ name: 'shop', path }).load()) } catch (e) { console.log(e.code, e.file) }
      }
      process.seteuid(process.getuid());`);
    for (const name of 'ac') fs.chmodSync(path.join(dir, name), 0o755);
    expect(output.split('\n')).toEqual(['{ a: 1 }', `UNREADABLE ${at('b/shop.json')}`, `UNREADABLE ${at('c')}`]);
  });
});

test('a directory with no name to look for is OPTION', () => {
  expect(failure(() => load({}, { name: undefined, path: '.' })).message).toContain('give a name');
});

test.each([
  '{"password":"SECRET"}',
  'password: SECRET',
  'a=SECRET',
  'postgres://u:SECRET@h/d',
  `SECRET${'x'.repeat(5000)}`,
])('data in the variable is not echoed: %#', (value) => {
  const error = failure(() => load({}, { env: { SHOP_CONFIG: value } }));
  expect(error).toMatchObject({ code: 'NOT_FOUND', message: saying('seems to hold the config itself') });
});

test.runIf(onPosix)('a deleted working directory matters only to relative paths', () => {
  const { run, dir } = jail({ 'shop.conf': 'a __HOME__\n<<include b>>', b: 'b 1', 'gone/x': '' });
  const output = run(`process.chdir('gone'); fs.rmSync(${JSON.stringify(`${dir}/gone`)}, { recursive: true });
    for (const path of [${JSON.stringify(dir)}, 'etc', undefined]) {
      try { console.log(new confind.ConfigFinder({ name: 'shop', path }).load().b) } catch (e) { console.log(e.name, e.code) }
    }`);
  expect(output).toBe('1\nConfigError UNREADABLE\nConfigError UNREADABLE');
});

test("a refusal by Node's permission model is a ConfigError", () => {
  const { node, preamble, at } = jail({ 'a/shop.json': '{"a":1}', 'b/shop.json': '{}' });
  const code = `${preamble} for (const path of ['a', 'b']) {
      const finder = new confind.ConfigFinder({ name: 'shop', path });
      try { finder.watch(() => {}).close(); console.log(finder.load().a) } catch (e) { console.log(e.name, e.code) }
    }
    try { confind.storeFile('a/x.json', {}) } catch (e) { console.log(e.name, e.code) }`;
  const { stdout } = node([...mayOnlyRead(at('a')), '-e', code], { env: { ...process.env, NODE_V8_COVERAGE: '' } });
  expect(stdout).toBe('1\nConfigError UNREADABLE\nConfigError WRITE\n');
});

test('a required file that is a directory is called one', () => {
  const error = failure(() => load({ 'docs/a.txt': '' }, { file: 'docs', required: true }));
  expect([error.code, error.message]).toEqual(['NOT_FOUND', expect.stringContaining('it is a directory')]);
});
