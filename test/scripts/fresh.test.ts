// Each kind of script with each kind of import, for a reload, a new finder and a watch.
import fs from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failure, jail, until } from '../jail.js';

const importing = (from) =>
  `import part from '${from}'${from.endsWith('.json') ? " with { type: 'json' }" : ''};\nexport default { v: part.v };`;
const requiring = (from) => `const part = require('${from}');\nmodule.exports = { v: (part.default ?? part).v };`;

const SCRIPTS = [
  ['shop.cjs', 'require', requiring],
  ['shop.js', 'require', requiring],
  ['shop.cts', 'require', requiring],
  ['shop.mjs', 'import', importing],
  ['shop.js', 'import', importing],
  ['shop.ts', 'import', importing],
  ['shop.mts', 'import', importing],
];

const PARTS = {
  cjs: (v) => `module.exports = { v: ${v} };`,
  mjs: (v) => `export default { v: ${v} };`,
  ts: (v) => `export default { v: ${v} as number };`,
  cts: (v) => `export = { v: ${v} as number };`,
  json: (v) => `{ "v": ${v} }`,
};

/** Each is the specifier, the file that is edited, and the other files that lead there. */
const IMPORTS = [
  ...Object.keys(PARTS).map((extension) => [`./part.${extension}`, `part.${extension}`, {}]),
  ['./deep.cjs', 'lib/part.json', { 'deep.cjs': 'module.exports = require("./lib/part.json");' }],
  ['./deep.mjs', 'lib/part.ts', { 'deep.mjs': 'export { default } from "./lib/part.js";' }],
  ['#part', 'lib/part.mjs', { 'package.json': '{"imports":{"#part":"./lib/part.mjs"}}' }],
  [
    '@/part',
    'lib/part.ts',
    {
      'tsconfig.json': '{"extends":"./c/base", /* c */}',
      'c/base.json': '{"compilerOptions":{"paths":{"@/*":["../none/*","../lib/*"]}}}',
    },
  ],
  [
    'workspace',
    'w/part.mjs',
    { 'node_modules/workspace': { link: '../w' }, 'w/package.json': '{"exports":"./part.mjs"}' },
  ],
  ['source', 'node_modules/source/part.ts', { 'node_modules/source/package.json': '{"main":"part.ts"}' }],
];

describe.each(SCRIPTS)('%s with %s', (script, _, textOf) => {
  test.each(IMPORTS)('follows %s', async (specifier, file, others) => {
    const part = PARTS[file.split('.').at(-1)];
    const { finder, write } = jail({ ...others, [script]: textOf(specifier), [file]: part(1) });
    const shop = finder();
    expect(shop.load()).toEqual({ v: 1 });
    write(file, part(2));
    expect(shop.reload()).toEqual({ v: 2 });
    write(file, part(3));
    expect(finder().load()).toEqual({ v: 3 });
    onTestFinished(shop.watch(() => {}, { debounce: 0 }).close);
    write(file, part(4));
    await until(() => expect(shop.load()).toEqual({ v: 4 }));
  });
});

test('a local script that requires the main file hides no edit of it, and changes only its own copy', () => {
  const { finder, write } = jail({
    'shop.json': '{"l":[1]}',
    'shop_local.cjs': 'const c = require("./shop.json"); c.l.push(9); module.exports = c',
  });
  const shop = finder();
  expect([shop.load(), shop.reload()]).toEqual([{ l: [1, 9] }, { l: [1, 9] }]);
  write('shop.json', '{"l":[2]}');
  expect(shop.reload()).toEqual({ l: [2, 9] });
});

test('a kept module notices an optional file that arrives, and one that it requires late', () => {
  const { finder, write } = jail({
    'shop.cjs': 'const lib = require("./lib.cjs"); module.exports = { extra: lib.extra, late: lib.late() }',
    'lib.cjs': 'try { exports.extra = require("./extra") } catch {} exports.late = () => require("./late.json")',
    'late.json': '1',
  });
  const shop = finder();
  expect(shop.load()).toEqual({ late: 1 });
  write('extra.json', '1');
  expect(shop.reload()).toEqual({ extra: 1, late: 1 });
  write('late.json', '2');
  expect(shop.reload()).toEqual({ extra: 1, late: 2 });
});

test('a watch sees a link move to the same script beside another import', async () => {
  const release = (n) => ({ [`${n}/shop.mjs`]: importing('./part.mjs'), [`${n}/part.mjs`]: PARTS.mjs(n) });
  const { finder, write, at } = jail({ ...release(1), ...release(2), now: { link: '1' } });
  const shop = finder({ path: 'now' });
  onTestFinished(shop.watch(() => {}, { interval: 50 }).close);
  write('next', { link: '2' });
  fs.renameSync(at('next'), at('now'));
  await until(() => expect(shop.load()).toEqual({ v: 2 }));
});

test("a CommonJS module is the application's copy until it, or a file beneath it, changes", () => {
  const { run } = jail({
    'shop.cjs': 'module.exports = { pool: require("./pool.cjs") }',
    'pool.cjs': 'module.exports = new Map([["size", require("./size.json")]])',
    'size.json': '1',
  });
  const output = run(`const pool = require('./pool.cjs');
    const finder = new confind.ConfigFinder({ name: 'shop' });
    console.log(finder.load().pool === pool, finder.reload().pool === pool);
    fs.writeFileSync('size.json', '2');
    console.log(finder.reload().pool.get('size'), finder.reload().pool === require('./pool.cjs'));`);
  expect(output).toBe('true true\n2 true');
});

test("an edit between the application's require and the first load is seen", () => {
  const { run } = jail({ 'shop.cjs': requiring('./part.cjs'), 'part.cjs': PARTS.cjs(1) });
  const code = `require('./part.cjs'); fs.writeFileSync('part.cjs', '${PARTS.cjs(2)}');`;
  expect(run(`${code} console.log(confind.ConfigFinder.open('shop.cjs').v)`)).toBe('2');
});

test("a package is loaded once, by the importer's conditions, and is the application's copy", () => {
  const { run } = jail({
    'node_modules/level/package.json': '{"exports":{"import":"./i.mjs","require":"./r.cjs"}}',
    'node_modules/level/i.mjs': 'export class Level {}',
    'node_modules/level/r.cjs': 'exports.Level = class {}',
    'shop.ts': 'import { Level } from "level"; export default { a: new Level(), b: new (require("level").Level)() }',
  });
  const code = `const finder = new confind.ConfigFinder({ name: 'shop' }); finder.load(); const { a, b } = finder.reload();
    import('level').then(({ Level }) => console.log(a instanceof Level, b instanceof require('level').Level))`;
  expect(run(code, { env: { ...process.env, NODE_NO_WARNINGS: '1' } })).toBe('true true');
});

test('a package that Node refuses for its imports is still read', () => {
  const { finder } = jail({
    'node_modules/loose/package.json': '{"type":"module","main":"i.js"}',
    'node_modules/loose/i.js': 'export { default } from "./part";',
    'node_modules/loose/part.js': PARTS.mjs(1),
    'shop.mjs': importing('loose'),
  });
  expect(finder().load()).toEqual({ v: 1 });
});

test.each([
  ['part.cjs', 'exports.v = "SECRET" 1'],
  ['part.ts', 'export default { v: "SECRET" 1 }'],
  ['part.json', '{ "v": SECRET }'],
])('a syntax error in %s names that file, and quotes nothing', (file, text) => {
  const { finder, at } = jail({ 'shop.mjs': importing(`./${file}`), [file]: `\n${text}` });
  expect(failure(() => finder().load())).toMatchObject({ code: 'PARSE', file: at(file), line: 2 });
});

test('module.exports in a package of ES modules does not end a watching process', async () => {
  const { start, write, preamble } = jail({
    'package.json': '{"type":"module"}',
    'shop.js': 'export default { v: 1 }',
  });
  const code = `${preamble} new confind.ConfigFinder({ name: 'shop' }).watch(({ config }) => console.log(config.v)); console.log('on')`;
  const { output } = start(['--input-type=commonjs', '-e', code]);
  await until(() => expect(output.stdout).toBe('on\n'));
  write('shop.js', 'module.exports = { v: 2 }');
  await until(() => expect(output).toEqual({ stdout: 'on\n2\n', stderr: '' }));
});

test("tsconfig's paths take the best pattern, from a package that it extends", () => {
  const paths = { '*': ['none/*'], 'lib/*': ['far/*'], 'lib/near/*': ['near/*'], exact: ['${configDir}/e.ts'] };
  const { finder } = jail({
    'tsconfig.json': '{"extends":["base"],"compilerOptions":{"baseUrl":"src"}}',
    'node_modules/base/tsconfig.json': JSON.stringify({ compilerOptions: { paths } }),
    'src/near/a.ts': 'export default 1',
    'src/far/near/a.ts': 'export default "wrong"',
    'e.ts': 'export default 2',
    'shop.ts': 'import a from "lib/near/a"; import b from "exact"; export default { a, b }',
  });
  expect(finder().load()).toEqual({ a: 1, b: 2 });
});

test('an import is a URL, and a #name may stand for a package', () => {
  const { finder } = jail({
    'package.json': '{"imports":{"#os":"node:os"}}',
    'a b.mjs': 'export default 1',
    'shop.mjs': 'import a from "./a%20b.mjs?v=1"; import { EOL } from "#os"; export default { a, b: typeof EOL }',
  });
  expect(finder().load()).toEqual({ a: 1, b: 'string' });
});

test('an import that is deleted is reported, also beneath a kept module', () => {
  const { finder, at } = jail({
    'shop.cjs': requiring('./a.cjs'),
    'a.cjs': requiring('./b.json'),
    'b.json': PARTS.json(1),
  });
  const shop = finder();
  shop.load();
  fs.rmSync(at('b.json'));
  expect(failure(() => shop.reload()).message).toContain("Cannot find module './b.json'");
});
