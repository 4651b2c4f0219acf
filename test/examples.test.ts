import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { jail, onPosix, project, until } from './jail.js';

function copyOfExample() {
  const tools = jail({ 'node_modules/confind': { link: project } });
  fs.cpSync(path.join(project, 'examples/shop'), tools.dir, { recursive: true });
  return tools;
}

test('the main example prints the merged config and its files', () => {
  const { node, at } = copyOfExample();
  const [config, files] = node(['main.mjs']).stdout.split('Merged from:\n');
  expect(JSON.parse(config).db).toEqual({ host: 'localhost', database: 'shop', pool: { min: 2, max: 4 } });
  expect(files).toBe(`${at('shop.yaml')}\n${at('shop_local.json')}\n`);
});

test.runIf(onPosix).each([
  ['on-sighup.mjs', (child) => child.kill('SIGHUP')],
  ['watch.mjs', () => {}],
])('%s takes up an edit', async (program, prompt) => {
  const { start, write } = copyOfExample();
  const { child, output } = start([program]);
  await until(() => expect(output.stdout).toContain('log level: debug'));
  write('shop_local.json', '{"log":{"level":"warn"}}');
  prompt(child);
  await until(() => expect(output.stdout).toContain('log level: warn'));
});

test('tidy applies overrides by glob, finds plugins from the file that names them, and watches', async () => {
  const { start, write, at } = jail({
    '.git': '',
    'node_modules/confind': { link: project },
    'node_modules/picomatch': { link: path.join(project, 'node_modules/picomatch') },
    'node_modules/zod': { link: path.join(project, 'node_modules/zod') },
    'node_modules/tidy-preset': { link: '../tidy/preset' },
    'team.yaml': 'extends: tidy-preset\noverrides: [{ files: lib/*, width: 5, plugins: [./app/.tabs.mjs] }]',
    'app/.tidyrc': 'extends: ../team.yaml\nplugins: [tidy-preset/trailing-space.js]',
    'app/.tabs.mjs': 'export default { check: (line) => line.includes("\\t") && "a tab" }',
    'app/lib/narrow.js': '\tnarrow ',
    'app/wide.js': 'x'.repeat(110),
    'app/wide.test.js': 'x'.repeat(110),
    'other/.tidyrc': 'plugins: [absent]',
    'other/a.js': '',
  });
  fs.cpSync(path.join(project, 'examples/tidy'), at('tidy'), { recursive: true });
  const { output } = start(['tidy/tidy.mjs', '--watch', 'app', 'other']);
  const lines = () => output.stdout.trim().split('\n');
  const ofApp = [
    'app/lib/narrow.js:1: longer than 5',
    'app/lib/narrow.js:1: a space ends the line',
    'app/lib/narrow.js:1: a tab',
    'app/wide.js:1: longer than 100',
  ].map(path.normalize);
  const failure = `${at('other/.tidyrc')}: the filter failed: Cannot find module 'absent'`;
  await until(() => expect(lines().slice(0, 5)).toEqual([...ofApp, failure]));
  output.stdout = '';
  write('other/.tidyrc', 'width: 1');
  await until(() => expect(lines()).toEqual([`Changed: ${at('other/.tidyrc')}`, ...ofApp]));
});
