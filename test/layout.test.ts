import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { project } from './jail.js';

const src = path.join(project, 'src');
const files = fs.readdirSync(src, { recursive: true }).filter((file) => file.endsWith('.ts'));
const textOf = (file) => fs.readFileSync(path.join(src, file), 'utf8');

test('a folder imports only from those above it in docs/architecture.md', () => {
  const page = fs.readFileSync(path.join(project, 'docs/architecture.md'), 'utf8');
  const folders = [...page.matchAll(/^ {2}(\w+)\/ /gm)].map(([, folder]) => folder);
  const rankOf = (file) => folders.indexOf(file.split(path.sep)[0]);
  const inFolders = files.filter((file) => file.includes(path.sep));
  expect(inFolders.filter((file) => rankOf(file) < 0)).toEqual([]);
  const downward = inFolders.flatMap((file) =>
    [...textOf(file).matchAll(/ from '(\.[^']+)'/g)]
      .map(([, target]) => path.join(path.dirname(file), target))
      .filter((target) => rankOf(target) > rankOf(file))
      .map((target) => `${file} → ${target}`),
  );
  expect(downward).toEqual([]);
});

test('only lazy.ts loads on first use', () => {
  expect(files.filter((file) => /(?<![.\w`])require\('/.test(textOf(file)))).toEqual(['lazy.ts']);
});
