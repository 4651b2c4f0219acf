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
