import { expect, test } from 'vitest';
import { failure, load, saying } from '../jail.js';

const detect = (text) => load({ settings: text }, { file: 'settings', format: 'auto' });

test.each(['{"a":{"b":"x"}}', '<c><a b="x"/></c>', 'a.b = "x"', 'a:\n  b: x', '[a]\nb = x', '<a>\nb x\nc\n</a>\nd'])(
  'detects %j',
  (text) => {
    expect(detect(text).a.b).toBe('x');
  },
);

test('broken JSON is reported as JSON, and not read as conf', () => {
  expect(failure(() => detect('{\n"a": [1,\n}'))).toMatchObject({ code: 'PARSE', line: 3 });
});

test('when nothing fits, each format says why', () => {
  expect(failure(() => detect('<a>\nSECRET')).message).toMatch(/as json:.*as conf:/s);
});

test('format and a prefix say the same', () => {
  expect(load({ 'a.json': 'x: 1' }, { file: 'a.json', format: '.YML' })).toEqual({ x: 1 });
  expect(load({ 'a.json': 'x: 1' }, { file: 'yaml:a.json' })).toEqual({ x: 1 });
});

test.each([
  ['a: 1\na: 2', 2, 'duplicated'],
  ['db:\n  host: h\n port: SECRET', 3, 'indentation'],
  ['{"a": SECRET}', 1, 'not valid JSON'],
  ['name = "a"\nports = [1, 2\nb = 1', 3, 'expected comma'],
  ['a = 1\nname = "SECRET\n', 2, 'string'],
  ['[[s]]\na = SECRET', 2, 'invalid'],
  ['<c>\n<a x="1"/>\n<b x=SECRET/>\n</c>', 3, 'attribute'],
  ['[s]\nport SECRET', 2, 'expected key = value'],
])('%j is evidently one format, and broken', (text, line, reason) => {
  expect(failure(() => detect(text))).toMatchObject({
    code: 'PARSE',
    line,
    message: expect.stringMatching(new RegExp(reason, 'i')),
  });
});

test.each([
  ['a = b: c', { a: 'b: c' }],
  ['name = "a"\nip = [::1]\nuser = clerk', { name: 'a', ip: '[::1]', user: 'clerk' }],
  ['a = 1\nb 2', { a: 1, b: 2 }],
  ['a 1\nb 2', { a: 1, b: 2 }],
  ['//h/:token=x', { '//h/:token': 'x' }],
  ['// c\n{"a": 1}', { a: 1 }],
  ['{a: b}', { a: 'b' }],
  ['/* c */ {"a": 1}', { a: 1 }],
  ['# nothing', {}],
])('%j is read by the format that it suits', (text, expected) => {
  expect(detect(text)).toEqual(expected);
});

test('an rc file is YAML unless it is evidently another format', () => {
  const rc = (text) => load({ 'package.json': '{}', '.shoprc': text }, { rc: true });
  expect(rc('a 1\n<b>\nc 2\n</b>')).toEqual({ a: 1, b: { c: 2 } });
  expect(failure(() => rc('some words')).code).toBe('PARSE');
  expect(failure(() => rc('a: 1\na: 2'))).toMatchObject({ code: 'PARSE', line: 2 });
});

test.each(['yaml', 'json', 'toml', 'conf', 'ini', 'xml', 'pl'])(
  "git's conflict markers in %s are named",
  (extension) => {
    const text = '\n<<<<<<< HEAD\na = SECRET\n=======\na = 2\n>>>>>>> next\n';
    expect(failure(() => load({ [`shop.${extension}`]: text }))).toMatchObject({
      code: 'PARSE',
      line: 2,
      message: saying('conflict'),
    });
  },
);

test.each(['[2001:db8::1]', '[2001:db8::1]:80', '[0-9]+', '[1] first'])('%s does not make INI evidently TOML', (ip) => {
  expect(detect(`[net]\nip = ${ip}\nname = "a"`)).toEqual({ net: { ip, name: 'a' } });
});

const readRc = (text) => load({ 'package.json': '{}', '.shoprc': text }, { rc: true });

test.each([
  ['# c\nname shop\nport 80', { name: 'shop', port: 80 }],
  ['motd Note: closed\nquiet', { motd: 'Note: closed', quiet: null }],
  ['dsn dbi:Pg:a\\\n;b', { dsn: 'dbi:Pg:a;b' }],
  ['motd <<END\nNote: closed\nEND', { motd: 'Note: closed' }],
  ['first name: a\nlast name: b', { 'first name': 'a', 'last name': 'b' }],
])('an rc file may be %j', (text, expected) => {
  expect(readRc(text)).toEqual(expected);
});

test.each(['# c\nsome words', 'my key: 1\nmy key: 2', 'my key:\n  - a\n b'])('the rc file %j is not conf', (text) => {
  expect(failure(() => readRc(text)).code).toBe('PARSE');
});
