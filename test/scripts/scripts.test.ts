import fs from 'node:fs';
import { expect, test } from 'vitest';
import { failure, jail, load, project, read, saying } from '../jail.js';

const confind = `require(${JSON.stringify(project)})`;

test.each([
  ['cjs', 'module.exports = { n: N }'],
  ['js', 'exports.n = N'],
  ['js', 'const config = { n: N }; export { config as default }'],
  ['mjs', 'import path from "node:path"; export default () => ({ n: N * path.sep.length })'],
  ['ts', 'const n: number = N; export default { n }'],
  ['mts', 'export default { n: N } satisfies object'],
  ['cts', 'export = { n: N as number }'],
])('an edited .%s file reloads, and writes nothing: %s', (extension, text) => {
  const name = `shop.${extension}`;
  const { finder, write, dir } = jail({ [name]: text.replace('N', '1') });
  const shop = finder();
  expect(shop.load()).toEqual({ n: 1 });
  write(name, text.replace('N', '2'));
  expect(shop.reload()).toEqual({ n: 2 });
  expect(fs.readdirSync(dir)).toEqual([name]);
});

test('a CommonJS file behind a swapped link is fresh', () => {
  const { finder, write, at } = jail({
    'a.cjs': 'exports.n = 1',
    'b.cjs': 'exports.n = 2',
    'shop.cjs': { link: 'a.cjs' },
  });
  const shop = finder();
  shop.load();
  fs.rmSync(at('shop.cjs'));
  write('shop.cjs', { link: 'b.cjs' });
  expect(shop.reload()).toEqual({ n: 2 });
});

test.each([
  ['throw new Error("ran")', 'no default export'],
  ['// module.exports = {}\nconsole.log("export default"); throw new Error("ran")', 'no default export'],
  ['#!/usr/bin/env node\nthrow new Error("ran"); module.exports = {}', 'starts with #!'],
  [Buffer.from('// Malmö\nthrow new Error("ran")', 'latin1'), 'no default export'],
])('a program is passed over unrun, and NOT_FOUND says so: %s', (text, reason) => {
  expect(load({ 'shop.js': text, 'shop.yaml': 'a: 1' })).toEqual({ a: 1 });
  expect(failure(() => read('js', text, { required: true }))).toMatchObject({
    code: 'NOT_FOUND',
    message: saying(reason),
  });
});

test.each(['shop.js', 'shop'])('the running program is passed over: node %s', (name) => {
  const program = `module.exports = {}; console.log(new (${confind}.ConfigFinder)({ name: 'shop' }).load())`;
  expect(jail({ 'shop.js': program, 'shop.json': '{"a":1}' }).node([name]).stdout).toBe('{ a: 1 }\n');
});

test('a config file that loads itself is a cycle', () => {
  const text = `module.exports = ${confind}.ConfigFinder.open(__filename)`;
  expect(failure(() => read('cjs', text))).toMatchObject({ code: 'CYCLE', file: saying('shop.cjs') });
});

test.each([
  ['mjs', 'export default async () => { throw new Error("late") }', 'promise', undefined],
  ['cjs', 'module.exports = () => {}', 'no value', undefined],
  ['cjs', 'module.exports = { get a() { throw new Error("late") } }', 'late', 1],
  ['mjs', 'throw new Error("ran"); export default await {}', 'loadAsync', undefined],
  ['ts', 'export default { a: 1 b }', 'expected ","', 1],
  ['cjs', 'module.exports = [1]', 'a list', undefined],
  ['cjs', 'module.exports = {};\nthrow new Error("boom")', 'boom', 2],
  ['ts', 'export default {\n a: ,\n}', 'Unexpected token', 2],
])('a broken .%s file: %s', (extension, text, reason, line) => {
  const error = failure(() => read(extension, text));
  expect([error.code, error.message, error.line]).toEqual(['PARSE', saying(reason), line]);
});

test('a named script without a default export is reported', () => {
  expect(failure(() => load({ 'a.mjs': 'export const a = 1' }, { file: 'a.mjs' })).message).toContain(
    'no default export',
  );
});

test('extensions forbids a script even when a variable names it', () => {
  const options = { extensions: ['yaml'], env: { SHOP_CONFIG: 'js:a.txt' } };
  expect(failure(() => load({ 'a.txt': 'throw new Error("ran")' }, options)).code).toBe('FORMAT');
});

test('a CommonJS file in UTF-16 or a code page keeps its text', () => {
  const text = 'module.exports = { town: "Malmö" }';
  expect(read('cjs', Buffer.from(`\ufeff${text}`, 'utf16le'))).toEqual({ town: 'Malmö' });
  expect(read('js', Buffer.from(text, 'latin1'), { encoding: 'windows-1252' })).toEqual({ town: 'Malmö' });
});
