// Small configs, each the text of the config script or all of its files. `originals.test.ts` compares their values.

/** `[extension of the script, its text, other files]` */
export const JAVASCRIPT = [
  ['mjs', 'const hosts = []\n;["a", "b"].forEach((host) => hosts.push(host))\nexport default { hosts }'],
  ['mjs', 'export default { pattern: /export default/.source, text: `\nexport default 1` }'],
  ['mjs', 'export default { self: typeof this, strict: (function () { return !this })() }'],
  ['mjs', 'let n = 1\nexport { config as default }\nconst config = { n: ++n }'],
  ['mjs', 'class A { static #n = 1; static { A.m = A.#n + 1 } }\nexport default { m: A.m }'],
  ['mjs', 'const port = await Promise.resolve(80)\nexport default { port }'],
  ['mjs', 'const all = []\nfor await (const n of [1, 2]) all.push(n)\nexport default { all }'],
  [
    'mjs',
    'import { a } from "./a.mjs"\nconst f = (a) => a + 1\nexport default { a, b: f(5) }',
    { 'a.mjs': 'export const a = 1' },
  ],
  [
    'mjs',
    'import { f } from "./a.mjs"\nconst x = 1\nf(x)\nexport default { x: f`a` }',
    { 'a.mjs': 'export const f = (x) => String(x)' },
  ],
  [
    'mjs',
    'import A from "./a.mjs"\nexport default { name: A.name, n: new A().n }',
    { 'a.mjs': 'export default class { n = 1 }' },
  ],
  [
    'mjs',
    'import f from "./a.mjs"\nexport default { n: f() }',
    { 'a.mjs': 'export default function f() { return 1 }\n(() => 2)()' },
  ],
  [
    'mjs',
    'import * as all from "./all.mjs"\nexport default { ...all }',
    {
      'all.mjs': 'export * from "./a.mjs"\nexport * from "./b.mjs"',
      'a.mjs': 'export const a = 1, both = 1',
      'b.mjs': 'export const b = 2, both = 2',
    },
  ],
  [
    'mjs',
    'import { a } from "./all.mjs"\nexport default { a }',
    {
      'all.mjs': 'export * from "./a.mjs"\nexport * from "./b.mjs"',
      'a.mjs': 'export const a = 1',
      'b.mjs': 'export { a } from "./a.mjs"',
    },
  ],
  [
    'mjs',
    'import { a } from "./all.mjs"\nexport default { a }',
    { 'all.mjs': 'export * from "./a.mjs"\nexport const a = 2', 'a.mjs': 'export const a = 1' },
  ],
  ['mjs', 'export { default } from "./a.mjs"', { 'a.mjs': 'export default { a: 1 }' }],
  [
    'mjs',
    'import { n, up } from "./a.mjs"\nconst before = n\nup()\nexport default { before, n }',
    { 'a.mjs': 'export let n = 0\nexport const up = () => n++' },
  ],
  [
    'mjs',
    'import { n } from "./a.mjs"\nlet threw = false\ntry { n = 2 } catch { threw = true }\nexport default { threw, n }',
    { 'a.mjs': 'export let n = 1' },
  ],
  ['mjs', 'const { a } = await import("./a.mjs")\nexport default { a }', { 'a.mjs': 'export const a = await 1' }],
  ['mjs', 'let code\ntry { await import("./none.mjs") } catch (error) { code = error.code }\nexport default { code }'],
  [
    'mjs',
    'import { createRequire } from "node:module"\nconst require = createRequire(import.meta.url)\nexport default { ...require("./a.json"), b: require("./b").b }',
    { 'a.json': '{"a":1}', 'b.js': 'exports.b = 2' },
  ],
  [
    'mjs',
    'import Module from "module"\nexport default { a: Module.createRequire(import.meta.dirname + "/")("./a.json"), fs: Module.isBuiltin("fs") }',
    { 'a.json': '1' },
  ],
  [
    'mjs',
    'import a from "#a"\nexport default { a }',
    { 'package.json': '{"imports":{"#a":{"import":"./a.mjs","default":"./none.js"}}}', 'a.mjs': 'export default 1' },
  ],
  [
    'mjs',
    'import a from "dual"\nexport default { a }',
    {
      'node_modules/dual/package.json': '{"exports":{"require":"./r.cjs","import":"./i.mjs"}}',
      'node_modules/dual/i.mjs': 'export default "import"',
    },
  ],
  [
    'js',
    'import "./setup.js"\nexport default { ...globalThis.madeBySetup }',
    {
      'package.json': '{"type":"module"}',
      'setup.js': 'globalThis.madeBySetup = { self: typeof this, strict: (function () { return !this })() }',
    },
  ],
  [
    'js',
    'require("./setup.js")\nmodule.exports = globalThis.madeBySetup',
    { 'package.json': '{}', 'setup.js': 'globalThis.madeBySetup = { self: typeof this }' },
  ],
  ['cjs', 'exports.a = 1\nmodule.exports.b = 2\nthis.c = 3'],
  ['cjs', 'module.exports = { a: 1 }\nexports.lost = 2'],
  ['cjs', 'module.exports = { octal: 0644, hoisted: f() }\nfunction f() { return typeof later }\nvar later = 1'],
  [
    'cjs',
    'let local = {}\ntry { local = require("./none") } catch (error) { local.code = error.code }\nmodule.exports = local',
  ],
  [
    'cjs',
    'module.exports = { a: require("./a"), dir: require("./dir") }',
    { 'a.js': 'module.exports = "js"', 'a.json': '"json"', 'dir/index.json': '"index"' },
  ],
  [
    'cjs',
    'const base = require("./base.cjs")\nbase.hosts.push("b")\nmodule.exports = { base, seen: require("./seen.cjs") }',
    { 'base.cjs': 'exports.hosts = ["a"]', 'seen.cjs': 'module.exports = require("./base.cjs").hosts.length' },
  ],
  [
    'cjs',
    'require("./patch.cjs")\nconst base = require("./base.cjs")\ndelete base.gone\nbase.n++\nmodule.exports = base',
    { 'base.cjs': 'module.exports = { n: 1, gone: 1, l: [] }', 'patch.cjs': 'require("./base.cjs").l.push(1)' },
  ],
  [
    'cjs',
    'const add = require("./add.cjs")\nconst base = require("./base.cjs")\nadd("own")\nmodule.exports = base',
    {
      'base.cjs': 'exports.l = []',
      'add.cjs': 'const { l } = require("./base.cjs")\nl.push("once")\nmodule.exports = (item) => l.push(item)',
    },
  ],
  [
    'cjs',
    'const m = require("./m.cjs")\nrequire("./b.json").h.push("x")\nmodule.exports = m',
    { 'm.cjs': 'exports.j = require("./b.json")', 'b.json': '{"h":[]}' },
  ],
  [
    'cjs',
    'const { hosts } = require("./all.cjs")\nhosts.push("x")\nmodule.exports = { hosts }',
    {
      'all.cjs':
        'exports.__esModule = true\nconst a = require("./a.cjs")\nObject.defineProperty(exports, "hosts", { enumerable: true, get: () => a.hosts })',
      'a.cjs': 'exports.hosts = []',
    },
  ],
];

const log = 'const log: unknown[] = []\nconst note = (x: unknown) => log.push(x)\n';

/** An enum, and text and code that look like a compiled one. */
const lookalikes = `enum E { Low, Dev = 'dev', Usual = Dev }
const m: any = {}, n: any = {}
m[m["k"] = 1] = 2
m[m["s"] = "v"] = "s" // m[m["k"] = 1] = "k"
;(function (n) { n[n["a"] = "b"] = "a"; })(n || {})
const texts = ['m[m["k"] = 1] = "k"', \`E[E["Low"] = \${E.Low}] = "Low";\`, /m[m["k"] = 1]/.source, '{/*__confind enum*/m[m["k"] = 1]}']
function own() { m[m["k"] = 1] = "k"; }
const all = { ...E, m, n, texts, isOwn: !/typeof|Proxy/.test(String(own)) }
`;

/** `[the text of shop.ts, other files]`. Most are in Prettier's style without semicolons. */
export const TYPESCRIPT = [
  [`${log}type R = 'eu'\n;(['eu'] as R[]).forEach((x) => note(x))\nexport default { log }`],
  [`${log}type R = 'eu'\n;['eu'].forEach((x) => note(x))\nexport default { log }`],
  [`${log}export type R = { a: 1; [key: string]: 1 }\n;\`\${note(1)}\`.length\nexport default { log }`],
  [`${log}declare const absent: number\n;(() => note(1))()\nexport default { log }`],
  [`${log}declare function absent(): void\n;/a/.test('a') && note(1)\nexport default { log }`],
  [`${log}interface A {\n  a: 1\n}\n(() => note(1))()\nexport default { log }`],
  [`${log}type R = 1;\n(() => note(1))()\nexport default { log }`],
  [`${log}type R = number\n;<R>note(1)\ntype S = 1\n;-note(2)\nexport default { log }`],
  [
    `${log}import type { A } from './a.js'\n;(() => note(1 as A))()\nexport default { log }`,
    { 'a.ts': 'export type A = 1' },
  ],
  [
    `${log}import { A } from './a.js'\n;(() => note(1 as A))()\nexport default { log }`,
    { 'a.ts': 'export type A = 1' },
  ],
  [`${log}const f = note as Function\n(() => note(1))()\nexport default { log, f: typeof f }`],
  [
    `${log}function run() {\n  const n = note\n  type T = 1\n  ;[1].forEach((x) => n(x as T))\n}\nrun()\nexport default { log }`,
  ],
  ['const text = `\n;(a)\n@b\nnamespace c {`\nfor (let i = 0; (i < 1); (i++)) {}\nexport default { text }'],
  ["class A {\n  a = 1\n  declare b: number\n  ;['c'] = 2\n}\nexport default { ...new A() }"],
  ['const n = 1 as number\n  + 2\nconst f = <T,>(x: T) => x\nconst m = f<number>\n(4)\nexport default { n, m }'],
  ['function make() {\n  return <\n    T,\n  >(x: T) => x\n}\nexport default { n: make()(1) }'],
  ["enum E { Dev = 'dev', Usual = Dev }\nexport default { ...E }"],
  ["enum E { dev = 'dev', usual = dev, joined = 'a' + 'b', quoted = `x${dev}` }\nexport default { ...E }"],
  [
    "import { Other } from './a.js'\nconst home = '/home'\nenum E {\n  A = Other.A,\n  N = Other.N,\n  Home = home,\n}\nexport default { ...E }",
    { 'a.ts': "export enum Other { A = 'a', N = 5 }" },
  ],
  ["enum E { A, B = 5, C, 'd-e' = B << 1, F = 'abc'.length, G = -1, H }\nexport default { ...E }"],
  [`${lookalikes}export default all`],
  [`${lookalikes}const arg = (..._: unknown[]) => {}\nclass A { m(@arg a: 1) {} }\nexport default all`],
  ['enum E { Direct, Proxy, Object }\nexport default { ...E }'],
  [
    "const s = 's'\nexport enum E {\n  'a-b' = s, // one\n  default = s,\n  'c\"]' = [1, 2][1],\n  'd-e' = 7,\n  'f-g'\n}\nenum None {}\ndeclare enum Absent { A }\nexport default { ...E, ...None }",
  ],
  [
    'const m: any = {}\nenum E { A = m[m["k"] = "v"] = 1, B = (() => { m[m["l"] = "w"] = "l"; return 2 })() }\nexport default { ...E, m }',
  ],
  [
    "const s = 's'\nenum E { 'a-b' = (() => { enum F { A = s, B = 1 } return Object.keys(F).length })(), C = s }\nexport default { ...E }",
  ],
  ["const s = 's'\nnamespace N { export enum E { A = s, B = 1 } }\nexport default { ...N.E }"],
  [
    "const texts = ['function _applyDecoratedDescriptor(', `function _initializerWarningHelper(`]\nexport default { texts }",
  ],
  [
    `${log}function _applyDecoratedDescriptor(n: number) { return n }\nconst each = (_: object, key: string) => { note(key) }\nclass A { @each a = _applyDecoratedDescriptor(1) }\nexport default { log, a: new A().a, text: 'function _initializerWarningHelper(' }`,
  ],
  ['const enum E { A = 1, B }\nenum M { A }\nenum M { B = 1 }\nexport default { b: E.B, ...M }'],
  [
    'abstract class Base {\n  abstract kind: string\n  constructor(public a: number, readonly b = 2) {}\n}\nclass A extends Base {\n  kind = "a"\n  unset?: number\n  constructor(private c: number) { super(1) }\n}\nexport default { ...new A(3), keys: Object.keys(new A(3)).sort() }',
  ],
  [
    'function f(x: string): string;\nfunction f(x: number): number;\nfunction f(this: void, x: unknown) { return x; }\nexport default { a: f(1)!, b: <string>f("b") } satisfies object;',
  ],
  [
    'const a = 1, b = 2, c = 3;\nconst pick = (x?: number) => (x ? (y: number): number => y : null);\nexport default { less: [a < b, c > a], n: pick(1)?.(c) } as const;',
  ],
  [
    'namespace N {\n  export const a = 1\n  export namespace Inner { export const b = a + 1 }\n}\nexport default { ...N, Inner: { ...N.Inner } }',
  ],
  [
    'declare global {\n  namespace NodeJS {\n    interface ProcessEnv { A: string }\n  }\n}\nconst module = { namespace: 1 }\nexport default { ...module }',
  ],
  [
    "import { port } from './ports.js'\nexport default { port }",
    { 'ports.ts': 'export const port: number = 2', 'ports.js': 'export const port = 1' },
  ],
  [
    "import { type A, b } from './all.js'\nexport default { b: b as A }",
    {
      'all.ts': "export type { A } from './a.js'\nexport { b } from './a.js'",
      'a.ts': 'export type A = number\nexport const b = 1',
    },
  ],
  [
    "import { A } from './a.js'\nconst a: A = 1\nexport default { a, ran: 'ranTypesOnly' in globalThis }",
    { 'a.ts': 'export type A = 1\n;(globalThis as any).ranTypesOnly = 1' },
  ],
  [
    'const port: number = await Promise.resolve(80);\nlet late!: string;\nlate ??= "x";\nexport default { port, late };',
  ],
  [
    `${log}const each = (_: object, key: string) => { note(key) }\nconst whole = (c: Function) => { note(c.name) }\n@whole\nclass A {\n  @each a = 1\n  @each b!: number\n  @each m() {}\n}\nexport default { log, a: new A().a }`,
  ],
  [
    'function twice(_: object, __: string, d: PropertyDescriptor) {\n  const f = d.value;\n  d.value = () => f() * 2;\n}\nclass A { @twice m() { return 2; } }\nexport default { n: new A().m() };',
  ],
  [
    `${log}const arg = (_: object, key: unknown, index: number) => { note([String(key), index]) }\nclass A { m(a: 1, @arg b: 2) {} }\nexport default { log }`,
  ],
  [
    `${log}const listed = (_: unknown, context: any) => { note(typeof context.name) }\nclass A { @listed m() {} }\nexport default { log }`,
  ],
  [
    `${log}const tag = (what: any) => (_: object, __: string) => { note([what.name ?? what, 'name' in String.prototype]) }\nclass A { @tag('db') m() {} }\nexport default { log }`,
  ],
  [`${log}{\n  using a = { [Symbol.dispose]: () => note('end') }\n  note('body')\n}\nexport default { log }`],
];
