// A script gives the value that Node gives, or for TypeScript what tsc compiles, or it is refused.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { failure, jail, load, project, read, saying } from '../jail.js';
import { JAVASCRIPT, TYPESCRIPT } from './programs.js';

/** A hook gets only ten seconds by default, which a busy machine can use up on tsc. */
const SETUP_LIMIT = 120_000;

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'confind-originals-'));
afterAll(() => fs.rmSync(root, { recursive: true }));

/** Gives each program a directory of its own under `group`, and gives those directories. */
function writeAll(group, programs) {
  return programs.map((files, index) => {
    const dir = path.join(root, group, String(index));
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
      fs.writeFileSync(path.join(dir, name), text);
    }
    return dir;
  });
}

/** The default export of each file. They share one process, since starting it takes longer than running them all. */
function valuesInNode(files) {
  const code = `import { pathToFileURL } from 'node:url';
    for (const file of process.argv.slice(1)) console.log(JSON.stringify((await import(pathToFileURL(file))).default));`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', code, ...files], { encoding: 'utf8' });
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** A reload must give what a new process does, too. */
async function expectValue(files, expected) {
  const shop = jail(files).finder({ macros: false });
  expect([await shop.loadAsync(), await shop.reloadAsync(), await shop.reloadAsync()]).toEqual([
    expected,
    expected,
    expected,
  ]);
}

describe('as in Node', () => {
  const names = JAVASCRIPT.map(([extension]) => `shop.${extension}`);
  const programs = JAVASCRIPT.map(([, text, others], index) => ({ ...others, [names[index]]: text }));
  let values: unknown[];

  beforeAll(() => {
    values = valuesInNode(writeAll('node', programs).map((dir, index) => path.join(dir, names[index])));
  }, SETUP_LIMIT);

  test.each(JAVASCRIPT.map(([, text], index) => [text, index]))('%j', (_, index) =>
    expectValue(programs[index], values[index]),
  );
});

describe("as tsc's output, by either compiler", () => {
  const programs = TYPESCRIPT.map(([text, others]) => ({ ...others, 'shop.ts': text }));
  let values: unknown[];

  beforeAll(() => {
    const dirs = writeAll('tsc', programs);
    const compilerOptions = {
      target: 'es2023',
      lib: ['esnext'],
      module: 'node20',
      types: [],
      experimentalDecorators: true,
      skipLibCheck: true,
    };
    const top = path.join(root, 'tsc');
    fs.writeFileSync(path.join(top, 'package.json'), '{"type":"module"}');
    fs.writeFileSync(path.join(top, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    execFileSync(process.execPath, [path.join(project, 'node_modules/typescript/bin/tsc'), '-p', top], {
      stdio: [0, 2, 2],
    });
    values = valuesInNode(dirs.map((dir) => path.join(dir, 'shop.js')));
  }, SETUP_LIMIT);

  test.each(TYPESCRIPT.map(([text], index) => [text, index]))('%j', async (text, index) => {
    await expectValue(programs[index], values[index]);
    await expectValue({ ...programs[index], 'shop.ts': `${text}\nnamespace ForBabel {}` }, values[index]);
  });
});

test.each([
  ['// auth module settings\n// see the wiki\nexport default {}', false],
  ['const a = "namespace a {", b = `@x`\nexport default {}', false],
  ['export declare namespace A.B { namespace C {} }\ndeclare module "x" {}\nexport default {}', false],
  ['namespace /* a */ A\n{ export const a = 1 }\nexport default {}', true],
])('%j needs the large compiler: %s', (text, expected) => {
  const code =
    "new confind.ConfigFinder({ name: 'shop' }).load(); console.log(Object.keys(require.cache).some((file) => /jiti/.test(file)))";
  expect(jail({ 'shop.ts': text }).run(code)).toBe(String(expected));
});

test.each([
  'const twice = (f: Function, _: unknown) => () => f() * 2\nclass A { @twice m() { return 1 } }',
  'const twice = (_: undefined, __: unknown) => (n: number) => n * 2\nclass A { @twice n = 1 }',
  'const named = (_: unknown, context: any) => { context.name }\n@named class A {}',
  'const any = () => {}\nclass A { @any accessor n = 1 }',
  'const any = () => {}\nclass A { @any declare n: number }',
])('a decorator that would not have its effect is PARSE: %j', (text) => {
  expect(failure(() => read('ts', `${text}\nexport default {}`)).code).toBe('PARSE');
});

test.each([
  ['shop.mjs', '\nimport base from "./base.yaml"\nexport default { ...base }', 'base.yaml'],
  ['shop.cjs', '\nmodule.exports = { ...require("./base.yaml") }', 'base.yaml'],
  ['shop.ts', '\nimport base from "preset/base.toml"\nexport default { ...base }', 'base.toml'],
  ['shop.mjs', '\nimport { n } from "./all.mjs"\nexport default { n }', 'two export *'],
])('%s is refused at its line: %j', (name, text, words) => {
  const { finder, at } = jail({
    [name]: text,
    'base.yaml': 'port: 8080',
    'node_modules/preset/base.toml': 'port = 8080',
    'all.mjs': 'export * from "./a.mjs"; export * from "./b.mjs"',
    'a.mjs': 'export const n = 1',
    'b.mjs': 'export const n = 1',
  });
  expect(failure(() => finder().load())).toMatchObject({
    code: 'PARSE',
    file: at(name),
    line: 2,
    message: saying(words),
  });
});

test.each([
  ['part.mjs', '\n\nthrow new Error("no")\nexport default 1'],
  ['part.cjs', '\n\nnull.x'],
  ['part.ts', 'type A = 1\n\nimport "./none"'],
])('an error in %s names that file and line', (name, text) => {
  const { finder, at } = jail({ 'shop.mjs': `import "./${name}"\nexport default {}`, [name]: text });
  expect(failure(() => finder().load())).toMatchObject({ code: 'PARSE', file: at(name), line: 3 });
});

const tsconfig = (compilerOptions, more) => JSON.stringify({ compilerOptions, ...more });
const ports = { 'src/ports.ts': 'export default "own"', 'node_modules/ports/index.js': 'module.exports = "package"' };
const aliased = tsconfig({ baseUrl: 'src', paths: { ports: ['ports.ts'] } });

test.each([
  ['./src/ports', { 'src/ports.js': 'export default "stale"' }, 'own'],
  ['src/ports', { 'tsconfig.json': tsconfig({ baseUrl: '.' }) }, 'own'],
  ['ports', { 'tsconfig.json': tsconfig({ baseUrl: 'src' }) }, 'package'],
  [
    'ports',
    { 'tsconfig.json': tsconfig({ paths: null }, { extends: './base.json' }), 'base.json': aliased },
    'package',
  ],
  [
    'ports',
    {
      'tsconfig.json': tsconfig({ baseUrl: null, paths: { ports: ['./src/ports'] } }, { extends: './base.json' }),
      'base.json': aliased,
    },
    'own',
  ],
  ['ports', { 'tsconfig.json': '{ broken' }, 'package'],
  ['ports', { 'node_modules/ports/index.ts': 'export default "source"' }, 'package'],
])('from TypeScript, %s with %j', (specifier, files, from) => {
  expect(load({ ...ports, ...files, 'shop.ts': `import from from '${specifier}'\nexport default { from }` })).toEqual({
    from,
  });
});

test('a broken tsconfig.json is the error if the name is not found without it', () => {
  const { finder, at } = jail({ 'tsconfig.json': '{ broken', 'shop.ts': 'import a from "@/a"\nexport default { a }' });
  expect(failure(() => finder().load()).file).toBe(at('tsconfig.json'));
});

test("a config's changes to a module of data are taken back, and the application's stay", () => {
  const { run } = jail({
    'base.cjs': 'module.exports = { hosts: ["a"] }',
    'count.cjs': 'module.exports = { n: require("./base.cjs").hosts.length }',
    'shop.cjs':
      'const base = require("./base.cjs"); base.hosts.push("b"); base.debug = true; module.exports = { ...base, ...require("./count.cjs") }',
  });
  const code = `const base = require('./base.cjs'), shop = new confind.ConfigFinder({ name: 'shop' });
    shop.load();
    base.fromApplication = 1;
    fs.writeFileSync('shop.cjs', 'module.exports = { ...require("./base.cjs"), ...require("./count.cjs") }');
    console.log(JSON.stringify([shop.reload(), require('./base.cjs') === base]))`;
  expect(JSON.parse(run(code))).toEqual([{ hosts: ['a'], fromApplication: 1, n: 1 }, true]);
});

test('what createRequire loads is fresh', () => {
  const { finder, write } = jail({
    'shop.mjs':
      'import { createRequire } from "module"\nexport default { v: createRequire(import.meta.url)("./v.json") }',
    'v.json': '1',
  });
  const shop = finder();
  shop.load();
  write('v.json', '2');
  expect(shop.reload()).toEqual({ v: 2 });
});

test('loadAsync works while the application is importing the same package', () => {
  const { run } = jail({
    'node_modules/slow/package.json': '{"type":"module","main":"index.js"}',
    'node_modules/slow/index.js': 'export { default } from "./inner.js"',
    'node_modules/slow/inner.js': 'export default 1',
    'shop.mjs': 'import n from "slow"\nexport default { n }',
  });
  const code = `import('slow'); setImmediate(() => new confind.ConfigFinder({ name: 'shop' }).loadAsync().then(console.log))`;
  expect(run(code)).toBe('{ n: 1 }');
});

test.each([
  'const A = 100\nenum L { A = 1 }\nenum L { B = A + 1 }',
  'const port = 1\nnamespace A { export const port = 2 }\nnamespace A { export const o = { port } }',
])('a bare name from another declaration of the same enum or namespace is PARSE: %j', (text) => {
  expect(failure(() => read('ts', `${text}\nexport default {}`))).toMatchObject({
    code: 'PARSE',
    line: 3,
    message: saying('full name'),
  });
});
