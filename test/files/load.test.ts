import { extensions, loadFiles, loadStems } from 'confind';
import { expect, test } from 'vitest';
import { failure, jail } from '../jail.js';

test('loadFiles gives the files that exist, unmerged and unexpanded', () => {
  const { at } = jail({ 'a.yml': 'h: __HOME__', b: 'x = 1' });
  expect(loadFiles([at('none.yml'), at('a.yml')])).toEqual([{ file: at('a.yml'), config: { h: '__HOME__' } }]);
  const filter = (data) => ({ ...data, y: 2 });
  expect(loadFiles([at('b')], { format: 'ini', filter })[0].config).toEqual({ x: 1, y: 2 });
  expect(failure(() => loadFiles([at('b')])).code).toBe('FORMAT');
});

test('loadStems tries every format, and no local file', () => {
  const { at } = jail({ 'b.yml': '', 'b.ini': '', 'b_local.yml': '', 'a.kv': '' });
  const found = loadStems([at('b'), at('none/x'), at('a')], { loaders: { '.kv': () => ({}) } });
  expect(found.map(({ file }) => file)).toEqual(['b.ini', 'b.yml', 'a.kv'].map(at));
});

test('bad arguments are OPTION', () => {
  expect(failure(() => loadFiles('a.yml')).code).toBe('OPTION');
  expect(failure(() => loadStems([], { macros: true })).code).toBe('OPTION');
});

test('extensions lists the built-in formats', () => {
  expect(extensions.join(' ')).toBe(
    'yaml yml json jsn jsonc json5 toml conf cnf ini xml pl perl js cjs mjs ts cts mts',
  );
});
