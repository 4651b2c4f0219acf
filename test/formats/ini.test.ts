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
  ['a =\n  left>=2.0\n  ; c\n  x = y:z\n\n  last\nb = 1', { a: 'left>=2.0\nx = y:z\n\nlast', b: 1 }],
  ['a = one\n  two==2\n  --flag=3\n  http://h/?x=1\n  b = 4', { a: 'one\ntwo==2\n--flag=3\nhttp://h/?x=1', b: 4 }],
  ['\ta =\n    b = 1\n      [s]\nc = 2', { a: '', b: 1, s: { c: 2 } }],
  [
    'a = x \\\n# c\n  y \\\nz\nb = \\\nc = C:\\tmp\\\nd = last \\',
    { a: 'x y z', b: '\\', c: 'C:\\tmp\\', d: 'last \\' },
  ],
  [
    'h[] = a\nh[] = 2\nquick\nurl: http://h/?x=1\nblank:',
    { h: ['a', 2], quick: null, url: 'http://h/?x=1', blank: '' },
  ],
  [
    'fruit: metadata = stream\nidmap config * : backend = tdb',
    { 'fruit: metadata': 'stream', 'idmap config * : backend': 'tdb' },
  ],
  ['a = """5 ; x""" ; c\nb = """1\n  2"""', { a: '5 ; x', b: '1\n  2' }],
  ['[branch "feature x"];c\na = 1', { branch: { 'feature x': { a: 1 } } }],
  ['a = True\nb = FALSE\nc = "True"\nd = tRUE', { a: true, b: false, c: 'True', d: 'tRUE' }],
])('reads %j', (text, expected) => {
  expect(read('ini', text)).toEqual(expected);
});

test('coerce: false keeps text', () => {
  expect(read('ini', 'a = 1', { driver: { ini: { coerce: false } } })).toEqual({ a: '1' });
});

test.each([
  ['a = 1\nport SECRET', 'expected key = value'],
  ['a = 1\nuser:SECRET', 'expected key = value'],
  ['a = 1\nb = """SECRET', 'never closed'],
  ['a = 1\nb = """x""" SECRET', 'only a comment'],
  ['a = {\n}', 'braces'],
  ['a = 1\n[[inputs.cpu]]', 'TOML'],
  ['[client]\n!includedir /etc/mysql/conf.d/', 'includes are not followed'],
  ['a = SECRET\n[a]', 'earlier key'],
  ['[a b c]\n[a b d]', 'same first two words'],
])('refuses %j', (text, reason) => {
  expect(failure(() => read('ini', text))).toMatchObject({ code: 'PARSE', line: 2, message: saying(reason) });
});

test.each([
  ['Warning: disk full = x\nNote: see below =', { 'Warning: disk full': 'x', 'Note: see below': '' }],
  ['; a: b\nWarning: disk full = x\n  Hint: y\nt = """\nc: d"""', { 'Warning: disk full': 'x\nHint: y', t: '\nc: d' }],
  ['query: select a = 1\n[s]\nhost: h', { query: 'select a = 1', s: { host: 'h' } }],
  ['flags: -x y=1', { flags: '-x y=1' }],
])('the other lines tell whether a colon ends the key in %j', (text, expected) => {
  expect(read('ini', text)).toEqual(expected);
});

test('after a boolean or a number, a comment needs no space behind its sign', () => {
  const text =
    'a = false ;for now\nb = True #why\nc = 80 ;usual ; or not\nd = 1 #ccc\ne = no ;x\nf = 007 ;x\ng = false;x\nh = 1 ;\n';
  expect(read('ini', text)).toEqual({
    a: false,
    b: true,
    c: 80,
    d: '1 #ccc',
    e: 'no ;x',
    f: '007 ;x',
    g: 'false;x',
    h: 1,
  });
  expect(read('ini', 'a = "false ;x"\nb = 80 ;x\n  443')).toEqual({ a: 'false ;x', b: '80 ;x\n443' });
  expect(read('ini', 'a = false ;x', { driver: { ini: { coerce: false } } })).toEqual({ a: 'false ;x' });
});

test('a byte-order mark before a later line is no indentation', () => {
  const text = 'a =\n\ufeffb = 1\n  more\n\ufeffc: 2\n\ufeffd\n';
  expect(read('ini', text)).toEqual({ a: '', b: '1\nmore', c: 2, d: null });
});
