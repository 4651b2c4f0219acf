import { expect, test } from 'vitest';
import { failure, load } from '../jail.js';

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
