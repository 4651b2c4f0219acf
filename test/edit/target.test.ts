import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { failure, jail, saying } from '../jail.js';

const only = { rc: { only: true } };
const user = { places: ['user'], env: { XDG_CONFIG_HOME: 'me' } };

function finderFor(files, { env, ...options }) {
  const tools = jail({ '.git': '', 'package.json': '{}', ...files });
  const absolute = env?.XDG_CONFIG_HOME ? { ...env, XDG_CONFIG_HOME: tools.at('me') } : (env ?? {});
  return { ...tools, shop: tools.finder({ ...options, env: absolute }) };
}

test.each([
  ['main', {}, {}, 'shop.yaml'],
  ['main', { 'shop.json': '{}', 'shop.toml': '' }, {}, 'shop.toml'],
  ['main', { 'a/shop.json': '{}', 'b/x': '' }, { path: ['a', 'b'] }, 'b/shop.yaml'],
  ['main', {}, { path: 'not/yet' }, 'not/yet/shop.yaml'],
  ['main', {}, { path: 'not/yet', name: undefined }, 'not/yet.yaml'],
  ['main', { 'etc/live_local.json': '{}' }, { path: 'etc/live' }, 'etc/live.yaml'],
  ['main', {}, { path: 'etc/live.ini' }, 'etc/live.ini'],
  ['main', {}, { file: 'toml:settings' }, 'settings'],
  ['main', {}, { file: 'a.json', env: { SHOP_CONFIG: 'b.conf' } }, 'b.conf'],
  ['main', {}, { env: { SHOP_CONFIG: 'there' } }, 'there/shop.yaml'],
  ['main', { '.env': 'SHOP_CONFIG=b.json' }, { dotenv: true }, 'b.json'],
  ['main', {}, { extensions: ['js', 'toml', 'json'] }, 'shop.toml'],
  ['main', {}, { loaders: { '.yaml': () => ({}) } }, 'shop.yml'],
  ['main', { 'shop.json': '{}', 'a/x': '' }, { path: 'a', places: ['parents'] }, 'shop.json'],
  ['main', { '.shoprc': 'b: 1' }, { rc: true }, '.shoprc'],
  ['main', { '.shoprc': 'b: 1', 'shop.ini': '' }, { rc: true }, 'shop.ini'],
  ['main', { 'package.json': '{"shop":{}}', 'a/x': '' }, { ...only, path: 'a' }, 'package.json'],
  ['main', {}, { ...only, file: 'package.json' }, 'package.json'],
  ['main', {}, { rc: true, file: '.otherrc' }, '.otherrc'],
  ['main', {}, only, '.shoprc'],
  [
    'main',
    {},
    { rc: { only: true, files: ['package.json', 'shop.config.js', '.config/shop.*'] } },
    '.config/shop.yaml',
  ],
  ['local', {}, {}, 'shop_local.yaml'],
  ['local', { 'shop.toml': '' }, { localSuffix: 'mine' }, 'shop_mine.toml'],
  ['local', { 'shop.cjs': 'exports.b = 1' }, {}, 'shop_local.yaml'],
  ['local', { 'shop.toml': '', 'shop_local.ini': '' }, {}, 'shop_local.ini'],
  ['local', { 'live.json': '{}' }, { path: 'live.json' }, 'live_local.json'],
  ['user', {}, user, 'me/shop/config.yaml'],
  [
    'user',
    { 'me/shop/config.json': '{}', 'me/shop/shop.toml': '', 'me/shop/shop_local.yml': '' },
    user,
    'me/shop/shop.toml',
  ],
])('the %s file among %j, with %j, is %s, and is read', async (where, files, options, name) => {
  const { shop, at } = finderFor(files, options);
  expect(shop.fileFor(where)).toBe(at(name));
  expect(await shop.set('a', 1, { in: where })).toEqual({ file: at(name), changed: ['a'], hidden: [] });
  expect([shop.get('a'), shop.explain('a')[0].file]).toEqual([1, at(name)]);
});

test.each([
  ['user', {}],
  ['user', { ...user, env: { ...user.env, SHOP_CONFIG: 'a.json' } }],
  ['local', { noLocal: true }],
  ['local', { file: 'a.json' }],
  ['local', only],
  ['main', { name: undefined, sources: [{ data: {} }] }],
  ['system', {}],
])('the %s file is OPTION with %j', async (where, options) => {
  const { shop, dir } = finderFor({}, options);
  expect(failure(() => shop.fileFor(where)).code).toBe('OPTION');
  await expect(shop.set('a', 1, { in: where })).rejects.toMatchObject({ code: 'OPTION' });
  expect(fs.readdirSync(dir)).toHaveLength(2);
});

test.each([
  [{ 'shop.mjs': 'export default {}' }, {}, 'shop_local.yaml'],
  [{ 'shop.xml': '<c/>' }, { noLocal: true }, 'shop.yaml'],
  [{ 'shop.json': '{}' }, { loaders: { '.json': () => ({}) } }, 'shop_local.yaml'],
  [{ 'shop.config.cjs': 'exports.b = 1' }, only, '.shoprc'],
  [{ '.shoprc': '<c b="1"/>' }, { rc: true }, 'shop_local.yaml'],
])('%j is FORMAT with %j, which names %s', async (files, options, name) => {
  const { shop, at } = finderFor(files, options);
  await expect(shop.set('a', 1)).rejects.toMatchObject({ code: 'FORMAT', message: saying(at(name)) });
});

test('fileFor reads no config file, and makes nothing', () => {
  const { shop, dir } = finderFor({ 'shop.yaml': '[' }, { ...user, sources: ['absent.yml'], required: true });
  const names = ['main', 'local', 'user'].map((where) => path.relative(dir, shop.fileFor(where)));
  expect([names, fs.existsSync(path.join(dir, 'me'))]).toEqual([
    ['shop.yaml', 'shop_local.yaml', 'me/shop/config.yaml'],
    false,
  ]);
});

test('a finder of at() changes the config of its directory, and sees that', async () => {
  const { shop, at } = finderFor(
    { '.shoprc': 'a: 1', 'p/.shoprc': 'a: 2', 'p/src/x.js': '' },
    { ...only, places: ['parents'] },
  );
  const deep = shop.at('p/src/x.js');
  expect([deep.get('a'), (await deep.set('a', 3)).file, deep.get('a')]).toEqual([2, at('p/.shoprc'), 3]);
  await shop.set('a', 4);
  expect(['.', 'p'].map((each) => shop.at(each).get('a'))).toEqual([4, 3]);
});
