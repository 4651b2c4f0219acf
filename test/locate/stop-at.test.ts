import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { failure, jail, load, onPosix, saying } from '../jail.js';

const TREE = {
  '.shoprc.json': '{"from":"top"}',
  'repo/.git': '',
  'repo/package.json': '{}',
  'repo/pkg/package.json': '{}',
  'repo/pkg/src/x': '',
  'other/x': '',
};
const MANNERS = [
  [{}, []],
  [{ only: true }, []],
  [{}, ['parents']],
  [{ only: true }, ['parents']],
];

test.each(MANNERS)(
  'with rc %j and places %j, the search passes each package and repository, and ends with stopAt',
  (rc, places) => {
    const { finder, write } = jail(TREE);
    const from = (stopAt) => finder({ path: 'repo/pkg/src', rc: { ...rc, stopAt }, places }).load().from;
    expect([from(undefined), from('.'), from('repo'), from('other')]).toEqual([undefined, 'top', undefined, 'top']);
    write('repo/.shoprc', 'from: repo');
    expect([from('.'), from('repo'), from('repo/pkg'), from('repo/pkg/src')]).toEqual([
      'repo',
      'repo',
      undefined,
      undefined,
    ]);
  },
);

test.each(MANNERS)('with rc %j and places %j, at() ends in a directory that holds no config', (rc, places) => {
  const { finder } = jail({ '.git': '', '.shoprc.json': '{"from":"top"}', 'a/b/c/x': '', 'd/x': '' });
  const shop = finder({ rc: { ...rc, stopAt: 'a' }, places });
  expect(['a/b/c/x', 'd/x', 'a'].map((file) => shop.at(file).load().from)).toEqual([undefined, 'top', undefined]);
});

test("'.' searches the working directory alone, and all its names", () => {
  const { run, at, write } = jail(TREE);
  const code = "console.log(new confind.ConfigFinder({ name: 'shop', rc: { stopAt: '.' } }).load().from)";
  expect(run(code, { cwd: at('other') })).toBe('undefined');
  write('other/.config/shoprc.yaml', 'from: other');
  expect(run(code, { cwd: at('other') })).toBe('other');
});

test.runIf(onPosix)('it may be a URL, or be reached through a link', () => {
  const { finder, at } = jail({ ...TREE, link: { link: 'repo' } });
  const from = (path, stopAt) => finder({ path, rc: { stopAt } }).load();
  expect([from('repo/pkg', pathToFileURL(at('repo'))), from('repo/pkg', 'link'), from('link/pkg', 'repo')]).toEqual([
    {},
    {},
    {},
  ]);
});

test.runIf(onPosix)('a file above, in a directory that anyone may write to, is still not read', () => {
  const { finder, at } = jail({ 'open/.shoprc.cjs': 'throw new Error("it ran")', 'open/repo/.git': '' });
  fs.chmodSync(at('open/.shoprc.cjs'), 0o666);
  fs.chmodSync(at('open'), 0o777);
  expect(finder({ path: 'open/repo', rc: { stopAt: '.' } }).load()).toEqual({});
});

test.each([1, true, '', ['a']])('stopAt: %j is refused', (stopAt) => {
  expect(failure(() => load({}, { rc: { stopAt } }))).toMatchObject({
    code: 'OPTION',
    message: saying('stopAt must be a path'),
  });
});
