import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { failure, jail, load, until } from '../jail.js';

function createPlugin() {
  const plugin = { call_count: 0, note: '__HOME__ ${a}', include: 'none.yml', state: {} };
  return Object.assign(plugin, { self: plugin });
}

const opaque = ['plugins.*', 'myParser'];
const script = 'module.exports = (plugin) => ({ plugins: [plugin], other: {} })';

test.each([
  ['a script', {}],
  ['keyCase, references and directives', { keyCase: 'camel', interpolate: true, directives: true }],
  ['a filter', { filter: ({ plugins, other }) => ({ other, plugins: plugins.filter((each) => each.self === each) }) }],
  ['finalize', { finalize: (config) => void config.plugins[0].self.self }],
  [
    'a schema, under strict',
    {
      schema: z.object({ plugins: z.array(z.custom((each) => each.self === each)), other: z.object({}) }),
      strict: true,
    },
  ],
  [
    'variables',
    { envOverrides: true, env: { SHOP_NEW: '1' }, schema: { '~standard': { validate: (value) => ({ value }) } } },
  ],
])('a plugin passes through %s as it is', (_, options) => {
  const plugin = createPlugin();
  const shop = jail({ 'shop.cjs': script }).finder({ opaque, context: plugin, ...options });
  const config = shop.load();
  for (const found of [
    config.plugins[0],
    shop.clone().plugins[0],
    shop.get('plugins.0.self'),
    shop.explain('plugins.0')[0].value,
  ])
    expect(found).toBe(plugin);
  expect([plugin, plugin.state, config.plugins, config.other].map(Object.isFrozen)).toEqual([false, false, true, true]);
  expect([shop.masked().plugins, shop.check(), shop.explain('plugins.0.note')[0].value]).toEqual([
    ['[opaque]'],
    [],
    plugin.note,
  ]);
  expect(shop.reload()).toBe(config);
});

test.each([
  ['defaults', {}, (plugins) => ({ defaults: { plugins } })],
  ['overrides', {}, (plugins) => ({ overrides: { plugins } })],
  ['a literal', {}, (plugins) => ({ sources: [{ data: { plugins } }] })],
  ['a provider', {}, (plugins) => ({ sources: [{ name: 'p', at: 'plugins', load: () => plugins }] })],
  ['a loader', { 'shop.own': '' }, (plugins) => ({ loaders: { own: () => ({ plugins }) } })],
  ['a preset', { 'shop.yml': 'extends: ./p.cjs', 'p.cjs': script }, ([context]) => ({ extends: true, context })],
  [
    'a source under a key',
    { 'p.cjs': 'module.exports = (p) => [p]' },
    ([context]) => ({ sources: [{ file: 'p.cjs', at: 'plugins' }], context }),
  ],
  ['an include', { 'shop.yml': 'include: p.cjs', 'p.cjs': script }, ([context]) => ({ directives: true, context })],
])('it may come from %s', (_, files, optionsFor) => {
  const plugin = createPlugin();
  expect(load(files, { opaque, ...optionsFor([plugin]) }).plugins[0]).toBe(plugin);
});

test('the highest layer has it alone, under the key as keyCase makes it, in a data file too', () => {
  const files = { 'package.json': '{"shop":{"my_parser":{"tab_width":"__HOME__"}}}' };
  const { myParser } = load(files, { opaque, rc: true, keyCase: 'camel', defaults: { myParser: { lower: 1 } } });
  expect([myParser, Object.isFrozen(myParser)]).toEqual([{ tab_width: '__HOME__' }, false]);
});

test('lists of plugins are still appended, and take markers', () => {
  const files = { 'shop.yml': 'plugins: [{a: 1}]', 'shop_local.yml': 'plugins: [b, __inherit__]' };
  expect(load(files, { opaque, markers: true }).plugins).toEqual(['b', { a: 1 }]);
});

test('an opaque text can be quoted, and an opaque object cannot', () => {
  const attempt = (parser) =>
    load({ 'shop.yml': `myParser: ${parser}\nb: "\${myParser}"` }, { opaque, interpolate: true });
  expect([attempt('a').b, failure(() => attempt('{a: 1}')).code]).toEqual(['a', 'REFERENCE']);
});

test('a watch hands it on, and keeps the list that did not change', async () => {
  const plugin = createPlugin();
  const { finder, write } = jail({ 'shop.cjs': script });
  const changes = [];
  const watcher = finder({ opaque, context: plugin }).watch((change) => changes.push(change));
  onTestFinished(() => watcher.close());
  write('shop_local.yml', 'a: 1');
  await until(() => expect(changes).toHaveLength(1));
  const [{ config, previous, changed }] = changes;
  expect([config.plugins[0] === plugin, config.plugins === previous.plugins, changed]).toEqual([true, true, ['a']]);
});
