// The package as a stranger gets it: installed outside the checkout, type-checked, linted and bundled.
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { jail, project } from './jail.js';
import { brokenLinks } from './manual.js';

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'confind-package-'));
afterAll(() => fs.rmSync(root, { recursive: true, force: true }));

const sh = (command, cwd) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });
const FILES = { 'shop.yaml': 'db: {host: h, port: 1}', 'shop_local.toml': 'db.port = 2' };
const MERGED = { db: { host: 'h', port: 2 } };
const MAIN_JOB = "console.log(JSON.stringify(new ConfigFinder({ name: 'shop' }).load()));";
const PNPM = 'pnpm@10.34.10';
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
  places.repository = `git+${pathToFileURL(repository())}`;
  places.git = install('git', places.repository);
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
  const code = `import { ConfigError, ConfigFinder, type Options, type Schema } from 'confind';
    import { connectionOptions, credentials } from 'confind/credentials';
    export const finder = new ConfigFinder<{ db: { port: number } }>({ name: 'shop' });
    export const untyped = new ConfigFinder({ name: 'shop' });
    export const wrap = <T,>(options: Options<T>) => new ConfigFinder({ required: true, ...options });
    export const widen = <T,>(options: Options<T>) => ({ ...options, required: true });
    export const checked = <T,>(schema: Schema<T>) => new ConfigFinder({ name: 'shop', schema }).load();
    export const get = finder.get.bind(finder);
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

test('the tarball has no script for npm to warn of, and the checkout keeps its own', () => {
  const scriptsOf = (dir) => JSON.parse(fs.readFileSync(path.join(dir, 'package.json'), 'utf8')).scripts;
  expect(scriptsOf(path.join(places.tarball, 'node_modules/confind')).prepare).toBeUndefined();
  expect(scriptsOf(project).prepare).toBe('node build/run.mjs');
});

test('publint and arethetypeswrong find nothing', () => {
  expect(sh(`npx --no -- publint run --strict --level warning "${places.archive}"`, project)).toContain('All good');
  expect(sh(`npx --no -- attw "${places.archive}"`, project)).toContain('No problems found');
});

test('an install is at most 6 packages and 5 MiB', () => {
  const modules = path.join(places.tarball, 'node_modules');
  const sizes = fs
    .readdirSync(modules, { recursive: true })
    .map((name) => fs.lstatSync(path.join(modules, name)))
    .filter((stats) => stats.isFile());
  const mebibytes = sizes.reduce((sum, { size }) => sum + size, 0) / 2 ** 20;
  console.log(`Installed: ${mebibytes.toFixed(2)} MiB`);
  expect(mebibytes).toBeLessThanOrEqual(5);
  const { packages } = JSON.parse(fs.readFileSync(path.join(modules, '.package-lock.json'), 'utf8'));
  expect(Object.keys(packages).length).toBeLessThanOrEqual(6);
});

test("the manual's links lead somewhere in the installed package", () => {
  expect(brokenLinks(path.join(places.tarball, 'node_modules/confind'))).toEqual([]);
});

test.each([
  ['linked as a workspace', { workspaces: ['preset'] }, ''],
  ['installed as a package', {}, './preset'],
])(
  'examples/tidy checks a repository, with its preset %s',
  (_, manifest, preset) => {
    const { dir, at } = jail({
      '.git': '',
      'package.json': JSON.stringify({ ...manifest, tidy: { extends: 'tidy-preset' } }),
      'tidy.js': 'throw new Error("this is no config"); export default {} // TODO',
      'src/a/deep.js': `${'x'.repeat(90)}\n${'x'.repeat(101)} // TODO`,
      'src/b/tidy.config.ts': 'export default { extends: "tidy-preset/base.yaml", width: 10 as number }',
      'src/b/c/narrow.md': 'TODO, and too long',
      'src/a/wide.test.js': `${'x'.repeat(110)} `,
      'src/broken/.tidyrc': '\nextends: absent',
      'src/broken/one.js': '',
      'src/broken/two.js': '',
    });
    const example = path.join(places.tarball, 'node_modules/confind/examples/tidy');
    fs.cpSync(path.join(example, 'preset'), at('preset'), { recursive: true });
    sh(`npm install --install-links "${places.archive}" "${example}" ${preset}`, dir);
    expect(fs.lstatSync(at('node_modules/tidy-preset')).isSymbolicLink()).toBe(preset === '');

    const tidy = (...args) =>
      spawnSync(at('node_modules/.bin/tidy'), args, { cwd: dir, encoding: 'utf8' }).stdout.trim().split('\n');
    expect(tidy('--ci', 'src', 'tidy.js')).toEqual([
      'src/a/deep.js:2: longer than 100',
      'src/a/deep.js:2: TODO number 1',
      'src/a/wide.test.js:1: a space ends the line',
      'src/b/c/narrow.md:1: longer than 10',
      expect.stringMatching(/src\/broken\/\.tidyrc:2: the preset absent was not found/),
      'tidy.js:1: TODO number 2',
    ]);
    expect(tidy('src/a')).toEqual(['src/a/deep.js:2: longer than 100', 'src/a/wide.test.js:1: a space ends the line']);
    expect(tidy('--config', 'src/b/tidy.config.ts', 'src/a/deep.js')).toHaveLength(2);
  },
  120_000,
);

test('examples/notes keeps the settings of a project and of its user', () => {
  const { dir, at, write } = jail({ 'package.json': '{}', 'work/.git': '', 'work/deep/x': '' });
  const example = path.join(places.tarball, 'node_modules/confind/examples/notes');
  sh(`npm install --install-links "${places.archive}" "${example}"`, dir);
  const env = { PATH: process.env.PATH, HOME: at('me'), EDITOR: 'ed' };
  const notes = (line, cwd = 'work/deep') => {
    const { stdout, stderr } = spawnSync(at('node_modules/.bin/notes'), line.split(' '), { cwd: at(cwd), env });
    return `${stdout}${stderr}`.trim().replaceAll(`${dir}/`, '');
  };
  const textOf = (name) => fs.readFileSync(at(name), 'utf8');
  const user = 'me/.config/notes/config.yaml';

  expect(notes('init', 'work')).toBe('Changed editor in work/notes.yaml');
  expect(notes('login 007')).toBe(`Changed sync in ${user}`);
  expect([textOf(user), fs.statSync(at(user)).mode & 0o777]).toEqual(["sync:\n  token: '007'\n", 0o600]);
  expect(notes('config set editor vim --global')).toContain('editor is also set elsewhere');

  write('work/notes.yaml', '# Ours\nkeep: 5 # days\nserver: https://old.example\n');
  expect(notes('config get sync.url')).toBe('https://old.example');
  expect(notes('config set keep 0')).toContain('the config is not valid');
  expect(notes('config set keep 7')).toBe('Changed keep in work/notes.yaml');
  expect(textOf('work/notes.yaml')).toBe('# Ours\nkeep: 7 # days\nsync:\n  url: https://old.example\n');
  expect(notes('config unset editor --global')).toBe(`Changed editor in ${user}`);
  expect(JSON.parse(notes('config list --global'))).toEqual({ sync: { token: '********' } });
  expect(JSON.parse(notes('config list --keep 3 --set sync.url=https://new.example'))).toEqual({
    editor: 'vi',
    keep: 3,
    sync: { url: 'https://new.example', token: '********' },
  });
}, 120_000);

describe('toolchains', () => {
  /** They are large, and no other test needs them, so they are no development dependencies. */
  const TOOLS = `jest@30.5.2 memfs@4.80.1 webpack@5.114.1 @vercel/ncc@0.45.0 @vercel/nft@1.11.23 rollup@4.71.1 @rollup/plugin-commonjs@29.1.2 @rollup/plugin-node-resolve@16.1.0 ${PNPM}`;
  const BUN = `@oven/bun-${process.platform}-${process.arch.replace('arm64', 'aarch64')}`;
  const DENO = `@deno/${process.platform}-${process.arch}${process.platform === 'linux' ? '-glibc' : ''}`;
  const tools = path.join(root, 'tools');
  const tool = (name) => path.join(tools, 'node_modules', { bun: `${BUN}/bin`, deno: DENO }[name] ?? '.bin', name);
  const fromTools = (name) => createRequire(path.join(tools, 'index.js'))(name);

  beforeAll(() => {
    fs.mkdirSync(tools);
    fs.writeFileSync(path.join(tools, 'package.json'), '{}');
    sh(`npm install --ignore-scripts ${TOOLS} ${BUN}@1.5.0 ${DENO}@2.9.6`, tools);
  }, 600_000);

  const CONFIG = {
    ...FILES,
    'package.json': '{}',
    '.shoprc': 'rc_file: 1',
    'shop.conf': 'from_conf __ENV(A)__',
    'shop.xml': '<c xml="1"/>',
    'shop_local.ts': 'import part from "./part.cjs"; enum E { A, B } export default { script: part.n + E.B }',
    'part.cjs': 'exports.n = 1',
    'rare.ts': 'namespace N { export const n = 1 } export default { n: N.n }',
  };
  const PROGRAM = `
    const finder = new ConfigFinder({ name: 'shop', rc: true, keyCase: 'camel', envOverrides: true, env: { A: 'a', SHOP_RC_FILE: '2' } });
    const attempt = (action) => { try { return action() } catch (error) { return error instanceof ConfigError && error.code } };
    console.log(JSON.stringify([finder.load(), attempt(() => connectionOptions('')), attempt(() => ConfigFinder.open('rare.ts').n)]));`;
  const ENTRIES = {
    'app.mjs': `import { ConfigError, ConfigFinder } from 'confind'; import { connectionOptions } from 'confind/credentials'; ${PROGRAM}`,
    'app.cjs': `const { ConfigError, ConfigFinder } = require('confind'), { connectionOptions } = require('confind/credentials'); ${PROGRAM}`,
  };
  const LOADED = { ...MERGED, rcFile: 2, fromConf: 'a', xml: 1, script: 2 };

  const esbuild = (format, conditions) => (entry, out) => {
    const outfile = path.join(out, format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
    expect(
      buildSync({
        entryPoints: [entry],
        bundle: true,
        platform: 'node',
        format,
        conditions,
        outfile,
        logLevel: 'silent',
      }).warnings,
    ).toEqual([]);
    return [process.execPath, outfile];
  };

  /** Each makes a program in `out` from an entry, and gives the command that runs it. */
  const BUILDS = {
    'esbuild, as CommonJS': esbuild('cjs'),
    'esbuild, as an ES module': esbuild('esm'),
    'esbuild, without the module condition': esbuild('esm', ['without-module']),
    async Rollup(input, out) {
      const warnings = [];
      const plugins = [fromTools('@rollup/plugin-node-resolve').nodeResolve(), fromTools('@rollup/plugin-commonjs')()];
      const bundle = await fromTools('rollup').rollup({
        input,
        plugins,
        onwarn: ({ message }) => warnings.push(message),
      });
      await bundle.write({ file: path.join(out, 'bundle.mjs') });
      expect(warnings).toEqual([]);
      return [process.execPath, 'bundle.mjs'];
    },
    async webpack(entry, out) {
      const options = { mode: 'production', target: 'node', entry, output: { path: out, filename: 'bundle.cjs' } };
      const stats = await promisify(fromTools('webpack'))(options);
      expect(stats.toJson({ all: false, errors: true, warnings: true })).toMatchObject({ errors: [], warnings: [] });
      return [process.execPath, 'bundle.cjs'];
    },
    ncc(entry, out) {
      execFileSync(tool('ncc'), ['build', entry, '--quiet', '--no-cache', '--out', out], { cwd: places.tarball });
      return [process.execPath, `index${path.extname(entry)}`];
    },
    async 'file tracing'(entry, out) {
      const { fileList } = await fromTools('@vercel/nft').nodeFileTrace([entry], { base: places.tarball });
      for (const file of fileList) fs.cpSync(path.join(places.tarball, file), path.join(out, file));
      return [process.execPath, path.basename(entry)];
    },
    'bun build --compile'(entry, out) {
      execFileSync(tool('bun'), ['build', '--compile', entry, '--outfile', path.join(out, 'app')], {
        cwd: places.tarball,
        stdio: 'pipe',
      });
      return [path.join(out, 'app')];
    },
  };

  describe.each(Object.keys(BUILDS))('%s', (name) => {
    test.each(Object.keys(ENTRIES))(
      '%s reads data, scripts and rc files, with no other node_modules',
      async (entry) => {
        const { dir } = jail(CONFIG);
        fs.writeFileSync(path.join(places.tarball, entry), ENTRIES[entry]);
        const [command, ...args] = await BUILDS[name](path.join(places.tarball, entry), dir);
        const { stdout, stderr } = spawnSync(command, args, {
          cwd: dir,
          encoding: 'utf8',
          env: { ...process.env, NODE_PATH: '' },
        });
        // Namespaces need jiti, which these leave out.
        expect([stderr, JSON.parse(stdout || '0')]).toEqual([
          '',
          [LOADED, 'INVALID', /esbuild|Rollup|webpack/.test(name) ? 'FORMAT' : 1],
        ]);
      },
    );
  });

  test.each([
    ['CommonJS', 'cjs', "const { ConfigFinder } = require('confind'), fs = require('fs');", ''],
    ['ES module', 'mjs', "import { ConfigFinder } from 'confind'; import fs from 'fs';", '--experimental-vm-modules'],
  ])('Jest, in %s mode', (_, extension, imports, NODE_OPTIONS) => {
    const { dir } = jail({
      ...CONFIG,
      node_modules: { link: path.join(places.tarball, 'node_modules') },
      'shop.ts': 'export default { stage: process.env.STAGE, since: new Date(0) }',
      [`app.test.${extension}`]: `${imports} test('it', () => {
        Object.assign(process.env, { A: 'a', SHOP_RC_FILE: '2', STAGE: 'test' });
        const finder = new ConfigFinder({ name: 'shop', rc: true, keyCase: 'camel', envOverrides: true });
        expect(finder.load()).toStrictEqual({ ...${JSON.stringify(LOADED)}, stage: 'test', since: new Date(0) });
        fs.writeFileSync('part.cjs', 'exports.n = 2');
        fs.writeFileSync('shop.cjs', 'exports.edited = 1');
        expect(finder.reload()).toMatchObject({ script: 3, edited: 1 });
        fs.writeFileSync('shop.cjs', 'exports.edited = 2');
        expect(finder.reload().edited).toBe(2);
      });`,
    });
    const { status, stderr } = spawnSync(tool('jest'), ['--no-cache'], {
      cwd: dir,
      encoding: 'utf8',
      env: { ...process.env, NODE_OPTIONS },
    });
    expect([status, stderr]).toEqual([0, expect.stringContaining('1 passed')]);
  });

  function inJest(files, code) {
    const here = jail({ ...files, 'package.json': '{}', 'app.test.cjs': code });
    fs.symlinkSync(path.join(places.tarball, 'node_modules'), here.at('node_modules'));
    const { status, stderr } = spawnSync(tool('jest'), ['--no-cache'], { cwd: here.dir, encoding: 'utf8' });
    expect([status, stderr]).toEqual([0, expect.stringContaining('1 passed')]);
    return here;
  }

  test.each(['node:fs', 'fs'])('Jest, with memfs in place of %s', (name) => {
    const memfs = `require(${JSON.stringify(path.join(tools, 'node_modules/memfs'))})`;
    const code = `jest.mock('${name}', () => ${memfs}.fs);
      const { ConfigFinder, storeFile } = require('confind'), { vol } = ${memfs};
      test('it', async () => {
        vol.fromJSON({ 'shop.yaml': 'a: 1 # mock\\n', 'shop.ts': 'export { default } from "./b"', 'b.ts': 'export default { b: 1 }' }, process.cwd());
        const finder = new ConfigFinder({ name: 'shop' });
        expect(finder.load()).toEqual({ a: 1, b: 1 });
        await new ConfigFinder({ file: 'shop.yaml' }).set('a', 2);
        storeFile('shop_local.json', { c: 3 });
        expect([finder.reload(), vol.readFileSync(process.cwd() + '/shop.yaml', 'utf8')]).toEqual([{ a: 2, b: 1, c: 3 }, 'a: 2 # mock\\n']);
        const changed = await new Promise((resolve) => {
          const watcher = finder.watch((change) => { watcher.close(); resolve(change.changed); });
          vol.writeFileSync(process.cwd() + '/shop.yaml', 'a: 44');
        });
        expect(changed).toEqual(['a']);
      });`;
    const { at } = inJest({ 'shop.yaml': 'real: 1\n' }, code);
    expect([fs.readFileSync(at('shop.yaml'), 'utf8'), fs.existsSync(at('shop_local.json'))]).toEqual([
      'real: 1\n',
      false,
    ]);
  });

  test.each([
    ['an automock', "jest.mock('node:fs')"],
    ['a partial mock', "jest.mock('node:fs', () => ({ ...jest.requireActual('node:fs'), readSync: () => 0 }))"],
  ])('Jest, with %s of fs, which is bypassed', (_, mock) => {
    const code = `${mock}; const { ConfigFinder } = require('confind');
      test('it', async () => expect(await new ConfigFinder({ name: 'shop' }).set('b', 2)).toMatchObject({ changed: ['b'] }));`;
    expect(fs.readFileSync(inJest({ 'shop.yaml': 'a: 1\n' }, code).at('shop.yaml'), 'utf8')).toBe('a: 1\nb: 2\n');
  });

  test('Jest, with resetModules after the import', () => {
    const code = `const { ConfigError, ConfigFinder } = require('confind');
      const errorOf = (options) => { jest.resetModules(); try { new ConfigFinder(options).load(); } catch (error) { return error; } };
      test('it', () => {
        expect(errorOf({ file: 'bad.yaml' })).toMatchObject({ code: 'PARSE', line: 2 });
        for (const file of ['bad.yaml', 'absent.yaml']) expect(errorOf({ file, required: true })).toBeInstanceOf(ConfigError);
        const plugin = {};
        expect(new ConfigFinder({ name: 'shop', defaults: { plugin }, opaque: ['plugin'] }).clone().plugin).toBe(plugin);
      });`;
    inJest({ 'bad.yaml': 'a: 1\n b: 2' }, code);
  });

  const DENO_RUN = ['deno', 'run', '--allow-read', '--allow-env'];

  function inRuntime([name, ...args], { dir, at }) {
    fs.cpSync(path.join(places.tarball, 'node_modules'), at('node_modules'), { recursive: true });
    const env = { HOME: dir, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
    const { stdout, stderr } = spawnSync(tool(name), [...args, 'app.mjs'], { cwd: dir, env, encoding: 'utf8' });
    expect(stderr).toBe('');
    return stdout.trim().split('\n').map(JSON.parse);
  }

  test.each([[['bun', '--no-install']], [DENO_RUN]])('%j loads, climbs and knows the home directory', (command) => {
    const more = `const load = (options) => new ConfigFinder({ name: 'shop', extensions: ['yaml'], ...options }).load().db.port;
      console.log(JSON.stringify([load({ path: 'a/b', places: ['parents'] }), load({ path: '~/' })]));`;
    const files = { ...CONFIG, 'a/b/x': '', 'app.mjs': ENTRIES['app.mjs'] + more };
    expect(inRuntime(command, jail(files))).toEqual([
      [LOADED, 'INVALID', 1],
      [1, 1],
    ]);
  });

  test("Deno names --allow-sys for a file that may be another user's", (context) => {
    context.skip(process.getuid?.() !== 0, 'only root can give a file away');
    const program = `import { ConfigFinder } from 'confind';
      try { new ConfigFinder({ name: 'shop', path: 'a', places: ['parents'] }).load(); }
      catch ({ code, message }) { console.log(JSON.stringify({ code, message })); }`;
    const here = jail({ ...FILES, 'package.json': '{}', 'a/x': '', 'app.mjs': program });
    fs.chownSync(here.at('shop.yaml'), 65534, 65534);
    expect(inRuntime(DENO_RUN, here)).toEqual([
      { code: 'UNREADABLE', message: expect.stringContaining('--allow-sys') },
    ]);
  });

  test("pnpm installs from a git URL, with the manual's line", () => {
    const commit = sh('git rev-parse HEAD', fileURLToPath(places.repository.replace('git+', ''))).trim();
    const allowed = `onlyBuiltDependencies: ['confind@${places.repository}#${commit}']\n`;
    const { dir } = jail({ ...FILES, 'package.json': '{}', 'pnpm-workspace.yaml': allowed });
    sh(`"${tool('pnpm')}" add --store-dir "${path.join(root, 'store')}" "${places.repository}"`, dir);
    expect(runIn(dir, 'a.mjs', `import { ConfigFinder } from 'confind'; ${MAIN_JOB}`)).toEqual(MERGED);
  }, 600_000);
});

describe('presets under other package managers', () => {
  const managers = path.join(root, 'managers');
  const manager = (name) => `"${path.join(managers, 'node_modules/.bin', name)}"`;

  /** Each has only an `import` export, and the application does not depend on `base`. */
  const PACKAGES = {
    base: {
      manifest: { exports: { '.': { import: './main.js' } } },
      files: { 'main.js': 'export default { rules: { base: true }, file: import.meta.url }' },
    },
    kit: {
      manifest: {
        dependencies: { base: `file:${path.join(managers, 'base-1.0.0.tgz')}` },
        exports: {
          '.': { node: { browser: './none.js' }, import: './plugin.js' },
          './*': { import: './none/*.js' },
          './presets/*': { import: './lib/*.js' },
        },
      },
      files: {
        'plugin.js': 'export default { file: import.meta.url }',
        'lib/strict.js': `import theirs from '../plugin.js';
          export default { extends: ['base', './more.yaml'], plugins: { theirs }, preset: import.meta.url, base: import.meta.resolve('base') }`,
        'lib/more.yaml': 'rules: { more: true }',
      },
    },
  };

  beforeAll(() => {
    for (const [name, { manifest, files }] of Object.entries(PACKAGES)) {
      const all = { ...files, 'package.json': JSON.stringify({ name, version: '1.0.0', type: 'module', ...manifest }) };
      for (const [file, text] of Object.entries(all)) {
        fs.mkdirSync(path.dirname(path.join(managers, name, file)), { recursive: true });
        fs.writeFileSync(path.join(managers, name, file), text);
      }
      sh('npm pack --pack-destination ..', path.join(managers, name));
    }
    fs.writeFileSync(path.join(managers, 'package.json'), '{}');
    sh(`npm install --ignore-scripts ${PNPM} @yarnpkg/cli-dist@4.18.1`, managers);
  }, 600_000);

  /** Yarn does not read npm's config. */
  function yarnSettings() {
    const registry = sh('npm config get registry', root).trim();
    return JSON.stringify({
      nodeLinker: 'pnp',
      pnpFallbackMode: 'none',
      npmRegistryServer: registry,
      unsafeHttpWhitelist: [new URL(registry).hostname],
      globalFolder: path.join(managers, 'yarn'),
      enableTelemetry: false,
      enableImmutableInstalls: false,
    });
  }

  const PROGRAM = `import { ConfigFinder } from 'confind';
    const finder = new ConfigFinder({ name: 'shop', rc: { only: true }, extends: true, opaque: ['plugins.*'] });
    const summary = ({ rules, file, preset, plugins: { own, theirs } }) => ({ rules, file, preset, plugin: own.file, isShared: own === theirs });
    const loads = [finder.load(), finder.reload(), await finder.at('.').loadAsync()].map(summary);
    finder.watch(() => {}).close();
    const reason = await finder.at('wrong').loadAsync().catch((error) => error.message);
    const [kit, strict] = [await import('kit'), await import('kit/presets/strict')];
    const byNode = { file: strict.default.base, preset: strict.default.preset, plugin: kit.default.file };
    console.log(JSON.stringify({ loads, reason, byNode }));`;

  test.each([
    ['pnpm', `${manager('pnpm')} install --store-dir "${path.join(root, 'store')}"`, 'node', 'node_modules/.pnpm'],
    ["Yarn's Plug'n'Play", `${manager('yarn')} install`, `${manager('yarn')} node`, '.zip/node_modules'],
  ])(
    "%s: presets and a script's imports are what Node's import finds",
    (_, install, node, home) => {
      const dependencies = { confind: `file:${places.archive}`, kit: `file:${path.join(managers, 'kit-1.0.0.tgz')}` };
      const { dir } = jail({
        'package.json': JSON.stringify({ dependencies }),
        '.yarnrc.yml': yarnSettings(),
        '.shoprc.ts': "import own from 'kit'; export default { extends: 'kit/presets/strict', plugins: { own } }",
        'wrong/.shoprc': 'extends: kit/absent',
        'main.mjs': PROGRAM,
      });
      sh(install, dir);
      const { loads, reason, byNode } = JSON.parse(sh(`${node} main.mjs`, dir));
      expect(byNode.file).toContain(home);
      expect(loads).toEqual(Array(3).fill({ ...byNode, rules: { base: true, more: true }, isShared: true }));
      expect(reason).toContain('absent.js, which it exports, is no file');
    },
    600_000,
  );
});
