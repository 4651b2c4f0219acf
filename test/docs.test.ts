import { execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { getDefaultSearchPlaces } from 'cosmiconfig';
import { expect, test } from 'vitest';
import { jail, onPosix, project, until } from './jail.js';
import { brokenLinks, pagesIn } from './manual.js';
import { freePorts } from './servers.js';

const textOf = (page) => fs.readFileSync(path.join(project, page), 'utf8');
const TYPESCRIPT = `--import=${pathToFileURL(path.join(project, 'test/run-typescript.mjs'))}`;

/** Writes a page's files and runs its commands, in order. */
function follow(page) {
  const packages = ['zod', '@types/node'].map((name) => [
    `node_modules/${name}`,
    { link: path.join(project, 'node_modules', name) },
  ]);
  const tools = jail({
    ...Object.fromEntries(packages),
    'node_modules/confind': { link: project },
    'node_modules/.bin/confind': { link: '../confind/dist/cli/main.js' },
  });
  const { dir, write, at } = tools;
  const programs = [];
  for (const [, language, block] of textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)) {
    const file = /^(?:#|\/\/) (\S*\.\w+)\n/.exec(block)?.[1];
    if (file) write(file, block);
    if (file?.endsWith('.mts')) programs.push(file);
    if (language !== 'console') continue;
    for (const [, command, output] of block.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
      const local = command.replace('npx ', 'node_modules/.bin/').replace(/node (?=\S+\.mts)/, `node ${TYPESCRIPT} `);
      const env = { PATH: process.env.PATH, HOME: at('nobody') };
      const { stdout } = spawnSync('sh', ['-c', `exec 2>&1; ${local.replaceAll('/srv/shop', dir)}`], {
        cwd: dir,
        env,
        encoding: 'utf8',
      });
      expect(stdout.replaceAll(dir, '/srv/shop')).toBe(output);
    }
  }
  return { ...tools, programs };
}

test.runIf(onPosix).each(pagesIn(project).filter((page) => textOf(page).includes('```console')))(
  'the examples in %s print what it says, and type-check',
  (page) => {
    const { node, programs } = follow(page);
    const tsc = [
      path.join(project, 'node_modules/typescript/bin/tsc'),
      ...'--noEmit --strict --skipLibCheck --allowImportingTsExtensions --module node20 --types node'.split(' '),
    ];
    if (programs.length > 0) expect(node([...tsc, ...programs])).toMatchObject({ stdout: '', status: 0 });
  },
);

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
