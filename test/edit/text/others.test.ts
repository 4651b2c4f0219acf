// What an edit writes, as other parsers read it.
import fs from 'node:fs';
import toml from '@iarna/toml';
import { expect, test } from 'vitest';
import yaml from 'yaml';
import { jail } from '../../jail.js';

async function edited(extension, text, action) {
  const { at, finder } = jail({ [`shop.${extension}`]: text });
  const { changed } = await action(finder());
  return { changed, text: fs.readFileSync(at(`shop.${extension}`), 'utf8') };
}

test.each(['pg://h/shop?ssl=1', 'why?', '? a', ':8080', '::1'])('%s is quoted between brackets', async (value) => {
  const { text } = await edited('yaml', 'db: { url: a }\nlist: [a]\nbare: a\n', (finder) =>
    finder.edit((data) => Object.assign(data, { db: { url: value, [value]: 1 }, list: ['a', value] })),
  );
  expect(text).toBe(`db: { url: '${value}', '${value}': 1 }\nlist: [a, '${value}']\nbare: a\n`);
  expect(yaml.parse(text, { version: '1.1' }).list).toEqual(['a', value]);
});

test.each([
  ['2031-01-01T00:00:00Z', '2032-01-01T00:00:00Z'],
  ['2031-01-01T00:00:00+01:00', '2032-01-01 00:00:00.5+02:00'],
  ['2031-01-01', '2032-01-01T00:00:00'],
  ['06:00:00', '07:00:00'],
])("over TOML's %s, %s is no string to other readers", async (old, value) => {
  const { text } = await edited('toml', `at = ${old}\n`, (finder) => finder.set('at', value));
  expect(text).toBe(`at = ${value}\n`);
  expect(toml.parse(text).at).toBeInstanceOf(Date);
  expect(await edited('toml', text, (finder) => finder.set('at', value))).toEqual({ changed: [], text });
});

test.each([
  ['06:00:00', '07:00'],
  ['06:00:00', '25:00:00'],
  ['"06:00:00"', '07:00:00'],
])("over TOML's %s, %s is a string", async (old, value) => {
  const { text } = await edited('toml', `at = ${old}\n`, (finder) => finder.set('at', value));
  expect(toml.parse(text).at).toBe(value);
});

test('#:schema stays the first line', async () => {
  const { text } = await edited('toml', '#:schema ./s.json\n# about db\n[db]\n', (finder) => finder.set('a', 1));
  expect(text).toBe('#:schema ./s.json\na = 1\n\n# about db\n[db]\n');
  expect(toml.parse(text)).toEqual({ a: 1, db: {} });
});

test.each([
  ['[\n  /* on b */\n  "b",\n  //on a\n  "a"\n]', '[\n  //on a\n  "a",\n  /* on b */\n  "b"\n]'],
  ['[\n  /*\n   * on b\n   */\n  "b",\n  "a"\n]', '[\n  "a",\n  /*\n   * on b\n   */\n  "b"\n]'],
  ['[\n  "b", /* on b */\n  "a" //on a\n]', '[\n  "a", //on a\n  "b" /* on b */\n]'],
  ['[\n  /* on b */ "b",\n  "a"\n]', '[\n  "a",\n  /* on b */ "b"\n]'],
  ['["b" /* on b */, /* on a */ "a"]', '[/* on a */ "a", "b" /* on b */]'],
  ['[\n  "b/*", // */\n  "a"\n]', '[\n  "a",\n  "b/*" // */\n]'],
])('the comments of JSON move with their items: %j', async (before, after) => {
  const { text } = await edited('jsonc', `{"l": ${before}}\n`, (finder) => finder.edit(({ l }) => l.sort()));
  expect(text).toBe(`{"l": ${after}}\n`);
});
