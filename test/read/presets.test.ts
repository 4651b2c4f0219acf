import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { failure, jail, load, saying, until } from '../jail.js';

const on = { extends: true, arrays: 'append' };
const inPackage = (name, manifest, files) =>
  Object.fromEntries(
    Object.entries({ 'package.json': JSON.stringify(manifest), ...files }).map(([file, text]) => [
      `${name}/${file}`,
      text,
    ]),
  );

test('each preset is a layer just below its file, and above those before it', () => {
  const { finder, at } = jail({
    'shop.yml': 'extends: [./a.yml, ./b]\nl: [main]',
    'shop_local.yml': 'extends: ./c.toml\nl: [local]',
    'a.yml': 'extends: ./.d\nl: [a]',
    'b.ts': 'export default { l: ["b"] }',
    'c.toml': 'l = ["c"]',
    '.d': '\nl: [d]',
  });
  const shop = finder(on);
  expect([shop.load(), shop.found()]).toEqual([
    { l: ['d', 'a', 'b', 'main', 'c', 'local'] },
    [at('shop.yml'), at('shop_local.yml')],
  ]);
  expect(shop.explain('l.0')).toEqual([{ source: 'file', value: 'd', file: at('.d'), line: 2 }]);
});

test('a file that is reached twice counts once, at its lower place, by whatever name', () => {
  const files = {
    'shop.yml': 'extends: ./a.yml\nl: [main]',
    'shop_local.yml': 'extends: [./link.yml, ./shop.yml]',
    'a.yml': 'l: [a]',
    'link.yml': { link: 'a.yml' },
  };
  expect(load(files, on)).toEqual({ l: ['a', 'main'] });
});

test.each([
  ['by import first', 'p', { exports: { require: './r.json', import: './i.json' } }, 'i'],
  ['then by require', 'p', { exports: { require: './r.json' } }, 'r'],
  ['by main', 'p', { main: 'r.json' }, 'r'],
  ['by a file in it', 'p/i.json', {}, 'i'],
  ['by an export of it', 'p/strict', { exports: { './strict': './i.json' } }, 'i'],
])('a package is found %s', (_, name, manifest, from) => {
  const files = inPackage('node_modules/p', manifest, { 'r.json': '{"from":"r"}', 'i.json': '{"from":"i"}' });
  expect(load({ ...files, 'etc/shop.yml': `extends: ${name}` }, { ...on, path: 'etc' })).toEqual({ from });
});

test("a linked package's presets are found from its real place", () => {
  const files = {
    'shop.yml': 'extends: p',
    'node_modules/p': { link: '../store/node_modules/p' },
    ...inPackage('store/node_modules/p', {}, { 'index.js': 'module.exports = { extends: "q" }' }),
    ...inPackage('store/node_modules/q', {}, { 'index.json': '{"a":1}' }),
  };
  expect(load(files, on)).toEqual({ a: 1 });
});

test('the key may have any name, is taken after filter and keyCase, and is data unless asked for', () => {
  const files = { 'shop.yml': 'old: ./a.yml\nextends: x', 'a.yml': 'max_idle: 1' };
  const filter = ({ old, ...rest }) => ({ ...rest, based_on: old });
  expect(load(files, { extends: 'based_on', keyCase: 'camel', filter })).toEqual({ maxIdle: 1, extends: 'x' });
});

test('it works in sources under a key, in includes and in imported files', () => {
  const files = {
    'package.json': '{}',
    '.shoprc': '$import: i.yml',
    'i.yml': 'extends: ./a.yml',
    'shop.yml': 'included: {include: s.yml}',
    's.yml': 'extends: ./a.yml\nb: 2',
    'a.yml': 'a: 1',
  };
  const options = { ...on, rc: true, directives: true, sources: [{ file: 's.yml', at: 'source' }] };
  expect(load(files, options)).toEqual({ a: 1, included: { a: 1, b: 2 }, source: { a: 1, b: 2 } });
});

test('a reload sees an edit of a preset, and the arrival of one that was missing', () => {
  const { finder, write } = jail({ 'shop.yml': 'extends: p' });
  const shop = finder(on);
  expect(failure(() => shop.load()).code).toBe('NOT_FOUND');
  for (const a of [1, 2]) {
    write('node_modules/p/index.js', `exports.a = ${a}`);
    expect(shop.reload()).toEqual({ a });
  }
});

test.each([
  ['shop.yml', 'extends:\n- ./ok.yml\n- none', 'NOT_FOUND', 'none was not found'],
  ['shop.yml', '\n\nextends: ok.yml', 'NOT_FOUND', 'write ./ok.yml'],
  ['shop.yml', '\n\nextends: fs', 'NOT_FOUND', 'fs was not found'],
  ['shop.yml', '\n\nextends: {a: 1}', 'PARSE', 'must be the name'],
  ['shop.yml', '\n\nextends: ./shop.yml', 'CYCLE', 'loop'],
  ['shop.yml', '\n\nextends: ./broken.json', 'PARSE', 'broken.json:2'],
  ['shop.yml', '\n\nextends: ./throws.cjs', 'PARSE', 'throws.cjs:1'],
  ['shop.yml', '\n\nextends: ./mute.cjs', 'PARSE', 'exports nothing'],
  ['shop.mjs', 'export default {\n\n  extends: ["./none.yml"] }', 'NOT_FOUND', './none.yml does not exist'],
])('%s with %j is %s, and names the line that asked', (name, text, code, words) => {
  const { finder, at } = jail({
    [name]: text,
    'ok.yml': '',
    'mute.cjs': 'module.export = { a: 1 }',
    'broken.json': '{\nSECRET',
    'throws.cjs': 'null.x',
  });
  const error = failure(() => finder(on).load());
  expect([error.code, error.message, error.message]).toEqual([code, saying(words), saying(`${at(name)}:3`)]);
});

test('a chain of 1,000 presets loads, and a longer one is LIMIT', () => {
  const chain = Array.from({ length: 1001 }, (_, n) => [
    `${n}.json`,
    JSON.stringify(n > 0 ? { extends: `./${n - 1}.json` } : { a: 1 }),
  ]);
  const { finder, write } = jail({ ...Object.fromEntries(chain), 'shop.yml': 'extends: ./999.json' });
  expect(finder(on).load()).toEqual({ a: 1 });
  write('shop.yml', 'extends: ./1000.json');
  expect(failure(() => finder(on).load()).code).toBe('LIMIT');
});

test('each script that exports a function gets the context itself, and else no argument', () => {
  const context = { seen: [] };
  const files = {
    'shop.mjs': 'export default (...args) => ({ extends: "./p.cjs", count: args.length })',
    'p.cjs': 'module.exports = (context) => ({ n: context?.seen.push(1) })',
  };
  expect([load(files, { ...on, context }), load(files, on), context.seen]).toEqual([
    { count: 1, n: 1 },
    { count: 0 },
    [1],
  ]);
});

/** A file for each name, which extends the names in its text, and has its own in the list `l`. */
const family = (bases) =>
  Object.fromEntries(
    Object.entries(bases).map(([name, names]) => [
      `${name}.json`,
      JSON.stringify({ extends: names.match(/\w+/g)?.map((each) => `./${each}.json`), l: [name], last: name }),
    ]),
  );

test.each([
  ['moves up to where the list names it', { shop: 'team quiet', team: 'quiet', quiet: '' }, 'team quiet shop'],
  [
    'leaves its own bases below',
    { shop: 'team quiet', team: 'quiet', quiet: 'base', base: '' },
    'base team quiet shop',
  ],
  ['moves from any depth, and no further', { shop: 'a d c', a: 'b', b: 'd', c: '', d: '' }, 'b a d c shop'],
  ['counts at its later name', { shop: 'a b a', a: '', b: '' }, 'b a shop'],
  ['stays below two presets that share it', { shop: 'a b', a: 'base', b: 'base', base: '' }, 'base a b shop'],
  ['stays below both, if it is named first', { shop: 'base a b', a: 'base', b: 'base', base: '' }, 'base a b shop'],
  [
    'stays, if only another list brought it in',
    { shop: 'a b', a: 'base', b: 'c base', c: '', base: '' },
    'base a c b shop',
  ],
  [
    'moves in the list of a preset',
    { shop: 'quiet a', a: 'team quiet', team: 'quiet', quiet: '' },
    'team quiet a shop',
  ],
  [
    'stays below a main file, if the local file repeats its list',
    { shop: 'team quiet', shop_local: 'team quiet', team: 'quiet', quiet: '' },
    'team quiet shop shop_local',
  ],
])('a preset that is reached again %s', (_, bases, order) => {
  expect(load(family(bases), on).l.join(' ')).toBe(order);
});

test('the preset that is listed last wins, for explain and under a key too', () => {
  const { finder, at } = jail({
    'shop.yml': 'extends: [./team.yml, ./quiet.yml]',
    'team.yml': 'extends: ./quiet.yml\nno_semi: false\nwidth: 100',
    'quiet.yml': 'no_semi: true',
  });
  const shop = finder({ extends: true, keyCase: 'camel', sources: [{ file: 'shop.yml', at: 'lint' }] });
  expect(shop.load()).toEqual({ noSemi: true, width: 100, lint: { noSemi: true, width: 100 } });
  expect(shop.explain('noSemi').map(({ file }) => file)).toEqual([at('quiet.yml'), at('team.yml')]);
});

const rcOnly = { extends: true, rc: { only: true } };

test.each([
  ['replace', ['p-import', 'p']],
  ['append', ['deep', 'p-import', 'p']],
])('with rc and arrays: %s, a preset may import, and what it imports may extend', (arrays, l) => {
  const files = {
    '.shoprc': 'extends: ./p/p.yml',
    'p/p.yml': '$import: i/i.yml\nl: [p]',
    'p/i/i.yml': 'extends: ./deep.yml\nl: [p-import]',
    'p/i/deep.yml': 'l: [deep]\ndeep: 1',
  };
  expect(load(files, { ...rcOnly, arrays })).toEqual({ l, deep: 1 });
});

test("without rc, a preset's $import is data", () => {
  expect(load({ 'shop.yml': 'extends: ./p.yml', 'p.yml': '$import: x' }, on)).toEqual({ $import: 'x' });
});

test.each([
  ['an rc file', {}, '.shoprc'],
  ['a preset', { '.shoprc': 'extends: ./p.yml' }, 'p.yml'],
])('%s and a file that it imports each find their presets from their own place', (_, more, name) => {
  const files = {
    ...more,
    [name]: '$import: sub/i.yml\nbased_on: [./own.yml]',
    'own.yml': 'own: 1',
    'sub/i.yml': 'based_on: [./a.yml]',
    'sub/a.yml': 'a: sub',
    'a.yml': 'a: wrong',
  };
  const filter = ({ extends: basedOn, ...rest }) => (basedOn ? { based_on: basedOn } : rest);
  expect(load(files, { ...rcOnly, extends: 'based_on', keyCase: 'camel', filter })).toEqual({ own: 1, a: 'sub' });
});

test.each([
  [{ '.shoprc': 'extends: ./p.yml', 'p.yml': '$import: .shoprc' }],
  [{ '.shoprc': 'extends: ./p.yml', 'p.yml': '$import: i.yml', 'i.yml': 'extends: ./p.yml' }],
])('a loop through both keys is CYCLE: %j', (files) => {
  expect(failure(() => load(files, rcOnly)).code).toBe('CYCLE');
});

test.each([['*'], ['*.*']])('extends and $import are read, though the pattern %s of opaque fits them', (pattern) => {
  const files = {
    '.shoprc': 'extends: [./a.cjs]\n$import: [i.yml]\nown: 1',
    'a.cjs': 'module.exports = { extends: "./b.yml", a: 1 }',
    'b.yml': '$import: j.yml\nb: 1',
    'i.yml': 'i: 1',
    'j.yml': 'j: 1',
  };
  expect(load(files, { ...rcOnly, opaque: [pattern] })).toEqual({ own: 1, a: 1, b: 1, i: 1, j: 1 });
});

test('a file: URL is a path, as a text or as an object', () => {
  const { finder, write, at } = jail({ 'a b.yml': 'a: 1', 'b.yml': 'b: 1', 'i.yml': 'i: 1' });
  const [a, i] = ['a b.yml', 'i.yml'].map((name) => pathToFileURL(at(name)));
  write('.shoprc.mjs', `export default { $import: '${i}', extends: ['${a}', new URL('b.yml', import.meta.url)] }`);
  expect(finder(rcOnly).load()).toEqual({ a: 1, b: 1, i: 1 });
});

test.each(['a: 1', '{"a": 1}'])('a base with an unknown extension is read like an rc file without one: %s', (text) => {
  for (const key of ['extends', '$import'])
    expect(load({ '.shoprc': `${key}: ./.shoprc.base`, '.shoprc.base': text }, rcOnly)).toEqual({ a: 1 });
});

test.each(['extends', '$import'])('%s in a link looks beside the link, and then beside the real file', async (key) => {
  const { finder, write } = jail({
    '.shoprc': { link: 'dotfiles/shoprc' },
    'dotfiles/shoprc': `${key}: [./a.yml, ./b.yml]`,
    'a.yml': 'a: link',
    'dotfiles/a.yml': 'a: real',
    'dotfiles/b.yml': 'b: real',
  });
  const shop = finder(rcOnly);
  expect(shop.load()).toEqual({ a: 'link', b: 'real' });
  const watcher = shop.watch(() => {});
  onTestFinished(() => watcher.close());
  write('b.yml', 'b: link');
  await until(() => expect(shop.load()).toEqual({ a: 'link', b: 'link' }));
});

test.each([
  ['p', {}, 'has no main entry; name a file in it'],
  ['p', { main: 'gone.js' }, 'has no main entry'],
  ['p', { exports: { './a': './dir/a.yml' } }, 'has no main entry; name a file that it exports'],
  ['p', { exports: './gone.js' }, 'gone.js, which it exports, is no file'],
  ['p/b', { exports: { './a': './dir/a.yml' } }, 'does not export ./b'],
  ['p/b', {}, 'has no file ./b'],
  ['p/dir', {}, './dir is a directory without an index'],
  ['./node_modules/p/dir', {}, 'is a directory without an index'],
  ['q', {}, 'is its package installed?'],
])('%s with the manifest %j is NOT_FOUND: %s', (name, manifest, words) => {
  const files = { 'shop.yml': `extends: ${name}`, ...inPackage('node_modules/p', manifest, { 'dir/a.yml': '' }) };
  expect(failure(() => load(files, on))).toMatchObject({ code: 'NOT_FOUND', line: 1, message: saying(words) });
});

test('$import of a directory says that it is one', () => {
  expect(failure(() => load({ '.shoprc': '$import: dir', 'dir/a.yml': '' }, rcOnly))).toMatchObject({
    code: 'NOT_FOUND',
    message: saying('dir is a directory'),
  });
});

const withPlugins = { ...rcOnly, opaque: ['plugins.*'] };
const kit = (files, names = "'kit/preset'") => ({
  '.shoprc.mjs': `import own from 'kit'; export default { extends: [${names}], plugins: { own } }`,
  ...inPackage('node_modules/kit', { type: 'module' }, { 'index.js': 'export default { calls: 0 }', ...files }),
});
const USES_PLUGIN = 'import theirs from "./index.js"; export default { plugins: { theirs } }';
const PASSES_ON = 'export { default } from "./inner.js"';

test.each([
  ['an ES module', kit({ 'preset.js': USES_PLUGIN })],
  ['TypeScript', kit({ 'preset.ts': 'export { default } from "./inner.ts"', 'inner.ts': USES_PLUGIN })],
  ['CommonJS', kit({ 'preset.cjs': 'exports.plugins = { theirs: require("./index.js").default }' })],
  ['named by its path', kit({ 'preset.js': USES_PLUGIN }, "'./node_modules/kit/preset.js'")],
  ['a base of a data file', kit({ 'preset.json': '{"extends":"./inner.js"}', 'inner.js': USES_PLUGIN })],
  ['made of a file that Node refuses', kit({ 'preset.js': PASSES_ON, 'inner.js': USES_PLUGIN.replace('.js', '') })],
  ['made of a file that fails in Node', kit({ 'preset.js': PASSES_ON, 'inner.js': `__dirname; ${USES_PLUGIN}` })],
  [
    'imported by the plugin in turn',
    kit({
      'preset.js': USES_PLUGIN.replace('{ plugins: { theirs } }', '() => ({ plugins: { theirs } })'),
      'index.js': 'import preset from "./preset.js"; export default { preset }',
    }),
  ],
  ['listed after the file of the plugin', kit({ 'preset.js': USES_PLUGIN }, "'kit', 'kit/preset'")],
])("an installed preset that is %s has the user's plugin, which is Node's", (_, files) => {
  const { run } = jail(files);
  const code = `const finder = new confind.ConfigFinder(${JSON.stringify({ name: 'shop', ...withPlugins })});
    const loads = [finder.load(), finder.reload(), finder.at('.').load()];
    import('kit').then((kit) => console.log(loads.every(({ plugins }) => plugins.own === kit.default && plugins.theirs === kit.default)))`;
  expect(run(code, { env: { NODE_NO_WARNINGS: '1' } })).toBe('true');
});

test('a plugin that Node cannot load is still one object in each load', () => {
  const plugin = { 'index.js': 'export { default } from "./plugin"', 'plugin.js': 'export default { calls: 0 }' };
  const files = kit({ ...plugin, 'preset.js': USES_PLUGIN });
  const { finder } = jail({ ...files, 'sub/.shoprc.mjs': files['.shoprc.mjs'] });
  const shop = finder(withPlugins);
  for (const { plugins } of [shop.load(), shop.reload(), shop.at('.').load(), shop.at('sub').load()]) {
    expect(plugins.own).toEqual({ calls: 0 });
    expect(plugins.theirs).toBe(plugins.own);
  }
});

test.each(['', '__dirname;'])('a file of an installed preset may wait, also with %j', async (start) => {
  const { finder } = jail(kit({ 'preset.js': PASSES_ON, 'inner.js': `await 0; ${start} ${USES_PLUGIN}` }));
  const { plugins } = await finder(withPlugins).loadAsync();
  expect(plugins.theirs).toBe(plugins.own);
});

test('a broken file of an installed preset is PARSE, with its line', () => {
  const { finder, at } = jail(kit({ 'preset.js': PASSES_ON, 'inner.js': '\nexport default { SECRET: }' }));
  const error = failure(() => finder(withPlugins).load());
  expect(error).toMatchObject({ code: 'PARSE', file: at('node_modules/kit/inner.js'), line: 2 });
});

test('an installed preset runs once for all finders of at(), though it imports files of its package', () => {
  const preset = 'import "./index.js"; import a from "./a.json"; export default (runs) => ({ ...a, n: runs.push(1) })';
  const { finder } = jail({
    ...kit({ 'preset.js': preset, 'a.json': '{"a":1}' }),
    'a/.shoprc': 'extends: kit/preset',
    'b/.shoprc': 'extends: kit/preset',
  });
  const shop = finder({ ...rcOnly, context: [] });
  expect([shop.at('a').load(), shop.at('b').load()]).toEqual([
    { a: 1, n: 1 },
    { a: 1, n: 1 },
  ]);
});

test('the presets of an application that is itself installed keep their own files, and a reload sees edits', () => {
  const files = { 'shop.yml': 'extends: ./p.mjs', 'p.mjs': 'export { default } from "./part.mjs"' };
  const { finder, at } = jail(inPackage('node_modules/app', {}, files));
  const shop = finder({ ...on, path: 'node_modules/app' });
  for (const a of [1, 2]) {
    fs.writeFileSync(at('node_modules/app/part.mjs'), `export default { a: ${a} }`);
    expect(shop.reload()).toEqual({ a });
  }
});

test("a manifest that is named as a preset and lacks the program's key says so", () => {
  const { finder } = jail({ 'shop.yaml': 'extends: ./package.json', 'package.json': '{}' });
  expect(failure(() => finder({ extends: true }).load()).message).toContain('the key shop is missing');
});
