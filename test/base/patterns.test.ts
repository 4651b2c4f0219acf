import { expect, test } from 'vitest';
import { failure, jail, load } from '../jail.js';

const DATA = { sk: 'a', pay: { sk: 'b', eu: [{ sk: 'c', mode: 'd' }] }, '**': { sk: 'e' } };
const LEAVES = ['sk', 'pay.sk', 'pay.eu.0.sk', 'pay.eu.0.mode', '**.sk'];

test.each([
  ['**.sk', 'abce'],
  ['pay.**.sk', 'bc'],
  ['**.**.sk', 'abce'],
  ['**.*.sk', 'bce'],
  ['**.eu.**.mode', 'd'],
  ['sk.**', 'a'],
  ['**', 'abcde'],
  [['**', 'sk'], 'e'],
  [['*', 'sk'], 'be'],
])('the pattern %j names the same keys as a secret and as opaque', (pattern, named) => {
  for (const option of ['secrets', 'opaque']) {
    const shop = jail({ 'shop.json': JSON.stringify(DATA) }).finder({ [option]: [pattern] });
    const shown = JSON.stringify(shop.masked());
    const hidden = LEAVES.map((key) => shop.get(key)).filter((value) => !shown.includes(`"${value}"`));
    expect(hidden.join('')).toBe(named);
  }
});

test('under ** the top level stays a mapping, whose layers are merged', () => {
  const files = { 'shop.yaml': 'a: {x: 1}\nb: {x: 1}', 'shop_local.yaml': 'b: {y: 2}' };
  const config = load(files, { opaque: ['**'], defaults: { c: 3 } });
  expect([config, Object.isFrozen(config), Object.isFrozen(config.a)]).toEqual([
    { a: { x: 1 }, b: { y: 2 }, c: 3 },
    true,
    false,
  ]);
});

test('** finds a value that refers to itself at any depth, also in a file that lies under a key', () => {
  const parser = {};
  parser.self = parser;
  const files = { 'p.cjs': 'module.exports = (parser) => ({ parser, list: [{ parser }] })' };
  const { a } = load(files, { opaque: ['**.parser'], context: parser, sources: [{ file: 'p.cjs', at: 'a' }] });
  expect([a.parser === parser, a.list[0].parser === parser, Object.isFrozen(parser)]).toEqual([true, true, false]);
});

test.each(['**.parser', '**.*.**.*.**.*.**.parser'])('a loop that %s does not name is past the limits', (pattern) => {
  const files = { 'shop.cjs': 'const a = {}; a.left = a.right = a; module.exports = { a }' };
  expect(failure(() => load(files, { opaque: [pattern] }))).toMatchObject({
    code: 'LIMIT',
    file: expect.stringContaining('shop.cjs'),
  });
});

test('** does not follow aliases that multiply past the limits', () => {
  const lines = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
  const files = { 'shop.yaml': ['a0: &a0 [x]', ...lines].join('\n') };
  expect(failure(() => load(files, { opaque: ['**.parser'] })).code).toBe('LIMIT');
});
