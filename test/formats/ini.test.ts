import { expect, test } from 'vitest';
import { failure, read, saying } from '../jail.js';

test.each([
  ['a=1\n; c\n  # c\n[s] ; c\nk k = x = y\nb=1\nb=\n[_]\nc=true', { a: 1, s: { 'k k': 'x = y', b: '' }, c: true }],
  ['[s eu]\na=1\n[s]\nb=2\n[t u v]\nc=3\n[s]\nd=4', { s: { eu: { a: 1 }, b: 2, d: 4 }, t: { u: { c: 3 } } }],
  [
    'a = "x # y" ; c\nb = \'5\'\nc = #fff\nd = v # c\ne = a;b\nf = ; c',
    { a: 'x # y', b: '5', c: '#fff', d: 'v', e: 'a;b', f: '' },
  ],
  [
    'a = it\'s ; Bob\'s\nb = "x", "y"\nc = say "a ; b"\nd = ""x""',
    { a: "it's", b: '"x", "y"', c: 'say "a ; b"', d: '"x"' },
  ],
])('reads %j', (text, expected) => {
  expect(read('ini', text)).toEqual(expected);
});

test('coerce: false keeps text', () => {
  expect(read('ini', 'a = 1', { driver: { ini: { coerce: false } } })).toEqual({ a: '1' });
});

test.each([
  ['a = 1\nSECRET', 'expected key = value'],
  ['a = SECRET\n[a]', 'earlier key'],
  ['[a b c]\n[a b d]', 'same first two words'],
])('refuses %j', (text, reason) => {
  expect(failure(() => read('ini', text))).toMatchObject({ code: 'PARSE', line: 2, message: saying(reason) });
});
