import { expect, test } from 'vitest';
import { failure, read, saying } from '../jail.js';

test.each([
  ['a: 2031-04-05\nb: no\nc: 0640\nd: -007', { a: '2031-04-05', b: 'no', c: '0640', d: '-007' }],
  ['a: 0\nb: 0x10\nc: 0o17\nd: 1e3\ne: ~\nf: True', { a: 0, b: 16, c: 15, d: 1000, e: null, f: true }],
  [
    'a: 9007199254740993\nb: -0x1\nc: 0xFFFFFFFFFFFFFFFF',
    { a: '9007199254740993', b: '-0x1', c: '18446744073709551615' },
  ],
  ['1.10: a\n0x1F: b\nTrue: c\nl: [1.10, {1.0: 1.0}]', { '1.10': 'a', '0x1F': 'b', True: 'c', l: [1.1, { '1.0': 1 }] }],
  ['a: &a {x: 1, y: 1}\nb: {y: 2, <<: *a}', { a: { x: 1, y: 1 }, b: { y: 2, x: 1 } }],
  ['a: {x: 1}\n---\n---\na: {y: 2}', { a: { x: 1, y: 2 } }],
  ['a: 5\u00a0kg\nb: "\u00a0"', { a: '5\u00a0kg', b: '\u00a0' }],
  ['# nothing', {}],
  ['---\n~', {}],
])('reads %j', (text, expected) => {
  expect(read('yaml', text)).toEqual(expected);
});

test.each([
  ['a: SECRET\n\tb: 1', 2, 'a tab is used'],
  ['a: *SECRET', 1, 'quote a value that starts with *'],
  ['a: !SECRET', 1, 'quote a value that starts with !'],
  ['a: SECRET\na: 2', 2, 'duplicated'],
  ['a:\n\u00a0\u00a0b: SECRET', 2, 'no-break space'],
  ['a:\n  b:\u00a0SECRET', 2, 'no-break space'],
  ['a: 1\u00a0', 1, 'no-break space'],
  ['```yaml\na: SECRET\n```', 1, 'Markdown fence'],
  ['- SECRET\n---\na: 1', undefined, 'the top level is a list'],
])('refuses %j', (text, line, reason) => {
  const error = failure(() => read('yaml', text));
  expect([error.code, error.line, error.message]).toEqual(['PARSE', line, saying(reason)]);
});

test('a message starts with file, line and column', () => {
  const error = failure(() => read('yaml', 'a:\n\tb: 1'));
  expect(error.message).toBe(`${error.file}:2:1: a tab is used for indentation; YAML needs spaces`);
});
