import { expect, test } from 'vitest';
import { failure, jail, load } from '../jail.js';

const rc = { rc: true, path: 'app/sub' };
const base = { 'app/package.json': '{}', 'app/sub/shop.yml': 'b: main' };

test.each([
  ['app/package.json', '{"shop":{"a":1,"b":1}}'],
  ['app/.shoprc', 'a = 1'],
  ['app/sub/.config/shoprc.yaml', 'a: 1'],
  ['app/shop.config.ts', 'export default { a: 1 as number }'],
])('%s lies below the main files', (name, text) => {
  const { finder, at } = jail({ ...base, [name]: text });
  expect(finder(rc).load()).toEqual({ a: 1, b: 'main' });
  expect(finder(rc).find()).toEqual([at(name), at('app/sub/shop.yml')]);
});

test('only the nearest counts, and the search ends at the first package.json', () => {
  expect(load({ ...base, 'app/.shoprc': 'far: 1', 'app/sub/.shoprc': 'near: 1' }, rc)).toEqual({ near: 1, b: 'main' });
  expect(load({ ...base, '.shoprc': 'a: 1' }, rc)).toEqual({ b: 'main' });
});

test('the variable turns it off, and extensions forbids its scripts', () => {
  const files = { ...base, 'app/.shoprc.cjs': 'module.exports = { a: 1 }' };
  expect(load(files, { ...rc, env: { SHOP_CONFIG: 'app/sub' } })).toEqual({ b: 'main' });
  expect(load(files, { ...rc, extensions: ['yml'] })).toEqual({ b: 'main' });
});

test('an rc file that cannot be read is reported', () => {
  expect(failure(() => load({ ...base, 'app/.shoprc': { link: 'gone' } }, rc)).code).toBe('UNREADABLE');
});
