// The package as a stranger gets it: installed outside the checkout, type-checked, linted and bundled.
import { execFileSync, execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { jail, project } from './jail.js';

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'confind-package-'));
afterAll(() => fs.rmSync(root, { recursive: true, force: true }));

const sh = (command, cwd) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });
const FILES = { 'shop.yaml': 'db: {host: h, port: 1}', 'shop_local.toml': 'db.port = 2' };
const MERGED = { db: { host: 'h', port: 2 } };
const MAIN_JOB = "console.log(JSON.stringify(new ConfigFinder({ name: 'shop' }).load()));";
const places = {};

/** A repository of the working tree, without dist/, so that installing from it has to build. */
function repository() {
  const dir = path.join(root, 'repository');
  for (const file of sh('git ls-files -z --cached --others --exclude-standard', project).split('\0')) {
    if (file && fs.existsSync(path.join(project, file))) fs.cpSync(path.join(project, file), path.join(dir, file));
  }
  sh('git init -q && git add -A && git -c user.name=test -c user.email=test@example.org commit -qm test', dir);
  return dir;
}

function install(name, specifier) {
  const dir = path.join(root, name);
  fs.mkdirSync(dir);
  for (const [file, text] of Object.entries({ ...FILES, 'package.json': '{}' }))
    fs.writeFileSync(path.join(dir, file), text);
  sh(`npm install "${specifier}"`, dir);
  return dir;
}

function runIn(dir, file, code) {
  fs.writeFileSync(path.join(dir, file), code);
  return JSON.parse(execFileSync(process.execPath, [file], { cwd: dir }));
}

beforeAll(() => {
  sh(`npm pack --pack-destination "${root}"`, project);
  places.archive = path.join(
    root,
    fs.readdirSync(root).find((name) => name.endsWith('.tgz')),
  );
  places.tarball = install('tarball', places.archive);
  places.git = install('git', `git+${pathToFileURL(repository())}`);
}, 600_000);

describe.each(['tarball', 'git'])('installed from a %s', (way) => {
  test('import, require and the command do the main job', () => {
    const dir = places[way];
    expect(runIn(dir, 'a.mjs', `import { ConfigFinder } from 'confind'; ${MAIN_JOB}`)).toEqual(MERGED);
    expect(runIn(dir, 'a.cjs', `const { ConfigFinder } = require('confind'); ${MAIN_JOB}`)).toEqual(MERGED);
    expect(JSON.parse(sh('npx --no confind show shop', dir))).toEqual(MERGED);
  });

  test('import and require give the same things, and only the public names', () => {
    const code = `const names = async (id) => Object.entries(await import(id)).map(([name, value]) => value === require(id)[name] && name);
      Promise.all(['confind', 'confind/credentials'].map(names)).then((all) => console.log(JSON.stringify(all)));`;
    expect(runIn(places[way], 'names.cjs', code)).toEqual([
      ['ConfigError', 'ConfigFinder', 'extensions', 'loadFiles', 'loadStems', 'storeFile'],
      ['connectionOptions', 'credentials'],
    ]);
  });
});

test.each(['node20', 'preserve'])('a TypeScript consumer type-checks with module %s', (module) => {
  const code = `import { ConfigError, ConfigFinder, type Options } from 'confind';
    import { connectionOptions, credentials } from 'confind/credentials';
    export const finder = new ConfigFinder<{ db: { port: number } }>({ name: 'shop' });
    export const untyped = new ConfigFinder({ name: 'shop' });
    export const wrap = <T,>(options: Options<T>) => new ConfigFinder({ required: true, ...options });
    export const widen = <T,>(options: Options<T>) => ({ ...options, required: true });
    export const watcher = finder.watch(() => {});
    export const declared: number = finder.get('db.port');
    export const config = finder.load();
    export const port: number | undefined = connectionOptions(credentials('A')).port ?? config.db.port;
    export const missing = (error: ConfigError) => error.code === 'NOT_FOUND';
    // @ts-expect-error
    config.db.port = 1;`;
  for (const file of ['consumer.mts', 'consumer.cts']) fs.writeFileSync(path.join(places.tarball, file), code);
  const flags = ['--strict', '--declaration', '--outDir', 'out', '--module', module, 'consumer.mts', 'consumer.cts'];
  const tsc = path.join(project, 'node_modules/typescript/bin/tsc');
  expect(jail().node([tsc, ...flags], { cwd: places.tarball })).toMatchObject({ stdout: '', status: 0 });
});

test('publint and arethetypeswrong find nothing', () => {
  expect(sh(`npx --no -- publint run --strict --level warning "${places.archive}"`, project)).toContain('All good');
  expect(sh(`npx --no -- attw "${places.archive}"`, project)).toContain('No problems found');
});

test.each([
  ['cjs', undefined],
  ['esm', undefined],
  ['esm', ['without-module']],
])('bundled as %s with conditions %j, it needs node_modules only for scripts', (format, conditions) => {
  const { at, node } = jail({ ...FILES, 'x.cjs': 'exports.a = 1', 'y.conf': 'a __ENV(A)__' });
  const outfile = at(format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
  const contents = `import { ConfigFinder } from 'confind'; ${MAIN_JOB}
    console.log(ConfigFinder.open({ file: 'y.conf', env: { A: 'conf' }, keyCase: 'camel' }).a);
    try { ConfigFinder.open('x.cjs'); } catch (error) { console.log(error.message); }`;
  const stdin = { contents, resolveDir: places.tarball };
  expect(buildSync({ stdin, bundle: true, platform: 'node', format, conditions, outfile }).warnings).toEqual([]);
  const { stdout, stderr } = node([outfile], { env: { ...process.env, NODE_PATH: '' } });
  expect([stderr, ...stdout.split('\n')]).toEqual([
    '',
    JSON.stringify(MERGED),
    'conf',
    expect.stringContaining('node_modules'),
    '',
  ]);
});
