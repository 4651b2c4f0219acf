import { expect, test } from 'vitest';
import { jail } from '../jail.js';

test('explain lists each layer, winner first, as it was written', () => {
  const { finder, at } = jail({ 'shop.yml': '#\nn: __HOME__', 'shop.toml': 'n = "t"' });
  const options = { defaults: { n: 1 }, sources: [{ data: { n: 'd' } }], overrides: { n: 'o' } };
  expect(finder({ ...options, envOverrides: true, env: { SHOP_N: 'e' } }).explain('n')).toStrictEqual([
    { source: 'overrides', value: 'o' },
    { source: 'env', value: 'e', variable: 'SHOP_N' },
    { source: 'data', value: 'd' },
    { source: 'file', value: '__HOME__', file: at('shop.yml'), line: 2 },
    { source: 'file', value: 't', file: at('shop.toml'), line: 1 },
    { source: 'defaults', value: 1 },
  ]);
});

test.each([
  ['yml', 'x: 1\na:\n  l:\n    - 1\n    - k: 2', 'a.l.1.k', 5],
  ['yml', 'b: &b\n  k: 1\n  o: 1\na:\n  o: 2\n  <<: [*b]', 'a.k', 2],
  ['yml', 'b: &b\n  k: 1\n  o: 1\na:\n  o: 2\n  <<: [*b]', 'a.o', 5],
  ['yml', 'a: {k: 1}\n---\na:\n  k: 2', 'a.k', 4],
  ['json', '{"k": 0,\r\n"a": {\r\n"l": [1,\r\n2]}}', 'a.l.1', 4],
  ['json', '/*\n*/ {\n"k": 1}', 'k', 3],
  ['ini', 'k=1\n[a b]\nk=1\nk=2', 'a.b.k', 4],
  ['conf', 't <<E\nx\nE\n<a b>\nk 1\nk 2\n</a>', 'a.b.k.1', 6],
  ['conf', '<a>\nk 1\n</a>\n<a>\nk 2\n</a>', 'a.0.k', 2],
])('in %s %j, %s is on line %i', (extension, text, key, line) => {
  expect(
    jail({ [`shop.${extension}`]: text })
      .finder()
      .explain(key)[0].line,
  ).toBe(line);
});

test('an included value names the included file, as it was when loaded', () => {
  const files = { 'shop.conf': '<<include c>>', c: '\nc 1', 'shop.yml': 'db: {include: db.yml}', 'db.yml': '\n\nh: x' };
  const { finder, at, write } = jail(files);
  const shop = finder({ directives: true });
  shop.load();
  write('c', 'c 2');
  write('db.yml', 'h: y');
  expect(shop.explain('c')).toEqual([{ source: 'file', value: 1, file: at('c'), line: 2 }]);
  expect(shop.explain('db.h')).toEqual([{ source: 'file', value: 'x', file: at('db.yml'), line: 3 }]);
});

test('items of replaced and appended lists, and keys that are gone', () => {
  const { finder } = jail({ 'shop.yml': 'l: [a, b]\nm: {k: 1}', 'shop_local.yml': 'l: [c]\nm: ~' });
  const values = (key, options) =>
    finder(options)
      .explain(key)
      .map(({ value }) => value);
  expect([values('l.0'), values('l.1'), values('m.k')]).toEqual([['c', 'a'], [], []]);
  expect(values('l.2', { arrays: 'append' })).toEqual(['c']);
});

test('lines are found under at, and in package.json', () => {
  const { finder } = jail({ 'package.json': '{\n"shop": {\n"a": 1}}', 'x.yml': '\nk: 1' });
  const shop = finder({ rc: true, sources: [{ file: 'x.yml', at: 'p.q' }] });
  expect([shop.explain('a')[0].line, shop.explain('p.q.k')[0].line]).toEqual([3, 2]);
});
