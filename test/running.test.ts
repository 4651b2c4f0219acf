// A program goes on running while a deploy takes confind's files away, or after it has dropped its rights.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { jail, project } from './jail.js';

const PRELUDE = `
  const fs = require('node:fs'), { ConfigFinder, storeFile } = require('confind');
  const lose = () => fs.renameSync('node_modules', 'gone'), regain = () => fs.renameSync('gone', 'node_modules');
  const write = (name, text) => fs.writeFileSync(name, text);
  const told = (error) => (/confind's own files/.test(error.message) ? 'own ' : '') + error.code + (error.line ? ':' + error.line : '');
  const outcome = async (action) => { try { return await action(); } catch (error) { return told(error); } };
  const finderOf = (options) => new ConfigFinder({ name: 'shop', env: {}, ...options });
  const number = { '~standard': { validate: (value) => typeof value.a === 'number' ? { value } : { issues: [{ message: 'no', path: ['a'] }] } } };
  const seen = [];
  const next = async (action) => {
    const count = seen.length;
    action();
    while (seen.length === count) await new Promise((resolve) => setTimeout(resolve, 10));
  };
  const watching = { onError: (error) => seen.push(told(error)), interval: 50 };`;

/** Runs the body of an async function in a process that has a copy of the package, and gives what it returns. */
async function withOwnCopy(files, body, context) {
  const main = `${PRELUDE} (async () => { ${body} })().then((result) => { console.log(JSON.stringify(result)); process.exit(); });`;
  const { at, start } = jail({ ...files, 'main.cjs': main }, context);
  for (const name of ['package.json', 'dist'])
    fs.cpSync(path.join(project, name), at(`node_modules/confind/${name}`), { recursive: true });
  for (const name of ['js-yaml', 'smol-toml'])
    fs.cpSync(path.join(project, 'node_modules', name), at(`node_modules/${name}`), { recursive: true });
  const { child, output } = start(['main.cjs'], { env: {} });
  await new Promise((resolve) => child.on('close', resolve));
  expect(output.stderr).toBe('');
  return JSON.parse(output.stdout);
}

const TEXTS = {
  json: ['{"a": 1}', '{"a": 22}', '{\n"a": }'],
  yaml: ['a: 1', 'a: 22', 'b: 1\n a: 2'],
  toml: ['a = 1', 'a = 22', '\na = '],
  ini: ['a = 1', 'a = 22', '\n[a'],
  conf: ['a 1', 'a 22', '\n</a>'],
  cjs: ['module.exports = { a: 1 }', 'module.exports = { a: 22 }', 'module.exports = {\na: }'],
  ts: ['export default { a: 1 as number }', 'export default { a: 22 }', 'export default {\na: }'],
};

test.concurrent.for(Object.keys(TEXTS))(
  'a .%s file is reloaded and watched without our files',
  async (format, context) => {
    const [, second, broken] = TEXTS[format].map((text) => JSON.stringify(text));
    const files = { [`shop.${format}`]: TEXTS[format][0] };
    const edit = (text) => `write('shop.${format}', ${text})`;
    const reloads = `const finder = finderOf({ required: true }); finder.load(); lose(); ${edit(second)};
    const config = finder.reload();
    ${edit("''")};
    const emptied = await outcome(() => finder.reload());
    fs.rmSync('shop.${format}');
    return [config, emptied, await outcome(() => finder.reload())];`;
    expect(await withOwnCopy(files, reloads, context)).toEqual([{ a: 22 }, 'PARSE', 'NOT_FOUND']);

    const watches = `finderOf({ schema: number }).watch(({ config }) => seen.push(config.a), watching); lose();
    await next(() => ${edit(broken)});
    await next(() => ${edit(`${second}.replace('22', 'true')`)});
    await next(() => ${edit("''")});
    await next(() => fs.rmSync('shop.${format}'));
    await next(() => ${edit(second)});
    return seen;`;
    const invalid = ['cjs', 'ts'].includes(format) ? 'INVALID' : 'INVALID:1';
    expect(await withOwnCopy(files, watches, context)).toEqual(['PARSE:2', invalid, 'PARSE', 'NOT_FOUND', 22]);
  },
);

test.concurrent.for([
  ['a format', {}, { 'shop_local.ini': 'a = 2' }],
  ['a package', {}, { 'shop_local.yaml': 'a: 2' }],
  ['a script, which is not passed over', {}, { 'shop.ts': 'export default { a: 2 }' }],
  ['a preset', { extends: true }, { 'shop_local.json': '{"extends": "./b.toml", "a": 2}', 'b.toml': '' }],
])('the door of %s is UNREADABLE while it is gone, and no longer', async ([, options, added], context) => {
  const body = `const finder = finderOf(${JSON.stringify(options)}); finder.load(); lose();
    for (const [name, text] of Object.entries(${JSON.stringify(added)})) write(name, text);
    const during = [await outcome(() => finder.reload()), finder.load()];
    regain();
    return [...during, finder.reload().a];`;
  const files = { 'shop.json': '{"b": 1}' };
  expect(await withOwnCopy(files, body, context)).toEqual(['own UNREADABLE', { b: 1 }, 2]);
});

test.concurrent('two underscores that are no macro need no door', async (context) => {
  const body = `const finder = finderOf(); finder.load(); lose(); write('shop.json', '{"a": "/__health"}'); return finder.reload();`;
  expect(await withOwnCopy({ 'shop.json': '{"a": "/"}' }, body, context)).toEqual({ a: '/__health' });
});

test.concurrent('the finders of at do not keep that error', async (context) => {
  const body = `const finder = finderOf(); finder.at('a').load(); lose();
    const during = await outcome(() => finder.at('b').load());
    regain();
    return [during, finder.at('b').load()];`;
  const files = { 'a/shop.cjs': 'exports.a = 1', 'b/shop.cjs': "exports.a = require('./c.json')", 'b/c.json': '2' };
  expect(await withOwnCopy(files, body, context)).toEqual(['own UNREADABLE', { a: 2 }]);
});

test.concurrent('a watch reports a door once, and delivers when the files are back', async (context) => {
  const body = `finderOf().watch(({ config }) => seen.push(config.a), watching); lose();
    await next(() => write('shop_local.ini', 'a = 2'));
    await new Promise((resolve) => setTimeout(resolve, 300));
    await next(regain);
    return seen;`;
  expect(await withOwnCopy({ 'shop.json': '{"a": 1}' }, body, context)).toEqual(['own UNREADABLE', 2]);
});

test.concurrent('watchFiles goes on without our files', async (context) => {
  const body = `const finder = finderOf(); finder.at('a').load();
    finder.watchFiles(({ files }) => seen.push(files.map((file) => require('node:path').basename(file)).join()), watching);
    await new Promise((resolve) => setTimeout(resolve, 100));
    lose();
    await next(() => write('a/shop.yaml', 'b: 1\\n a: 2'));
    seen.push(await outcome(() => finder.at('a').load()));
    await next(() => write('a/shop.cjs', 'exports.a = 1'));
    return seen;`;
  expect(await withOwnCopy({ 'a/shop.yaml': 'a: 1' }, body, context)).toEqual(['shop.yaml', 'PARSE:2', 'shop.cjs']);
});

test.concurrent('an edit that cannot be judged stores nothing', async (context) => {
  const body = `const finder = finderOf({ schema: number }); await finder.set('a', 2); lose();
    return [await outcome(() => finder.set('a', 'x')), await outcome(() => storeFile('b.yaml', {})), fs.readFileSync('shop.json', 'utf8')];`;
  const result = await withOwnCopy({ 'shop.json': '{"a": 1}' }, body, context);
  expect(result).toEqual(['own UNREADABLE', 'own UNREADABLE', '{"a": 2}']);
});

test.concurrent('a daemon reloads after it has dropped its rights', async (context) => {
  context.skip(process.getuid?.() !== 0, 'only root can drop its rights');
  const body = `const finder = finderOf(); finder.load();
    fs.chmodSync('node_modules', 0o700); fs.chmodSync('.', 0o755); fs.chownSync('shop.yaml', 65534, 65534);
    process.setgid(65534); process.setuid(65534);
    write('shop.yaml', 'a: 22');
    const results = [finder.reload(), await outcome(() => finder.masked())];
    fs.chmodSync('shop.yaml', 0);
    return [...results, await outcome(() => finder.reload())];`;
  expect(await withOwnCopy({ 'shop.yaml': 'a: 1' }, body, context)).toEqual([
    { a: 22 },
    'own UNREADABLE',
    'UNREADABLE',
  ]);
});
