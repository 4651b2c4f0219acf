import { expect, test } from 'vitest';
import { failure, jail, load, read, saying } from '../jail.js';

const MODULES = {
  'none.mjs': 'export default undefined; export const nothing = null;',
  'stages.cjs': 'exports.default = 1; exports.live = 2;',
  'count.mjs': 'export let n = 0; export function up() { n++; return this }',
  'all.mjs':
    'export * from "./count.mjs"; export * as stages from "./stages.cjs"; export { nothing as "a b" } from "./none.mjs"; export const { x, y: [z = 3], ...rest } = { x: 1, y: [], w: 2 }',
  'even.mjs': 'import { odd } from "./odd.mjs"; export function even(n) { return n === 0 || odd(n - 1) }',
  'odd.mjs':
    'import { even } from "./even.mjs"; export const early = even(0); export const odd = (n) => n !== 0 && even(n - 1)',
  'first.mjs': '(globalThis.order = []).push("first"); export default function () {}',
  'second.cjs': 'globalThis.order.push("second")',
  'data.json': '{"default":1}',
};

test.each([
  'import none, { nothing } from "./none.mjs"; export default { type: typeof none, nothing }',
  'import stages, { live } from "./stages.cjs"; export default { stages, live }',
  'import { n, up } from "./count.mjs"; const self = up()\nup`x`\nexport default { n, self: typeof self, top: typeof this }',
  'import * as all from "./all.mjs"; export default { keys: Object.keys(all), z: all.z, absent: typeof all.absent }',
  'import { even } from "./even.mjs"; import { early } from "./odd.mjs"; export default { even: even(4), early }',
  'order.push("body"); import first from "./first.mjs"; import "./second.cjs"; export default { order, name: first.name }',
  'import data from "./data.json" with { type: "json" }; export default ({ data })',
  'import fs, { existsSync } from "fs"; const { url, dirname } = import.meta; export default { same: fs.existsSync === existsSync, url, dirname, at: import.meta.resolve("./x.mjs"), os: import.meta.resolve("os") }',
  'const text = `import a from "b" ${1}`, __dirname = 1; /* export default 1 */ const config = { text, __dirname }\nexport { config as default }',
])('an ES module gives what Node gives: %s', (text) => {
  const { finder, node } = jail({ ...MODULES, 'shop.mjs': text });
  const { stdout } = node(['-e', 'import("./shop.mjs").then((module) => console.log(JSON.stringify(module.default)))']);
  expect(finder({ macros: false }).load()).toEqual(JSON.parse(stdout));
});

test.each([
  'const a = require("./a.cjs"); module.exports = { a, sloppy: typeof (function () { return this })(), same: this === exports }',
  'module.exports = { main: require.main === module, file: __filename, at: require.resolve("./a.cjs") }; return',
])('CommonJS gives what Node gives: %s', (text) => {
  const circle = {
    'a.cjs': 'exports.early = 1; exports.b = require("./b.cjs")',
    'b.cjs': 'exports.saw = { ...require("./a.cjs") }',
  };
  const { finder, node } = jail({ ...circle, 'shop.cjs': text });
  expect(finder().load()).toEqual(JSON.parse(node(['-p', 'JSON.stringify(require("./shop.cjs"))']).stdout));
});

test.each([
  [
    'mjs',
    'import { v } from "./p.json" assert { type: "json" }; import { w } from "./dir"; export default { v: v + w - 1 }',
  ],
  ['mjs', 'import compiled from "./compiled.cjs"; export default compiled'],
  ['mjs', 'export default { v: require("./p.json").v * Number(__dirname.length > 0) }'],
  ['ts', 'import { v } from "./p.json"; module.exports = { v }'],
  ['cts', 'import p = require("./p.json"); export = { v: p.v }'],
  [
    'ts',
    'import { Shape, v } from "./types"; import { Absent } from "not-installed"; export default { v } as Shape & Absent',
  ],
  ['ts', 'const enum E { A, B } class C { constructor(readonly v: number) {} } export default { ...new C(E.B) }'],
  [
    'ts',
    'import { v } from "./p.json"; export namespace A.B { export const n = v } export default { v: A.B.n * Number(import.meta.url > "") }',
  ],
  [
    'ts',
    'let v = 0; const count = (..._: unknown[]) => { v++ }; class C { @count name?: string } export default { v }',
  ],
])('what Node would refuse keeps working in .%s: %s', (extension, text) => {
  const files = {
    'p.json': '{"v":1}',
    'dir/index.js': 'exports.w = 1',
    'compiled.cjs': 'Object.defineProperty(exports, "__esModule", { value: true }); exports.default = { v: 1 }',
    'types.ts': 'export { Shape } from "./shape"; export const v = 1',
    'shape.ts': 'export interface Shape { v: number }',
  };
  expect(load({ ...files, [`shop.${extension}`]: text })).toEqual({ v: 1 });
});

test.each([
  ['import { prot } from "./count.mjs"; export default {}', 'no export named prot'],
  ['import count from "./count.mjs"; export default {}', 'no export named default'],
  ['export { prot as default } from "./stages.cjs"', 'no export named prot'],
  ['import "./absent"; export default {}', "Cannot find module './absent'"],
  ['import "absent"; export default {}', "Cannot find module 'absent'"],
])('%s is PARSE', (text, reason) => {
  expect(failure(() => load({ ...MODULES, 'shop.mjs': text }))).toMatchObject({
    code: 'PARSE',
    message: saying(reason),
  });
});

test.each([
  ['cjs', '\nmodule.exports = { a: "SECRET" b: 1 }'],
  ['mjs', '\nexport default { a: /SECRET(/ }'],
  ['js', 'with (Math) {}\nmodule.exports = { a: 1 SECRET }'],
  ['ts', '\nexport default { a: "SECRET }'],
  ['ts', 'namespace A {}\nexport default { a: "SECRET" b }'],
])('a syntax error in .%s has its line, and quotes nothing: %s', (extension, text) => {
  expect(failure(() => read(extension, text))).toMatchObject({ code: 'PARSE', line: 2 });
});

test('a line number stays true after imports and types', () => {
  const text = 'import {\n  sep,\n} from "path";\ninterface A {\n  a: 1\n}\nexport default\n{ a: sep.no.such }';
  expect(failure(() => read('ts', text)).line).toBe(8);
});

test.each(['export default { a: import }', 'const a = import;\nexport default { a, b: "SECRET" }'])(
  'TypeScript that makes the compiler fail is PARSE, with its line: %s',
  (text) => {
    const error = failure(() => read('ts', `const n: number = 1;\n\n${text}\n`));
    expect(error).toMatchObject({ code: 'PARSE', line: 3 });
    expect(error.message).toMatch(/:3: the script has a syntax error: this is not valid TypeScript$/);
  },
);

test.each([
  ['const public = 1', 'The keyword public is reserved'],
  ['super.a', 'super keyword outside a method'],
])('a syntax error names the keyword that is out of place: %s', (text, words) => {
  expect(failure(() => read('ts', `${text}\nexport default {}`)).message).toContain(words);
});
