import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { ConfigFinder } from 'confind';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { failure, jail, project, SEEDED, saying } from '../jail.js';

test.each([
  ['mjs', 'export default { a: await Promise.resolve(1) }'],
  ['ts', 'export default async () => ({ a: 1 as number })'],
  ['cjs', 'module.exports = import("./late.mjs").then(({ a }) => ({ a }))'],
  ['js', 'import { a } from "./late.mjs"; export default { a }'],
  ['mjs', 'import { a } from "slow"; export default { a }'],
])('a .%s script that waits: %s', async (extension, text) => {
  const late = 'export let a; for await (a of [1]);';
  const slow = { 'node_modules/slow/package.json': '{"main":"i.mjs"}', 'node_modules/slow/i.mjs': late };
  const { run } = jail({ [`shop.${extension}`]: text, 'late.mjs': late, ...slow });
  const code = `const finder = new confind.ConfigFinder({ name: 'shop' });
    try { finder.load() } catch ({ code, message }) { console.log(code, message.includes('loadAsync')) }
    finder.loadAsync().then((config) => console.log(config, config === finder.load()))`;
  expect(run(code, { env: { ...process.env, NODE_NO_WARNINGS: '1' } })).toBe('PARSE true\n{ a: 1 } true');
});

test('what a script imports after a wait is an input too', async () => {
  const { finder, write } = jail({
    'shop.mjs': 'await null; export default { ...(await import("./p.mjs")) }',
    'p.mjs': 'export const a = 1',
  });
  const shop = finder();
  await shop.loadAsync();
  const changed = new Promise((resolve) => {
    const { close } = shop.watch(({ config }) => resolve(close() ?? config));
  });
  write('p.mjs', 'export const a = 2');
  expect(await changed).toEqual({ a: 2 });
});

test('each function is called once for each thing, however many waits there are', async () => {
  const calls = [];
  const noted = (name, action) => (argument) => {
    calls.push(name);
    return action(argument);
  };
  const shop = jail({
    'shop.kv': '',
    'shop_local.yml': 'a: __vault(x)__ __vault(y)__ __vault(x)__ __now__ __now__',
  }).finder({
    loaders: { kv: noted('loader', async () => ({ k: 1 })) },
    filter: noted('filter', (data) => (data.k ? { ...data, at: Math.random() } : undefined)),
    substitute: { vault: noted('vault', async (key) => key.toUpperCase()), now: noted('now', () => calls.length) },
    finalize: noted('finalize', async (config) => void delete config.at),
    schema: { '~standard': { validate: noted('schema', async (value) => ({ value })) } },
    strict: true,
  });
  expect(await shop.loadAsync()).toEqual({ k: 1, a: 'X Y X 6 7' });
  expect(calls.join(' ')).toBe('loader filter filter vault vault now now finalize schema');
});

test('an edit during a wait is in the result, and edits that never stop do not hold it up', async () => {
  const { finder, write } = jail({ 'shop.yml': 'n: 0' });
  const editingUpTo =
    (last) =>
    async ({ n }) =>
      write('shop.yml', `n: ${Math.min(n + 1, last)}`);
  expect(await finder({ finalize: editingUpTo(2) }).loadAsync()).toEqual({ n: 2 });
  expect((await finder({ finalize: editingUpTo(1000) }).loadAsync()).n).toBeLessThan(20);
});

test('overlapping first loads share one, and one that is aborted leaves the others to go on', async () => {
  let calls = 0;
  const shop = new ConfigFinder({ sources: [{ name: 'p', load: () => pause(20, { n: ++calls }) }] });
  const controller = new AbortController();
  const loads = [shop.loadAsync({ signal: controller.signal }), shop.loadAsync(), shop.loadAsync()];
  controller.abort('enough');
  expect((await Promise.allSettled(loads)).map(({ value, reason }) => value ?? reason)).toEqual([
    'enough',
    { n: 2 },
    { n: 2 },
  ]);
});

test('an older call that ends later installs nothing', async () => {
  const delays = [0, 50, 0];
  let calls = 0;
  const shop = jail({ 'shop.yml': 'v: __vault__' }).finder({
    substitute: { vault: () => pause(delays[calls], ++calls) },
  });
  await shop.loadAsync();
  const slow = shop.reloadAsync();
  await pause(10);
  expect(await Promise.all([slow, shop.reloadAsync()])).toEqual([{ v: '3' }, { v: '3' }]);
});

test('many overlapping calls cost two rounds each at most, and all get the newest answer', async () => {
  let [answers, calls] = [0, 0];
  const shop = jail({ 'shop.yml': 'v: __vault__' }).finder({
    sources: [{ name: 'p', load: async () => ({ answer: ++answers }) }],
    substitute: { vault: () => pause(5, ++calls) },
  });
  await Promise.all(Array.from({ length: 20 }, () => shop.reloadAsync()));
  expect(shop.get('answer')).toBe(20);
  expect(calls).toBeLessThanOrEqual(40);
});

test('check() returns what strict refused in a load that waited', async () => {
  const shop = jail({ 'shop.yml': 'port: 1' }).finder({
    strict: true,
    sources: [{ name: 'p', load: async () => ({ prot: 2 }) }],
  });
  await expect(shop.loadAsync()).rejects.toMatchObject({ code: 'INVALID' });
  expect(shop.check()).toMatchObject([{ kind: 'unknown-key', key: 'prot', message: saying('the provider p') }]);
});

test('after a failed loadAsync, check() sees what was mended', async () => {
  const { finder, write } = jail({ 'shop.yml': 'a: [' });
  let data: object | undefined;
  const [plain, provided, waiting] = [
    finder(),
    finder({ name: 'other', sources: [{ name: 'p', load: () => data }] }),
    finder({ sources: [{ name: 'p', load: async () => ({}) }] }),
  ];
  for (const shop of [plain, provided, waiting]) await expect(shop.loadAsync()).rejects.toThrow();
  expect(failure(() => waiting.check()).code).toBe('PARSE');
  write('shop.yml', 'a: 1');
  data = {};
  expect([plain.check(), provided.check()]).toEqual([[], []]);
  expect(failure(() => waiting.check()).message).toContain('loadAsync');
});

test('a first load that hangs, and those behind it, end when a reload succeeds', async () => {
  const signals = [];
  const load = ({ signal }) => (signals.push(signal) === 1 ? new Promise(() => {}) : { a: 1 });
  const shop = new ConfigFinder({ sources: [{ name: 'p', load }] });
  const loads = [shop.loadAsync(), shop.loadAsync()];
  const config = await shop.reloadAsync();
  for (const loaded of await Promise.all(loads)) expect(loaded).toBe(config);
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
});

test('bad options reject, and a synchronous call names loadAsync', async () => {
  await expect(jail().finder().reloadAsync({ signal: 5 })).rejects.toMatchObject({ code: 'OPTION' });
  const promising = [
    { finalize: async () => {} },
    { schema: z.object({}).refine(async () => true) },
    { sources: [{ name: 'p', load: async () => ({}) }] },
  ];
  expect(promising.map((options) => failure(() => jail().finder(options).load()))).toMatchObject(
    ['INVALID', 'OPTION', 'OPTION'].map((code) => ({ code, message: saying('loadAsync') })),
  );
});

const outcomeOf = (load) =>
  Promise.resolve()
    .then(load)
    .catch((error) => ({ ...error, message: error.message }));

test('load and loadAsync agree on the example', async () => {
  const finder = () => new ConfigFinder({ name: 'shop', path: path.join(project, 'examples/shop'), env: {} });
  expect(await finder().loadAsync()).toEqual(finder().load());
});

test('load and loadAsync give equal results and equal errors on generated configs', async () => {
  const leaf = fc.constantFrom(
    1,
    null,
    'x',
    '${a}',
    '${b.c:-d}',
    '__up(x)__',
    '__up(bad)__',
    '__ENV(NONE)__',
    '__unset__',
    ['__inherit__', 2],
    { var: 'b' },
  );
  const mappingOf = (value) => fc.dictionary(fc.constantFrom('a', 'b', 'c'), value, { noNullPrototype: true });
  const config = mappingOf(fc.oneof(leaf, mappingOf(leaf)));
  const switches = fc.record(
    Object.fromEntries(
      ['interpolate', 'directives', 'markers', 'strict', 'envOverrides'].map((name) => [name, fc.boolean()]),
    ),
  );
  const { finder, write } = jail();
  const schema = z.looseObject({
    c: z
      .any()
      .refine((value) => value !== null)
      .optional(),
  });
  const kinds = new Set();

  const property = fc.asyncProperty(config, config, config, switches, async (main, provided, local, options) => {
    write('shop.yaml', JSON.stringify(main));
    write('shop_local.mjs', `export default ${JSON.stringify(local)}`);
    const made = (wrap) =>
      finder({
        ...options,
        env: { SHOP_A: '2' },
        sources: [{ name: 'p', load: wrap(() => provided) }],
        filter: wrap((data) => ({ ...data, filtered: true })),
        substitute: { up: wrap((text) => (text === 'bad' ? JSON.parse('') : text.toUpperCase())) },
        finalize: wrap((all) => ({ ...all, done: true })),
        schema: { '~standard': { validate: wrap(schema['~standard'].validate) } },
      });
    const expected = await outcomeOf(() => made((action) => action).load());
    expect(
      await outcomeOf(() =>
        made(
          (action) =>
            async (...args) =>
              action(...args),
        ).loadAsync(),
      ),
    ).toEqual(expected);
    kinds.add(expected.code ?? 'loaded');
  });
  await fc.assert(property, SEEDED);
  expect([...kinds].sort()).toEqual(['CYCLE', 'ENV', 'INVALID', 'REFERENCE', 'loaded']);
});
