import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jail, load, SEEDED } from '../jail.js';

const key = fc.constantFrom('a', 'b', 'c', 'constructor', 'prototype', 'a.b');
const { mapping } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, fc.constantFrom(null, 0, 1, '', 'x', false), tie('mapping'), tie('list')),
  list: fc.array(tie('value'), { maxLength: 2 }),
  mapping: fc.dictionary(key, tie('value'), { noNullPrototype: true }),
}));

const isMapping = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** The rule as the manual states it, two values at a time. */
function byTheRule(low, high, arrays) {
  if (arrays === 'append' && Array.isArray(low) && Array.isArray(high)) return [...low, ...high];
  if (!isMapping(low) || !isMapping(high)) return high;
  const result = { ...low };
  for (const [name, value] of Object.entries(high)) {
    result[name] = Object.hasOwn(low, name) ? byTheRule(low[name], value, arrays) : value;
  }
  return result;
}

const deeplyFrozen = (value) =>
  Object.isFrozen(value) && Object.values(value ?? '').every((item) => typeof item !== 'object' || deeplyFrozen(item));

// Without directives the plain merge does the work, and with them the graph. One rule holds the two together.
test.each([{}, { directives: true }])('four layers merge by the rule, with %o', (options) => {
  const { finder, write } = jail();
  const layers = fc.tuple(mapping, mapping, mapping, mapping);
  const property = fc.property(layers, fc.constantFrom('replace', 'append'), (all, arrays) => {
    const [defaults, main, local, overrides] = all;
    write('shop.json', JSON.stringify(main));
    write('shop_local.yaml', JSON.stringify(local));
    const config = finder({ defaults, overrides, arrays, ...options }).load();
    expect(JSON.stringify(config)).toBe(JSON.stringify(all.reduce((low, high) => byTheRule(low, high, arrays))));
    expect(deeplyFrozen(config)).toBe(true);
  });
  fc.assert(property, SEEDED);
});

test.each([
  ['json', '{"__proto__":{"mark":1},"a":{"__proto__":{"mark":1}}}'],
  ['json5', '{__proto__:{mark:1},a:{__proto__:{mark:1}}}'],
  ['yaml', '__proto__: {mark: 1}\na: {__proto__: {mark: 1}}'],
  ['toml', '__proto__.mark = 1\n[a.__proto__]\nmark = 1'],
])('__proto__ keys in %s are dropped', (extension, text) => {
  const config = load({ [`shop.${extension}`]: text });
  expect(config).toStrictEqual({ a: {} });
  expect([config.mark, config.a.mark, {}.mark]).toEqual([undefined, undefined, undefined]);
});
