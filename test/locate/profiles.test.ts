import { expect, test } from 'vitest';
import { failure, jail, load } from '../jail.js';

const names = [
  'shop',
  'shop_production',
  'shop_development',
  'shop_eu',
  'shop_local',
  'x',
  'b/shop',
  'b/shop_production',
];
const files = Object.fromEntries(names.map((name) => [`${name}.yml`, `l: [${name}]`]));

test.each([
  [{}, { NODE_ENV: 'production', SHOP_CONFIG_PROFILE: 'eu' }, 'shop shop_local'],
  [{ profile: true }, {}, 'shop shop_development shop_local'],
  [{ profile: true, sources: ['x.yml'] }, { NODE_ENV: 'production' }, 'shop x shop_production shop_local'],
  [{ profile: ['eu', 'none', 'production'], noLocal: true }, {}, 'shop shop_eu shop_production'],
  [
    { profile: 'eu', envOverrides: true },
    { SHOP_CONFIG_PROFILE: 'production, eu' },
    'shop shop_production shop_eu shop_local',
  ],
  [{ profile: 'eu', noEnv: true }, { SHOP_CONFIG_PROFILE: 'production' }, 'shop shop_eu shop_local'],
  [
    { profile: ['production', 'eu'], path: ['.', 'b'] },
    {},
    'shop b/shop shop_production b/shop_production shop_eu shop_local',
  ],
  [{ profile: 'eu', path: 'shop.yml' }, {}, 'shop shop_eu shop_local'],
  [{ profile: 'eu', file: 'shop.yml' }, {}, 'shop'],
])('%j with %j', (options, env, order) => {
  expect(load(files, { arrays: 'append', env, ...options })).toEqual({ l: order.split(' ') });
});

test('a reload follows the variable, and check() reports one that matches no file', () => {
  const env = { SHOP_CONFIG_PROFILE: 'eu' };
  const shop = jail(files).finder({ profile: true, noLocal: true, env });
  expect([shop.get('l'), shop.check()]).toEqual([['shop_eu'], []]);
  env.SHOP_CONFIG_PROFILE = 'production,ue';
  expect(shop.reload().l).toEqual(['shop_production']);
  expect(shop.check()).toMatchObject([{ kind: 'missing-file', variable: 'SHOP_CONFIG_PROFILE' }]);
});

test('a profile is no path, and its script is held to the rules of a local one', () => {
  expect(failure(() => load({}, { profile: '../x' })).code).toBe('OPTION');
  expect(failure(() => load({}, { profile: true, env: { NODE_ENV: '../x' } })).code).toBe('ENV');
  expect(failure(() => load({ 'shop_eu.mjs': 'export const a = 1' }, { profile: 'eu' })).code).toBe('PARSE');
});
