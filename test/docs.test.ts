import { execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { getDefaultSearchPlaces } from 'cosmiconfig';
import { expect, test } from 'vitest';
import { jail, onPosix, project, until, withoutNodesWarning } from './jail.js';
import { brokenLinks, linksIn, pagesIn } from './manual.js';
import { freePorts } from './servers.js';

const textOf = (page) => fs.readFileSync(path.join(project, page), 'utf8');
const TYPESCRIPT = `--import=${pathToFileURL(path.join(project, 'test/run-typescript.mjs'))}`;

const PAGES_WITH_COMMANDS = pagesIn(project).filter((page) => textOf(page).includes('```console'));
const INSTALLED = {
  'node_modules/zod': { link: path.join(project, 'node_modules/zod') },
  'node_modules/@types/picomatch': { link: path.join(project, 'node_modules/@types/picomatch') },
  'node_modules/picomatch': { link: path.join(project, 'node_modules/picomatch') },
  'node_modules/@types/node': { link: path.join(project, 'node_modules/@types/node') },
  'node_modules/confind': { link: project },
  'node_modules/.bin/confind': { link: '../confind/dist/cli/main.js' },
};

/** A page's blocks of code. One that begins with a file's name in a comment is that file. */
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, block]) => ({
    language,
    block,
    file: /^(?:#|\/\/) (\S*\.\w+)\n/.exec(block)?.[1],
  }));

/** Writes a page's files and runs its commands, in order. */
function follow(page) {
  const tools = jail(INSTALLED);
  const { dir, write, at } = tools;
  for (const { language, block, file } of blocksOf(page)) {
    if (file) write(file, block);
    if (language !== 'console') continue;
    for (const [, command, output] of block.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
      const local = command.replace('npx ', 'node_modules/.bin/').replace(/node (?=\S+\.mts)/, `node ${TYPESCRIPT} `);
      const env = { PATH: process.env.PATH, HOME: at('nobody') };
      const { stdout: printed } = spawnSync('sh', ['-c', `exec 2>&1; ${local.replaceAll('/srv/shop', dir)}`], {
        cwd: dir,
        env,
        encoding: 'utf8',
      });
      const stdout = withoutNodesWarning(printed);
      expect(stdout.replaceAll(dir, '/srv/shop')).toBe(output);
    }
  }
  return tools;
}

test.runIf(onPosix).each(PAGES_WITH_COMMANDS)('the examples in %s print what it says', (page) => {
  follow(page);
});

test.runIf(onPosix)('the examples type-check', () => {
  const files = PAGES_WITH_COMMANDS.flatMap((page) =>
    blocksOf(page)
      .filter(({ file }) => file)
      .map(({ file, block }) => [path.join(page, file), block]),
  );
  const programs = files.map(([name]) => name).filter((name) => name.endsWith('.mts'));
  const { node } = jail({ ...INSTALLED, ...Object.fromEntries(files) });
  const tsc = path.join(project, 'node_modules/typescript/bin/tsc');
  const flags = '--noEmit --strict --skipLibCheck --allowImportingTsExtensions --module node20 --types node';
  expect(node([tsc, ...flags.split(' '), ...programs])).toMatchObject({ stdout: '', status: 0 });
});

test.runIf(onPosix)('the server of the guide answers, and takes each edit as the guide says', async () => {
  const page = 'docs/guides/server.md';
  const { dir, start } = follow(page);
  const [port] = await freePorts(1);
  const { output } = start([TYPESCRIPT, 'server.mts'], { env: { NODE_ENV: 'production', PORT: port } });
  await until(() => expect(output.stdout).toContain('db.internal'));
  const edits = [...textOf(page).matchAll(/^\| `(echo .*?)` +\| `(.*?)`/gm)];
  for (const [, command, printed] of edits) {
    execSync(command, { cwd: dir });
    await until(() => expect(output.stdout + output.stderr).toContain(printed));
  }
  expect([edits.length, await (await fetch(`http://127.0.0.1:${port}`)).text()]).toEqual([3, 'Welcome']);
  expect([output.stdout.match(/pool opened/g).length, output.stdout.includes('hunter2')]).toEqual([2, false]);
});

test.runIf(onPosix)('the script of the guide takes its local file on SIGHUP, and outlasts a bad one', async () => {
  const { start, write } = follow('docs/guides/standalone-script.md');
  const { child, output } = start(['bin/daemon.mjs'], { env: {} });
  await until(() => expect(output.stdout).toBe('keeping 7\n'));
  write('bin/backup_local.yaml', 'keep: [');
  child.kill('SIGHUP');
  await until(() => expect(output.stderr).toContain('backup_local.yaml'));
  write('bin/backup_local.yaml', 'keep: 14');
  child.kill('SIGHUP');
  await until(() => expect(output.stdout).toBe('keeping 7\nkeeping 14\n'));
});

test.runIf(onPosix)('the recipe for node-config reads what node-config reads', () => {
  const { node, write, at } = follow('docs/guides/migrating.md');
  for (const name of ['config', 'js-yaml'])
    write(`node_modules/${name}`, { link: path.join(project, 'node_modules', name) });
  const names = [
    'production.json',
    'production.old.yaml',
    'test.yaml',
    'local.yml',
    'local.cjs',
    'local.example.yaml',
    'local-production.json',
    'local-test.json',
  ];
  for (const name of names) {
    const data = JSON.stringify({ [name.replace(/\W/g, '_')]: 1, last: name, [name.split('.')[0]]: name });
    write(`config/${name}`, name.endsWith('cjs') ? `module.exports = ${data}` : data);
  }
  for (const NODE_ENV of ['production', 'test', 'development']) {
    const options = { env: { NODE_ENV } };
    const theirs = JSON.parse(node(['-p', 'JSON.stringify(require("config"))'], options).stdout);
    expect(JSON.parse(node([TYPESCRIPT, 'config.mts'], options).stdout)).toEqual(theirs);
  }
  fs.rmSync(at('config/default.yaml'));
  expect(node([TYPESCRIPT, 'config.mts']).stderr).toContain('NOT_FOUND');
});

test("the page for cosmiconfig lists that package's places, in order", () => {
  const [, list] = /^```text\n(.*?)^```/ms.exec(textOf('docs/guides/migrating.md'));
  expect(list.trim().split(/\s+/)).toEqual(getDefaultSearchPlaces('shop'));
});

test('the links in the manual lead somewhere', () => {
  expect(brokenLinks(project)).toEqual([]);
});

test("the links in the contributors' pages lead somewhere", () => {
  expect(brokenLinks(project, ['CONTRIBUTING.md', 'bench/README.md'])).toEqual([]);
});

test('the manual links to nothing that the package lacks', () => {
  const packed = ['README.md', ...JSON.parse(textOf('package.json')).files];
  const outside = linksIn(project).filter(({ target }) => !packed.includes(target.split(path.sep)[0]));
  expect(outside).toEqual([]);
});
