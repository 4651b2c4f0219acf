import { expect, test } from 'vitest';
import { failure, read, saying } from '../jail.js';

test.each([
  ['{ // a\n "a": "x/*y*/ # //", # it\'s\n /* "b": 1 */ "c": [1,], }', { a: 'x/*y*/ # //', c: [1] }],
  ["{ a: 'x\\\ny', b: 0x10, c: .5, d: -Infinity, null: null }", { a: 'xy', b: 16, c: 0.5, d: -Infinity, null: null }],
  ['{"a":-9007199254740993,"b":9007199254740991,"c":1e21}', { a: '-9007199254740993', b: 9007199254740991, c: 1e21 }],
  [`${'// note\n'.repeat(50_000)}{"a":1}`, { a: 1 }],
  [`{a: "${'\\n'.repeat(5e6)}"}`, { a: '\n'.repeat(5e6) }],
  ['/* nothing */', {}],
  ['null', {}],
  ['{a: -.5, b: +.5, c: 5., d: -0, \\u0065: "\\x41\\0"}', { a: -0.5, b: 0.5, c: 5, d: -0, e: 'A\0' }],
])('reads JSON sample %#', (text, expected) => {
  expect(read('json', text)).toEqual(expected);
});

test.each([
  ['{\n"a": SECRET}', 2, 'not valid JSON'],
  ['{\n"a": "SECRET,\n"b": 1}', 2, 'not closed'],
  ['{\n"a": ["SECRET"\n', 2, 'ends before'],
  ['{\n"a": "C:\\SECRET"}', 2, 'backslash'],
  ['{\n"a": .}', 2, 'not valid JSON'],
  ['{\n"a": 007}', 2, 'not valid JSON'],
  ['{\n"a": "C:\\users"}', 2, 'backslash'],
  ['{}\n{}', 2, 'not valid JSON'],
  ['{\n“a”: 1}', 2, 'curly quotes'],
  ['```json\n{}\n```', 1, 'Markdown fence'],
])('refuses %j', (text, line, reason) => {
  expect(failure(() => read('json', text))).toMatchObject({ code: 'PARSE', line, message: saying(reason) });
});

test('a long run of comment openers is refused at the first', () => {
  expect(failure(() => read('json', '/* '.repeat(1e6)))).toMatchObject({ column: 1, message: saying('never closed') });
});

test('a .json5 file may escape any letter', () => {
  expect(read('json5', '{a: "\\q"}')).toEqual({ a: 'q' });
});

test.each(['\u2028', '\u2029'])('a line or paragraph separator ends a // comment', (end) => {
  expect(read('json5', `{a: 1, // c${end}b: 2,\n}`)).toEqual({ a: 1, b: 2 });
});
