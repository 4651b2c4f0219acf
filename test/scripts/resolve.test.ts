// Names of packages, compared with what Node finds for them in a process of its own.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jail, SEEDED } from '../jail.js';

const FILES = ['a.js', 'b.js', 'c.js', 'a b.js', 'x/a.js', 'x/b.js', 'y/a.js', 'y/b.js', 'y/a.js.js', 'y/x/a.js'];

/** Each case is the entries of a package, and a subpath. They serve as its `exports` and, under `#p`, as `imports`. */
function compare(cases) {
  const { finder, node, write } = jail();
  for (const [index, [exports, subpath]] of cases.entries()) {
    const directory = `node_modules/p${index}`;
    const entries = Object.keys(exports).some((key) => key.startsWith('.')) ? exports : { '.': exports };
    const imports = Object.fromEntries(Object.entries(entries).map(([key, target]) => [`#p${key.slice(1)}`, target]));
    write(`${directory}/package.json`, JSON.stringify({ type: 'module', exports, imports }));
    for (const file of FILES) write(`${directory}/${file}`, `export default { file: '${file}' }`);
    write(`${index}/preset.json`, JSON.stringify({ extends: `p${index}${subpath}` }));
    write(`${index}/script.mjs`, `export { default } from 'p${index}${subpath}'`);
    write(`${directory}/inside.mjs`, `export { default } from '#p${subpath}'`);
  }
  const indexes = JSON.stringify([...cases.keys()]);
  const code = `const found = (file) => import(file).then((module) => module.default.file, () => null);
    Promise.all(${indexes}.map((n) => Promise.all([found('./' + n + '/script.mjs'), found('./node_modules/p' + n + '/inside.mjs')])))
      .then((all) => console.log(JSON.stringify(all)))`;
  const found = (file) => {
    try {
      return finder({ file, extends: true }).load().file;
    } catch (error) {
      expect(error.code).toMatch(/^(?:NOT_FOUND|PARSE)$/);
      return null;
    }
  };
  return JSON.parse(node(['-e', code]).stdout).map(([exported, imported], index) => ({
    given: cases[index],
    node: { preset: exported, script: exported, inside: imported },
    confind: {
      preset: found(`${index}/preset.json`),
      script: found(`${index}/script.mjs`),
      inside: found(`node_modules/p${index}/inside.mjs`),
    },
  }));
}

test('exports and imports lead where they do for Node', () => {
  const results = compare([
    [{ import: './a.js' }, ''],
    [{ node: { browser: './a.js' }, default: './b.js' }, ''],
    [{ node: { require: './a.js' }, import: './b.js' }, ''],
    [{ import: { types: './a.js' }, node: { import: { default: './b.js' } }, default: './c.js' }, ''],
    [{ 'module-sync': './a.js', default: './b.js' }, ''],
    [{ '.': [{ browser: './a.js' }, 'std:b', '../a.js', null, './c.js'] }, ''],
    [{ '.': './a%20b.js' }, ''],
    [{ './x/*': './x/*', './*/a.js': './y/*/a.js' }, '/x/a.js'],
    [{ './*/a.js': './y/*/a.js', './x/*': './x/*' }, '/x/a.js'],
    [{ './*.js': './x/*.js', './*': './y/*.js' }, '/a.js'],
    [{ './*': './y/*.js', './*.js': './x/*.js' }, '/a.js'],
    [{ './*': './x/*.js', './a': './c.js' }, '/a'],
    [{ './*': './x/*.js', './*.js': './y/*.js' }, '/a-js'],
    [{ './$/*': './x/*.js' }, '/$/a'],
    [{ './*': './*.js', './x/*': null }, '/x/a'],
    [{ node: null, default: './a.js' }, ''],
  ]);
  expect(results.filter(({ node }) => node.script).length).toBe(13);
  for (const { given, node, confind } of results) expect(confind, JSON.stringify(given)).toEqual(node);
});

test('whatever Node finds in random exports, confind finds too', () => {
  const { target } = fc.letrec((tie) => ({
    target: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('./a.js', './b.js', './c.js', './x/a.js', './y/b.js', null),
      fc.dictionary(fc.constantFrom('node', 'import', 'require', 'browser', 'default'), tie('target'), { minKeys: 1 }),
      fc.array(tie('target'), { maxLength: 3 }),
    ),
  }));
  const keys = fc.constantFrom('./*', './x/*', './*.js', './x/*.js', './*/a.js', './x/a.js');
  const cases = fc.tuple(fc.dictionary(keys, target, { minKeys: 2 }), fc.constantFrom('/x/a.js', '/x/b.js'));
  const found = compare(fc.sample(cases, { ...SEEDED, numRuns: 60 })).filter(({ node }) => node.script);
  expect(found.length).toBeGreaterThan(20);
  for (const { given, node, confind } of found) expect(confind, JSON.stringify(given)).toEqual(node);
});

test('a key of exports that ends in a slash stands for a directory, as it did in old versions of Node', () => {
  const { finder } = jail({
    'shop.yml': 'extends: p/all/a.yml',
    'node_modules/p/package.json': '{"exports":{"./all/":"./lib/"}}',
    'node_modules/p/lib/a.yml': 'a: 1',
  });
  expect(finder({ extends: true }).load()).toEqual({ a: 1 });
});

test('names.map(require.resolve) gives what Node gives, and a reload sees a nearer file for any of the names', () => {
  const { finder, node, write } = jail({
    'shop.cjs': 'module.exports = { files: ["./a", "./b", "p", "fs"].map(require.resolve) }',
    'a.js': '',
    'b.json': '{}',
    'node_modules/p/index.js': '',
  });
  const byNode = () => JSON.parse(node(['-p', 'JSON.stringify(require("./shop.cjs"))']).stdout);
  const shop = finder();
  expect(shop.load()).toEqual(byNode());
  write('b.js', '');
  expect(shop.reload()).toEqual(byNode());
});

test('names.map(require.resolve) finds each name as a call for it alone would', () => {
  const { finder, at } = jail({
    'shop.cjs': 'exports.files = ["./a", "./b"].map(require.resolve)',
    'a.ts': '',
    'b.ts': '',
  });
  expect(finder().load()).toEqual({ files: [at('a.ts'), at('b.ts')] });
});
