import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { failure, jail, onPosix, project, saying } from '../jail.js';

const TRAP = 'throw new Error("it ran");\nmodule.exports = {};';
const tool = { rc: true, places: ['parents'], extends: true, directives: true, interpolate: true, dotenv: true };

/** A repository whose `strangers` belong to another user. Gives a new finder for `src`, and one from `at`. */
function repository(files, strangers, options) {
  const tools = jail({ '.git': '', 'src/deep/a': '', ...files });
  for (const name of strangers) fs.chownSync(tools.at(name), 4321, 0);
  const all = { ...tool, ...options };
  return { ...tools, finders: [tools.finder({ ...all, path: 'src' }), tools.finder(all).at('src/deep')] };
}

describe.runIf(process.getuid?.() === 0)('above the start', () => {
  test.each([
    ['.shoprc', { '.shoprc': 'extends: ./x.cjs' }],
    ['.shoprc', { '.shoprc': '$import: x.cjs' }],
    ['.shoprc', { '.shoprc': 'extends: ./a.yml', 'a.yml': 'b: {include: b.yml}', 'b.yml': 'extends: ./x.cjs' }],
    ['package.json', { 'package.json': '{"shop":{"extends":"./x.cjs"}}' }],
    ['shop.yaml', { 'shop.yaml': 'a: {include: "*.cjs"}' }],
    ['shop_local.yaml', { 'shop.yaml': 'stage: a.yml\nb: {include: "${stage}"}', 'shop_local.yaml': 'stage: x.cjs' }],
    ['.env', { 'shop.yaml': '', '.env': 'SHOP_CONFIG=x.cjs' }],
  ])("another user's %s leads to no script: %j", (stranger, files) => {
    const { finders, at } = repository({ 'x.cjs': TRAP, ...files }, [stranger]);
    for (const finder of finders)
      expect(failure(() => finder.load())).toMatchObject({ code: 'FORMAT', message: saying(at(stranger)) });
  });

  test("another user's data is read, with its presets, and beside our own scripts", () => {
    const files = {
      '.shoprc': 'extends: ./a.yml',
      'a.yml': 'a: 1',
      'shop.yml': 'extends: ./b.cjs',
      'b.cjs': 'exports.b = 1',
    };
    for (const finder of repository({ ...files, '.env': 'A=1' }, ['.shoprc', 'a.yml', '.env']).finders)
      expect(finder.load()).toEqual({ a: 1, b: 1 });
  });

  test('the owner of the start is no other user', () => {
    const { finder, at } = repository({ '.shoprc': 'extends: ./x.cjs', 'x.cjs': 'exports.a = 1' }, ['.shoprc', 'src']);
    const shop = finder(tool);
    expect([shop.at('src').load(), failure(() => shop.at('src/deep').load()).file]).toEqual([{ a: 1 }, at('x.cjs')]);
  });

  test.each([
    [['.shoprc'], { '.shoprc': 'a: 2' }],
    [['package.json'], { 'package.json': '{' }],
    [['.config', '.config/shoprc.cjs'], { '.config/shoprc.cjs': TRAP }],
    [['shop_local.yml', '.env'], { 'shop_local.yml': 'a: 2', '.env': 'SHOP_CONFIG=absent' }],
  ])("in a repository that all may write to, another user's %j is skipped", (strangers, files) => {
    const { finders, dir } = repository({ 'shop.yml': 'a: 1', ...files }, strangers);
    fs.chmodSync(dir, 0o777);
    for (const finder of finders) expect([finder.load(), finder.check()]).toEqual([{ a: 1 }, []]);
  });

  test('NOT_FOUND and the command name the file that was skipped', () => {
    const { finders, dir, at, node } = repository({ '.shoprc': 'a: 1' }, ['.shoprc'], { required: true });
    fs.chmodSync(dir, 0o777);
    const command = [path.join(project, 'dist/cli/main.js'), ...'files shop --rc --path src'.split(' ')];
    for (const text of [failure(() => finders[0].load()).message, node(command).stderr])
      expect(text).toContain(`passed over ${at('.shoprc')}`);
  });
});

test.runIf(onPosix).each([
  [0o777, { 'app/package.json': '{}' }, true],
  [0o777, { 'app/.git': '' }, true],
  [0o1777, { 'app/.git': '' }, false],
  [0o777, {}, false],
])('a directory of mode %i with %j is read: %s', (mode, files, isRead) => {
  const { finder, at } = jail({ 'package.json': '{}', 'app/.shoprc': 'a: 1', 'app/src/a': '', ...files });
  fs.chmodSync(at('app'), mode);
  const shop = finder({ rc: true, path: 'app/src', required: true });
  if (isRead) expect(shop.load()).toEqual({ a: 1 });
  else expect(failure(() => shop.load()).message).toContain(`passed over ${at('app')}, because everyone may write`);
});
