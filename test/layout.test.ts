import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { project } from './jail.js';

const src = path.join(project, 'src');
const files = fs.readdirSync(src, { recursive: true }).filter((file) => file.endsWith('.ts'));
const textOf = (file) => fs.readFileSync(path.join(src, file), 'utf8');

/** The source files that a file names: by an import, as a type or through a door. */
const importsOf = (file) =>
  Array.from(textOf(file).matchAll(/(?: from |\b(?:import|require)\()'(\.[^']+)\.js'/g), ([, target]) =>
    path.join(path.dirname(file), `${target}.ts`),
  );

test('a file imports, lazily or not, only from what is above it in CONTRIBUTING.md', () => {
  const page = fs.readFileSync(path.join(project, 'CONTRIBUTING.md'), 'utf8');
  const order = Array.from(page.matchAll(/^ {2}(\w+(?:\.ts)?)\/? /gm), ([, name]) => name);
  const rankOf = (file) => order.indexOf(file.split(path.sep)[0]);
  expect(files.filter((file) => rankOf(file) < 0)).toEqual([]);
  const downward = files.flatMap((file) =>
    importsOf(file)
      .filter((target) => rankOf(target) > rankOf(file))
      .map((target) => `${file} → ${target}`),
  );
  expect(downward).toEqual([]);
});

test('no door closes a circle of files', () => {
  const circles = [];
  const done = new Set();
  const visit = (file, chain) => {
    if (chain.includes(file)) circles.push([...chain.slice(chain.indexOf(file)), file].join(' → '));
    if (chain.includes(file) || done.has(file)) return;
    for (const target of new Set(importsOf(file))) visit(target, [...chain, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});

test('each require is a door, and has the type of the file that it loads', () => {
  const withoutDoors = (file) => textOf(file).replace(/typeof import\(('.+?')\) =>\s+require\(\1\)/g, '');
  expect(files.filter((file) => /(?<![.\w`])require\('/.test(withoutDoors(file)))).toEqual([]);
});
