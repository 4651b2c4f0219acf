import { expect, test } from 'vitest';
import { failure, load, read } from '../jail.js';

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index + 1, index)).join('\n');

const NESTED = {
  json: (n) => `${'{"a":'.repeat(n)}1${'}'.repeat(n)}`,
  json5: (n) => `${'{a:'.repeat(n)}1${'}'.repeat(n)}`,
  yaml: (n) => `${'{a: '.repeat(n)}1${'}'.repeat(n)}`,
  toml: (n) => `a = ${'{a = '.repeat(n - 1)}1${'}'.repeat(n - 1)}`,
  conf: (n) => `${'<a>\n'.repeat(n - 1)}a 1\n${'</a>\n'.repeat(n - 1)}`,
  xml: (n) => `${'<a>'.repeat(n + 1)}1${'</a>'.repeat(n + 1)}`,
  pl: (n) => `${'+{a=>'.repeat(n)}1${'}'.repeat(n)}`,
};

test.each(Object.keys(NESTED))('%s may nest 100 deep and no more', (extension) => {
  for (const directives of [false, true]) {
    expect(JSON.stringify(read(extension, NESTED[extension](100), { directives }))).toBe(NESTED.json(100));
  }
  for (const depth of [101, 50_000])
    expect(failure(() => read(extension, NESTED[extension](depth))).code).toBe('LIMIT');
});

const bomb = (item) => `a0: xxxxxxxx\n${lines(40, (n, before) => `a${n}: ${item(`a${before}`)}`)}`;

test.each([
  ['a large file', 'ini', `a=${'x'.repeat(16 * 1024 * 1024)}`],
  ['aliases', 'yaml', `a0: &a0 x\n${lines(40, (n, before) => `a${n}: &a${n} [*a${before}, *a${before}]`)}`],
  ['aliases of long text', 'yaml', `a: &a ${'x'.repeat(1e6)}\nb: [${'*a,'.repeat(1000)}]`],
  ['merged mappings', 'yaml', `a: &a {x: 1}\nb: {<<: [${'*a,'.repeat(101)}]}`],
  ['an alias inside its anchor', 'yaml', 'a: &a [*a]'],
  ['dotted keys', 'toml', `${'a.'.repeat(50_000)}a = 1`],
  ['signs', 'pl', `{a => ${'- '.repeat(50_000)}1}`],
  [
    'entities',
    'xml',
    `<!DOCTYPE c [<!ENTITY e0 "x">${lines(40, (n, before) => `<!ENTITY e${n} "&e${before};&e${before};">`)}]><c a="&e40;"/>`,
  ],
  ['conf variables', 'conf', `a0 x\n${lines(40, (n, before) => `a${n} $a${before}$a${before}`)}`],
  ['interpolation', 'yaml', bomb((name) => `"\${${name}}\${${name}}"`)],
  ['var', 'yaml', bomb((name) => `[{var: ${name}}, {var: ${name}}]`)],
  [
    'underlays',
    'yaml',
    bomb((name) => `{l: &u {underlay: [{var: ${name}}, {var: ${name}}]}, r: *u}`).replace('xxxxxxxx', '{}'),
  ],
  ['nesting by var', 'yaml', `a0: x\n${lines(200, (n, before) => `a${n}: {in: {var: a${before}}}`)}`],
])('%s past the limit', (_, extension, text) => {
  const options = { directives: true, interpolate: true, driver: { conf: { interpolateVars: true } } };
  expect(failure(() => read(extension, text, options)).code).toBe('LIMIT');
});

test.each([
  ['conf', (next) => `<a>\n<<include ${next}>>\n</a>\n<b>\n<<include ${next}>>\n</b>`],
  ['yaml', (next) => `a: {include: ${next}}\nb: {include: ${next}}`],
])('%s files that each include the next twice', (extension, text) => {
  const files = Object.fromEntries(
    Array.from({ length: 40 }, (_, n) => [`${n}.${extension}`, text(`${n + 1}.${extension}`)]),
  );
  files[`40.${extension}`] = '';
  expect(failure(() => load(files, { file: `0.${extension}`, directives: true })).code).toBe('LIMIT');
});

test('defaults that contain themselves', () => {
  const defaults = {};
  defaults.self = defaults;
  expect(failure(() => load({}, { defaults })).code).toBe('LIMIT');
});
