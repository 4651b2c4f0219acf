import path from 'node:path';
import { expect, test } from 'vitest';
import { failure, jail, load, saying } from '../jail.js';

test('each macro gives its text, which is not expanded again', () => {
  const text = `h: __HOME__\np: ["__path_to(a/b)__", "x:__path_to(a,b)__"]\ne: __ENV(V)____ENV(EMPTY)__\nf: __file(pw)__
l: __literal(__HOME__, \${h})__\ns: __sum(1,2)__\nu: __init__ __file__ __ENV(\n__HOME__: key`;
  const { finder, at } = jail({ 'app/shop.yaml': text, 'app/pw': '__HOME__\r\n\r\n' });
  const substitute = { sum: (a, b) => `__HOME__${Number(a) + Number(b)}` };
  expect(
    finder({ path: 'app', env: { V: '__HOME__ ${h} $&', EMPTY: '' }, substitute, interpolate: true }).load(),
  ).toEqual({
    h: at('app'),
    p: [at('app/a/b'), `x:${at('app/a/b')}`],
    e: '__HOME__ ${h} $&',
    f: '__HOME__\r\n',
    l: '__HOME__, ${h}',
    s: '__HOME__3',
    u: '__init__ __file__ __ENV(',
    __HOME__: 'key',
  });
});

test.each([
  [{ pathTo: 'x', path: 'a', overrides: { home: 'b' } }, 'x'],
  [{ path: 'a', overrides: { home: 'b' } }, 'b'],
  [{ path: 'a', overrides: { home: '__path_to(../b)__' } }, 'b'],
  [{ path: ['a', 'b'], overrides: { home: 'none' } }, 'a'],
  [{ path: 'a/shop' }, 'a'],
  [{ path: 'a', env: { SHOP_CONFIG: 'b' } }, 'a'],
  [{ file: 'b/shop.yml' }, 'b'],
  [{}, '.'],
])('home under %j is %s', (options, home) => {
  const { finder, dir } = jail({ 'a/shop.yml': '', 'b/shop.yml': '' });
  expect(finder({ defaults: { h: '__HOME__' }, ...options }).get('h')).toBe(path.join(dir, home));
});

test('macros can be switched off, replaced, and overridden before they fail', () => {
  const files = { 'shop.yml': 'a: __ENV(NOPE)__' };
  expect(load(files, { macros: false, interpolate: true })).toEqual({ a: '__ENV(NOPE)__' });
  expect(load(files, { substitute: { ENV: (name) => name } })).toEqual({ a: 'NOPE' });
  expect(load(files, { overrides: { a: '__literal(x)__' } })).toEqual({ a: 'x' });
});

test.each([
  ['__ENV(NOPE)__', 'ENV', 'NOPE'],
  ['__ENV(constructor)__', 'ENV', 'constructor'],
  ['__file(none)__', 'NOT_FOUND', 'none'],
  ['__file(.)__', 'UNREADABLE', 'not a regular file'],
  ['__nothing__', 'INVALID', 'returned nothing'],
])('%s fails with key, file and line', (macro, code, reason) => {
  const error = failure(() => load({ 'shop.yml': `db:\n  pw: SECRET${macro}` }, { substitute: { nothing() {} } }));
  expect(error).toMatchObject({ code, key: 'db.pw', file: saying('shop.yml'), line: 2, message: saying(reason) });
});
