import { expect, test } from 'vitest';
import { failure, jail, load, read } from '../jail.js';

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

test('a variable whose name nests too deep, or has very many words', () => {
  const named = (name) => load({}, { envOverrides: true, env: { [name]: '1' } });
  expect(JSON.stringify(named(`SHOP${'__A'.repeat(100)}`))).toBe(NESTED.json(100));
  for (const depth of [101, 20_000]) expect(failure(() => named(`SHOP${'__A'.repeat(depth)}`)).code).toBe('LIMIT');
  expect(Object.values(named(`SHOP${'_A'.repeat(20_000)}`))).toEqual([1]);
  const map = { A: Array(20_000).fill('a').join('.') };
  expect(failure(() => load({}, { envOverrides: { map }, env: { A: '1' } })).code).toBe('LIMIT');
});

test('defaults that contain themselves', () => {
  const defaults = {};
  defaults.self = defaults;
  expect(failure(() => load({}, { defaults })).code).toBe('LIMIT');
});

test('aliases stay shared through expansion, unless they hold a relative name', () => {
  const config = read('yaml', 'a: &a [__HOME__]\nb: *a\nc: {n: 1, l: &l ["${..n}"]}\nd: {n: 2, l: *l}', {
    macros: true,
    interpolate: true,
  });
  expect(config.b).toBe(config.a);
  expect([config.c.l, config.d.l]).toEqual([['1'], ['2']]);
});

test.each([
  [
    'a missing comma',
    'json',
    `{${lines(40_000, (n) => `"k${n}": {"a": 1, "b": [2, "three"]},`)} "x": 1 "y": 2}`,
    'PARSE',
  ],
  ['elements', 'xml', `<c>${lines(60_000, (n) => `<s name="s${n}"><p>1</p></s>`)}</c>`, 'ok'],
  [
    'aliases over a macro',
    'yaml',
    `a0: &a0 [${Array(10).fill('__HOME__')}]\n${lines(5, (n, before) => `a${n}: &a${n} [${Array(10).fill(`*a${before}`)}]`)}`,
    'ok',
  ],
  ['too many scalars to parse', 'yaml', `l: [${'1,'.repeat(2e6)}]`, 'LIMIT'],
  ['too many macros to expand', 'json', JSON.stringify({ l: Array(400_000).fill('__HOME__') }), 'LIMIT'],
])('%s in a heap of 64 MB gives an answer, and no abort', (_, extension, text, answer) => {
  const { node, preamble } = jail({ [`shop.${extension}`]: text });
  const code = `${preamble} try { new confind.ConfigFinder({ name: 'shop' }).load(); console.log('ok') } catch (e) { console.log(e.code) }`;
  expect(node(['--max-old-space-size=64', '-e', code]).stdout).toBe(`${answer}\n`);
});

test.each([
  ['yaml', (n) => `s${n}:\n  host: h\n  port: ${n}`],
  ['toml', (n) => `[s${n}]\nhost = "h"\nport = ${n}`],
])('an edit of %s that loads in a heap of 64 MB is LIMIT, and no abort', (extension, section) => {
  const { node, preamble } = jail({ [`shop.${extension}`]: lines(40_000, section) });
  const code = `${preamble} const finder = new confind.ConfigFinder({ name: 'shop' });
    console.log(finder.get('s1.port'));
    finder.set('s1.port', 2).catch(({ code }) => console.log(code));`;
  expect(node(['--max-old-space-size=64', '-e', code]).stdout).toBe('1\nLIMIT\n');
});

test('a long text can be set in YAML, unless the file would no longer load', async () => {
  const shop = jail({ 'shop.yaml': 'a: x\n' }).finder();
  const text = `a${' word'.repeat(6e5)}`;
  await shop.set('a', text);
  await expect(shop.set('a', 'x'.repeat(16 * 1024 * 1024))).rejects.toMatchObject({ code: 'LIMIT' });
  expect(shop.reload().a === text).toBe(true);
});

const TOO_MANY_SCALARS = { 'shop.yaml': `l: [${'1,'.repeat(1e6)}]` };
const LOAD = "try { new confind.ConfigFinder({ name: 'shop' }).load() } catch (e) { console.log(e.code) }";

test.each([
  ['--max-old-space-size=64 --max-semi-space-size=128', ''],
  ['--max_semi_space_size=128', '--max-old-space-size=64'],
  ['--max-old-space-size=64', '--max-old-space-size=4096 --max-semi-space-size=100'],
  ['--max-heap-size=448 --max-semi-space-size=128', ''],
])('the heap is known from %s and NODE_OPTIONS=%s', (flags, NODE_OPTIONS) => {
  const { node, preamble } = jail(TOO_MANY_SCALARS);
  expect(node([...flags.split(' '), '-e', preamble + LOAD], { env: { NODE_OPTIONS } }).stdout).toBe('LIMIT\n');
});

test.each([{}, { maxYoungGenerationSizeMb: 300 }])("the heap is known from a worker's resourceLimits %j", (young) => {
  const { run, preamble } = jail(TOO_MANY_SCALARS);
  const options = { eval: true, resourceLimits: { maxOldGenerationSizeMb: 64, ...young } };
  const args = [preamble + LOAD, options].map((each) => JSON.stringify(each));
  expect(run(`new (require('node:worker_threads').Worker)(${args})`)).toBe('LIMIT');
});

test.each(['toml', 'json'])('a place in %s has no line if the lines would not fit in the heap', (extension) => {
  const list = `[${'1,'.repeat(6e5)}1]`;
  const text = extension === 'toml' ? `a = 1\nl = ${list}` : `{"a": 1, "l": ${list}}`;
  const { node, preamble } = jail({ [`shop.${extension}`]: text });
  const code = `${preamble} console.log(new confind.ConfigFinder({ name: 'shop' }).explain('a')[0].line)`;
  expect(node(['--max-old-space-size=64', '-e', code]).stdout).toBe('undefined\n');
});
