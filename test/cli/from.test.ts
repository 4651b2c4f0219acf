import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { jail, project, saying, until } from '../jail.js';

const main = path.join(project, 'dist/cli/main.js');
const OPTIONS = `{
  name: 'shop', path: 'etc', profile: 'eu', envOverrides: true, secrets: ['keys'],
  finalize: (config) => { config.url = 'http://' + config.db?.host },
  schema: z.looseObject({ port: z.coerce.number().optional(), db: z.looseObject({ pool: z.number().default(5) }).prefault({}) }),
}`;
const program = (rest) =>
  `import { ConfigFinder } from 'confind'; import { z } from 'zod';\nconst options = ${OPTIONS};\n${rest}`;

function setUp(files) {
  const tools = jail({
    'node_modules/zod': { link: path.join(project, 'node_modules/zod') },
    'node_modules/confind': { link: project },
    'etc/shop.yaml': 'port: "80"\ndb: {host: a}\nkeys: {live: SECRET}',
    'etc/shop_eu.yaml': 'db:\n  host: b',
    'config.mjs': program('export const finder = new ConfigFinder(options)'),
    ...files,
  });
  const confind = (line, env = {}) => {
    const { stdout, stderr, status } = tools.node([main, ...line.split(' ')], { env, timeout: 20_000 });
    return { stdout: stdout.replaceAll(`${tools.dir}/`, ''), stderr, status };
  };
  return { ...tools, confind };
}

test.each([
  ['a.mjs', program('export default new ConfigFinder(options)')],
  ['a.mts', program('export default options as object')],
  [
    'a.mjs',
    program(
      'export const finder = new ConfigFinder({ ...options, path: "absent" }).at("etc"); export default await finder.loadAsync()',
    ),
  ],
  ['a.mjs', program('export const finder = new ConfigFinder(options); process.chdir("etc"); finder.watch(() => {})')],
  ['a.cjs', `const { z } = require('zod'); exports.finder = ${OPTIONS}`],
])('%s, case %#: variables land where they do in the program', (name, text) => {
  expect(setUp({ [name]: text }).confind(`get db.pool --from ${name}`, { SHOP_DB_POOL: '9' })).toMatchObject({
    stdout: '9\n',
    status: 0,
  });
});

test('explain names the schema and finalize, and without a key gives a line for each', () => {
  const { confind } = setUp();
  expect(confind('explain --from config.mjs').stdout.split('\n')).toEqual([
    'port = 80  (the schema, from etc/shop.yaml:1)',
    'db.pool = 5  (the schema)',
    'db.host = "b"  (etc/shop_eu.yaml:2)',
    'keys.live = "********"  (etc/shop.yaml:3)',
    'url = "http://b"  (finalize)',
    '',
  ]);
  expect(confind('explain port --from config.mjs').stdout).toMatch(
    /^port = 80\n {2}wins +the schema +80\n {2}from +etc\/shop.yaml:1 +"80"\n$/,
  );
  expect(confind('explain shop --path etc').stdout).toContain('db.host = "a"  (etc/shop.yaml:2)');
  expect(confind('explain --file etc/shop_eu.yaml').stdout).toBe('db.host = "b"  (etc/shop_eu.yaml:2)\n');
});

test('finding no file is an error only with required', () => {
  const { confind } = setUp({
    'a.mjs': 'export default { name: "none" }',
    'b.mjs': 'export default { name: "none", required: true }',
  });
  const statuses = (module) =>
    ['show', 'files', 'check', 'explain'].map((command) => confind(`${command} --from ${module}`).status);
  expect([statuses('a.mjs'), statuses('b.mjs')]).toEqual([
    [0, 0, 0, 0],
    [1, 1, 1, 1],
  ]);
});

test("--strict and --schema may stand beside it, and the program's strict counts", () => {
  const { confind } = setUp({
    'etc/shop_local.yaml': 'prot: 1',
    'strict.mjs': program('export default { ...options, strict: true }'),
    'schema.mjs': 'import { z } from "zod"; export default z.object({ other: z.number().default(1) })',
  });
  const lines = [
    'check --from config.mjs',
    'check --from config.mjs --strict',
    'check --from strict.mjs',
    'show --from config.mjs --profile us',
    'show shop --from config.mjs',
  ];
  const results = lines.map((line) => confind(line));
  expect(results.map(({ status }) => status)).toEqual([0, 1, 1, 2, 2]);
  expect(results.slice(0, 3).map(({ stdout }) => stdout.split(',')[0])).toEqual(['ok', 'failed', 'failed']);
  expect(JSON.parse(confind('show --from config.mjs --schema schema.mjs').stdout)).toEqual({ other: 1 });
  expect(confind('get shop other --path etc --schema schema.mjs').stdout).toBe('1\n');
});

test.each([
  [undefined, 'there is no such file'],
  ['throw new Error("no database")', 'no database'],
  ['export const = 1', 'syntax error'],
  ['export const other = 1', 'gives no finder'],
  ['export default { port: 80 }', 'unknown option port'],
])('a module %j is told what to export', (text, words) => {
  const { stderr, status } = setUp(text && { 'a.mjs': text }).confind('show --from a.mjs');
  expect([status, stderr, stderr]).toEqual([2, saying(words), saying('export a ConfigFinder or its options')]);
});

test('a broken config is its own error, also where the module loads it', () => {
  const { confind } = setUp({
    'etc/shop.yaml': 'a: [',
    'a.mjs': program('export const finder = new ConfigFinder(options); finder.load()'),
  });
  expect(confind('show --from a.mjs')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^confind: \S+shop.yaml:1/),
  });
});

test('the module may import another copy of confind, unless that is too old or too new', () => {
  const { confind, at } = setUp({
    'old.mjs': 'export default new (class { load() {} reload() {} })()',
    'new.mjs':
      'export default { reload() {}, [Symbol.for("confind.recipe")]: () => ({ options: { name: "shop", future: true } }) }',
  });
  fs.rmSync(at('node_modules/confind'));
  for (const name of ['package.json', 'dist', 'esm'])
    fs.cpSync(path.join(project, name), at(`node_modules/confind/${name}`), { recursive: true });
  expect(confind('get db.host --from config.mjs').stdout).toBe('b\n');
  expect([confind('show --from old.mjs').stderr, confind('show --from new.mjs').stderr]).toEqual([
    saying('before 0.3.0'),
    saying('newer confind'),
  ]);
});

test('watch follows what the program would', async () => {
  const { start, write } = setUp();
  const { output } = start([main, 'watch', '--from', 'config.mjs']);
  await until(() => expect(output.stderr).toContain('watching'));
  write('etc/shop_eu.yaml', 'db: {host: c}');
  await until(() => expect(output.stdout).toContain('url: "http://b" → "http://c"'));
});
