import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { jail, onPosix, project } from './jail.js';

const textOf = (page) => fs.readFileSync(path.join(project, page), 'utf8');
const pages = ['README.md', ...fs.readdirSync(path.join(project, 'docs')).map((name) => `docs/${name}`)];

test.runIf(onPosix).each(pages.filter((page) => textOf(page).includes('```console')))(
  'the examples in %s print what it says',
  (page) => {
    const { dir, write } = jail({
      'node_modules/confind': { link: project },
      'node_modules/zod': { link: path.join(project, 'node_modules/zod') },
      'node_modules/.bin/confind': { link: '../confind/dist/cli/main.js' },
    });
    for (const [, language, block] of textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)) {
      const file = /^(?:#|\/\/) (\S+\.\w+)\n/.exec(block)?.[1];
      if (file) write(file, block);
      if (language !== 'console') continue;
      for (const [, command, output] of block.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
        const script = `exec 2>&1; ${command.replace('npx ', 'node_modules/.bin/')}`;
        const env = { PATH: process.env.PATH };
        expect(
          spawnSync('sh', ['-c', script], { cwd: dir, env, encoding: 'utf8' }).stdout.replaceAll(dir, '/srv/shop'),
        ).toBe(output);
      }
    }
  },
);

test.each(pages)('the links in %s lead somewhere', (page) => {
  const broken = [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? path.join(path.dirname(page), file) : page;
    if (!fs.existsSync(path.join(project, target))) return true;
    const headings = textOf(target)
      .toLowerCase()
      .replace(/[^\w\s#]/g, '')
      .replaceAll(' ', '-');
    return anchor && !headings.includes(`#-${anchor}\n`);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
