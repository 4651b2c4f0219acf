import { expect, test } from 'vitest';
import { z } from 'zod';
import { failure, jail, load } from '../jail.js';

const main = { 'shop.yml': 'cache: {size: 1}\nhosts: [a, b]\nports: [1]' };
const marked = (files, options) => load({ ...main, ...files }, { markers: true, ...options });

test.each([
  ['yml', 'cache: __unset__\nhosts: [x, __inherit__, y]\nnone: __unset__'],
  ['conf', 'cache __unset__\nhosts x\nhosts __inherit__\nhosts y'],
  ['yml', 'cache: {size: 2}\nhosts: [__inherit__, y]\n---\ncache: __unset__\nhosts: [x, __inherit__]'],
])('they work in a local .%s file: %j', (extension, text) => {
  expect(marked({ [`shop_local.${extension}`]: text })).toStrictEqual({ hosts: ['x', 'a', 'b', 'y'], ports: [1] });
});

test('they act on what lies below an include or an overlay', () => {
  const files = {
    'shop_local.yml': 'include: i.yml\noverlay: {ports: [__inherit__, 2]}',
    'i.yml': 'cache: __unset__\nhosts: [x, __inherit__]',
  };
  expect(marked(files, { directives: true })).toStrictEqual({ hosts: ['x', 'a', 'b'], ports: [1, 2] });
});

test('they work in variables, whatever the type', () => {
  const env = { SHOP_CACHE: '__unset__', SHOP_PORTS: '__inherit__,2', SHOP_HOSTS__0: '__unset__' };
  expect(marked({}, { envOverrides: true, env })).toStrictEqual({ hosts: ['b'], ports: [1, 2] });
});

test('with nothing below, __inherit__ is no item, and with appended lists it only sets the place', () => {
  expect(marked({ 'shop_local.yml': 'l: [__inherit__, z]\nfirst: ${l.0}' }, { interpolate: true })).toMatchObject({
    l: ['z'],
    first: 'z',
  });
  expect(marked({ 'shop_local.yml': 'hosts: [x, __inherit__]' }, { arrays: 'append' }).hosts).toEqual(['x', 'a', 'b']);
});

test('a removed key is not set for references, and explain says who removed it', () => {
  const { finder, write } = jail({ ...main, 'shop_local.yml': 'cache: __unset__\na: ${cache:-none}' });
  const shop = finder({ markers: true, interpolate: true });
  expect([shop.get('a'), shop.explain('cache')[0].value]).toEqual(['none', '__unset__']);
  write('shop_local.yml', 'cache: __unset__\na: ${cache}');
  expect(failure(() => shop.reload()).code).toBe('REFERENCE');
});

test('they are text unless asked for, or inside __literal()__', () => {
  expect(load({ 'shop.yml': 'a: __unset__\nl: [__inherit__]' })).toEqual({ a: '__unset__', l: ['__inherit__'] });
  expect(marked({ 'shop_local.yml': 'cache: __literal(__unset__)__' }).cache).toBe('__unset__');
});

test.each([
  ['one list', 'l: [__unset__, a, __unset__, b, c]', '', {}],
  ['inherited items', 'l: [__unset__, b]', 'l: [a, __unset__, __inherit__, c]', {}],
  ['appended lists', 'l: [a, __unset__]', 'l: [__unset__, b, c]', { arrays: 'append' }],
  ['a list that var brings', 'm: [__unset__, a, b, c]', 'l: {var: m}', { directives: true }],
])('after __unset__ in %s, an index means one item to all', (_, lower, upper, options) => {
  const { finder } = jail({ 'shop.yml': `${lower}\nsecond: \${l.1}\nfourth: \${l.3:-none}`, 'shop_local.yml': upper });
  const shopWith = (env) => finder({ markers: true, interpolate: true, envOverrides: true, env, ...options });
  expect(shopWith({}).load()).toMatchObject({ l: ['a', 'b', 'c'], second: 'b', fourth: 'none' });
  expect([0, 1, 2, 3].map((index) => shopWith({}).explain(['l', index])[0]?.value)).toEqual(['a', 'b', 'c', undefined]);
  expect(shopWith({ SHOP_L__1: 'x' }).load()).toMatchObject({ l: ['a', 'x', 'c'], second: 'x' });
  expect(failure(() => shopWith({ SHOP_L__3: 'x' }).load()).code).toBe('ENV');

  const shorter = shopWith({ SHOP_L__0: '__unset__', SHOP_L__2: 'x' });
  expect(shorter.load()).toMatchObject({ l: ['b', 'x'], second: 'x' });
  expect(shorter.explain('l.1').map(({ value }) => value)).toEqual(['x', 'c']);
});

test.each([
  ['x', { schema: z.object({ l: z.array(z.number()) }) }],
  ['__ENV(NONE)__', {}],
])(
  'an error in the item %s after an __unset__ has its index in the config and its line in the file',
  (item, options) => {
    const files = { 'shop.yml': `l:\n- __unset__\n- 1\n- ${item}` };
    expect(failure(() => load(files, { markers: true, ...options }))).toMatchObject({ key: 'l.1', line: 4 });
  },
);

test('explain counts the items of a replaced list as get would have', () => {
  const shop = jail({ 'shop.yml': 'l: [__unset__, a]', 'shop_local.yml': 'l: [b]' }).finder({ markers: true });
  expect(shop.explain('l.0').map(({ value }) => value)).toEqual(['b', 'a']);
});
