import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failure, jail, load, SEEDED, saying } from '../jail.js';

// Without directives the plain merge does the work, and with them the graph.
describe.each([{}, { directives: true }])('with %o', (manner) => {
  const joined = (low, high, options) =>
    load({ 'shop.json': JSON.stringify(high) }, { defaults: low, ...manner, ...options });

  test.each([
    ['a new item is appended', ['a'], ['b'], ['a', 'b']],
    ['a list replaces the text that is its name, in its place', ['a', 'b'], ['c', ['a', 1]], [['a', 1], 'b', 'c']],
    ['a text replaces the list of its name', [['a', { x: 1 }]], ['a'], ['a']],
    ['a mapping is replaced whole', [{ name: 'a', x: 1 }], [{ name: 'a', y: 2 }], [{ name: 'a', y: 2 }]],
    ['a mapping without a name is appended', [{ x: 1 }], [{ x: 1 }], [{ x: 1 }, { x: 1 }]],
    ["one layer's items stay", ['b'], ['a', ['a', 1]], ['b', 'a', ['a', 1]]],
    ['a number is not its text', [1, null], ['1', null], [1, null, '1']],
  ])('union: %s', (_, low, high, expected) => {
    expect(joined({ list: low }, { list: high }, { arrays: 'union' })).toEqual({ list: expected });
  });

  test('the first pattern that fits counts, and other lists are replaced', () => {
    const of = (item) => ({ plugins: ['p', item], rules: { quotes: [item] }, deep: { list: [item] } });
    expect(joined(of('a'), of('b'), { arrays: { plugins: 'union', 'rules.*': 'replace', '**': 'append' } })).toEqual({
      plugins: ['p', 'a', 'b'],
      rules: { quotes: ['b'] },
      deep: { list: ['a', 'b'] },
    });
    expect(joined(of('a'), of('b'), { arrays: { plugins: 'union' } }).deep).toEqual({ list: ['b'] });
  });

  test('under union, __inherit__ decides the order, and brings no item that is replaced', () => {
    const config = joined({ l: ['a', 'b'] }, { l: [['b', 1], '__inherit__'] }, { arrays: 'union', markers: true });
    expect(config).toEqual({ l: [['b', 1], 'a'] });
  });

  test('an opaque plugin has its name, and stays the same object', () => {
    const [old, newer] = [1, 2].map((version) => ({ name: 'p', version }));
    const options = { defaults: { plugins: [old, 'q'] }, overrides: { plugins: [newer] } };
    const { plugins } = load({}, { ...options, ...manner, arrays: 'union', opaque: ['plugins.*'] });
    expect(plugins).toEqual([newer, 'q']);
    expect(plugins[0]).toBe(newer);
  });

  test('patterns name the keys of the config: after keyCase, and above a source', () => {
    const files = { 'shop.yaml': 'ui: {my_list: [a]}', 'ui.yaml': 'my_list: [b]\n---\nmy_list: [c, a]' };
    const options = { keyCase: 'camel', sources: [{ file: 'ui.yaml', at: 'ui' }], arrays: { 'ui.myList': 'union' } };
    expect(load(files, { ...options, ...manner }).ui.myList).toEqual(['a', 'b', 'c']);
  });

  test('the lists of $import stay appended, and then join those of other layers by the rule', () => {
    const files = {
      '.git': '',
      '.shoprc.yaml': '$import: [a.yaml]\np: [x]\nr: [2]',
      'a.yaml': 'p: [[x, 1], y]\nr: [1]',
    };
    const options = { rc: true, defaults: { p: ['y', 'z'], r: [0] }, arrays: { p: 'union' } };
    expect(load(files, { ...options, ...manner })).toEqual({ p: ['y', 'z', ['x', 1], 'x'], r: [1, 2] });
  });
});

test('a reference joins by the rule of the key where it stands', () => {
  const use = '{underlay: {var: low}, overlay: {var: high}}';
  const files = { 'shop.yaml': `low: {l: [a]}\nhigh: {l: [a, c]}\nunited: ${use}\nappended: ${use}` };
  const options = { directives: true, arrays: { 'united.l': 'union', 'appended.l': 'append' } };
  expect(load(files, options)).toMatchObject({ united: { l: ['a', 'c'] }, appended: { l: ['a', 'a', 'c'] } });
});

test.each(['merge', { plugins: 'merge' }, ['union'], { plugins: true }])(
  'arrays: %j says what is allowed',
  (arrays) => {
    expect(failure(() => jail().finder({ arrays }))).toMatchObject({
      code: 'OPTION',
      message: saying("'union', 'replace' or 'append'"),
    });
  },
);

describe('random layers', () => {
  const NAME = fc.constantFrom('a', 'b', 'c');
  const ITEM = fc.oneof(
    NAME,
    fc.tuple(NAME, fc.nat(9)),
    fc.record({ name: NAME, n: fc.nat(9) }, { requiredKeys: ['n'], noNullPrototype: true }),
  );
  const LIST = fc.array(fc.oneof({ weight: 6, arbitrary: ITEM }, fc.constantFrom('__inherit__', '__unset__')), {
    maxLength: 4,
  });
  const LAYER = fc.record({ x: LIST, y: LIST }, { requiredKeys: [], noNullPrototype: true });
  const RULE = fc.constantFrom('replace', 'append', 'union');
  const CASE = [fc.array(LAYER, { minLength: 3, maxLength: 3 }), fc.record({ x: RULE, y: RULE })];
  const FILES = ['shop.json', 'shop_eu.json', 'shop_local.json'];

  const nameOf = (item) => (typeof item === 'string' ? item : Array.isArray(item) ? item[0] : item.name);

  /** The rule as the manual states it. Each item carries the file that gave it. */
  function byTheRule(low, high, rule) {
    const unused = [...high];
    const successorOf = ({ item }) => {
      const index = unused.findIndex((each) => nameOf(item) && nameOf(each.item) === nameOf(item));
      return rule === 'union' && index >= 0 ? unused.splice(index, 1)[0] : undefined;
    };
    const successors = low.map(successorOf);
    if (high.some(({ item }) => item === '__inherit__'))
      return high.flatMap((each) => (each.item === '__inherit__' ? low.filter((_, at) => !successors[at]) : [each]));
    return rule === 'replace' ? high : [...low.map((each, at) => successors[at] ?? each), ...unused];
  }

  function expectedAt(key, layers, arrays) {
    const lists = layers.map((layer, at) =>
      layer[key]?.filter((item) => item !== '__unset__').map((item) => ({ item, file: FILES[at] })),
    );
    const given = lists.filter(Boolean);
    return given.length > 0 ? given.reduce((low, high) => byTheRule(low, high, arrays[key]), []) : undefined;
  }

  test.each([{}, { directives: true }])(
    'join by the rule, and explain names the file of each item, with %o',
    (manner) => {
      const { finder, write, at } = jail();
      const property = fc.property(...CASE, (layers, arrays) => {
        for (const [index, layer] of layers.entries()) write(FILES[index], JSON.stringify(layer));
        const shop = finder({ arrays, markers: true, profile: 'eu', ...manner });
        for (const key of ['x', 'y']) {
          const expected = expectedAt(key, layers, arrays);
          expect(shop.load()[key]).toEqual(expected?.map(({ item }) => item));
          for (const [index, { item, file }] of (expected ?? []).entries())
            expect(shop.explain([key, index])[0]).toMatchObject({ file: at(file), value: item });
        }
      });
      fc.assert(property, SEEDED);
    },
  );

  test('a list behind a reference joins as if it were written there', () => {
    const { finder, write } = jail();
    const property = fc.property(...CASE, fc.nat(2), (given, arrays, chosen) => {
      const layers = given.map(({ x = [] }) => ({ x: x.filter((item) => !String(item).startsWith('__')) }));
      for (const [index, layer] of layers.entries())
        write(FILES[index], JSON.stringify(index === chosen ? { in: { var: 'aside' }, aside: layer } : { in: layer }));
      const { x } = finder({ arrays: { 'in.x': arrays.x }, directives: true, profile: 'eu' }).load().in;
      expect(x).toEqual(expectedAt('x', layers, arrays).map(({ item }) => item));
    });
    fc.assert(property, SEEDED);
  });
});
