import { expect, test } from 'vitest';
import { failure, jail, load, saying } from '../jail.js';

const TOOL = { rc: { only: true }, extends: true, wrap: (value) => ({ extends: value }) };
const PRESETS = { '.git': '', 'a.json': '{"a":1,"last":"a"}', 'b.yaml': 'b: 1\nlast: b' };

test.each([
  ['.shoprc', '"./a.json"\n', { a: 1, last: 'a' }],
  ['.shoprc', './a.json\n', { a: 1, last: 'a' }],
  ['.shoprc', '["./a.json"]', { a: 1, last: 'a' }],
  ['.shoprc', '- ./a.json\r\n- ./b.yaml\r\n', { a: 1, b: 1, last: 'b' }],
  ['.shoprc.json', '\uFEFF"./a.json"', { a: 1, last: 'a' }],
  ['package.json', '{"shop":"./a.json"}', { a: 1, last: 'a' }],
  ['shop.config.mjs', 'export default ["./a.json", { last: "own" }]', { a: 1, last: 'own' }],
  ['shop.config.cjs', 'module.exports = () => [{ extends: "./a.json", c: 1 }]', { a: 1, c: 1, last: 'a' }],
])('%s with %j is wrapped, and without wrap is PARSE', (name, text, expected) => {
  const { finder, at } = jail({ ...PRESETS, [name]: text });
  expect(finder(TOOL).load()).toEqual(expected);
  if (text !== '["./a.json"]')
    expect(failure(() => finder({ ...TOOL, wrap: undefined }).load())).toMatchObject({ code: 'PARSE', file: at(name) });
});

test('wrap gets the file, runs before filter, and sees no mapping or empty file', () => {
  const { finder, at } = jail({ 'shop.yaml': '[1]', 'shop_eu.yaml': '', 'shop_local.yaml': 'b: 2' });
  const calls = [];
  const wrap = (value, file) => ({ list: value.concat(calls.push(file)) });
  const filter = (data) => ({ ...data, ...(data.list && { sum: data.list[0] + data.list[1] }) });
  expect(finder({ wrap, filter, profile: 'eu' }).load()).toEqual({ list: [1, 1], sum: 2, b: 2 });
  expect(calls).toEqual([at('shop.yaml')]);
});

test.each([[() => undefined], [(value) => value], [() => 'SECRET']])(
  'a wrap that gives no mapping is PARSE: %s',
  (wrap) => {
    const { finder, at } = jail({ 'shop.yaml': '[SECRET]' });
    expect(failure(() => finder({ wrap }).load())).toMatchObject({
      code: 'PARSE',
      file: at('shop.yaml'),
      message: saying('wrap'),
    });
  },
);

test('a number is not wrapped', () => {
  expect(failure(() => load({ 'shop.json': '1' }, { wrap: (value) => ({ value }) })).code).toBe('PARSE');
});

test('loadAsync waits for wrap', async () => {
  const shop = jail({ 'shop.yaml': '[1]' }).finder({ wrap: async (list) => ({ list }) });
  expect(await shop.loadAsync()).toEqual({ list: [1] });
});

const PLUGIN = 'const plugin = { name: "p", run() {} }; plugin.self = plugin;';

test.each([
  ['module.exports = [{ plugins: [plugin] }]', TOOL],
  ['module.exports = [plugin]', { wrap: (plugins) => ({ plugins }) }],
  ['module.exports = { extends: [{ extends: [{ plugins: [plugin] }] }] }', { extends: true }],
])('a plugin stays opaque in: %s', (code, options) => {
  const files = { '.git': '', 'shop.config.cjs': `${PLUGIN} ${code}` };
  const { plugins } = load(files, { rc: true, opaque: ['plugins.*'], ...options });
  expect(plugins[0].self).toBe(plugins[0]);
  expect(Object.isFrozen(plugins[0])).toBe(false);
});

test("a mapping in a script's extends is a preset, in its turn, and is explained by that script", () => {
  const script = 'module.exports = { extends: [{ last: 1, list: [1] }, "./a.json", { list: [2] }], list: [3] }';
  const { finder, at } = jail({ ...PRESETS, 'shop.cjs': script });
  const shop = finder({ extends: true, arrays: 'append' });
  expect(shop.load()).toEqual({ a: 1, last: 'a', list: [1, 2, 3] });
  expect(shop.explain('last').map(({ file }) => file)).toEqual([at('a.json'), at('shop.cjs')]);
  expect(shop.found()).toEqual([at('shop.cjs')]);
});

test.each([(change) => change, (change) => async (data) => change(data)])(
  'each such mapping goes through filter, before keyCase',
  async (wrapper) => {
    const script = 'module.exports = { extends: [{ old_name: [1] }, { extends: [{ old_name: [2] }] }], old_name: [3] }';
    const filter = wrapper(({ old_name = [], ...rest }) => ({ ...rest, new_name: old_name }));
    const shop = jail({ 'shop.cjs': script }).finder({ extends: true, filter, keyCase: 'camel', arrays: 'append' });
    expect(await shop.loadAsync()).toEqual({ newName: [1, 2, 3] });
  },
);

test('a mapping in the extends of a data file stays PARSE', () => {
  expect(failure(() => load({ 'shop.json': '{"extends":[{"a":1}]}' }, { extends: true })).code).toBe('PARSE');
});

test('a file that is wrapped cannot be edited', async () => {
  const shop = jail({ ...PRESETS, '.shoprc.json': '"./a.json"' }).finder(TOOL);
  await expect(shop.set('a', 2)).rejects.toMatchObject({ code: 'PARSE' });
});

test("the error for an item of a script's extends names the item, and says that a mapping will do", () => {
  const { message } = failure(() =>
    load({ 'shop.cjs': 'module.exports = { extends: [{}, false] }' }, { extends: true }),
  );
  expect(message).toContain('a list of such names and mappings; see extends.1');
});
