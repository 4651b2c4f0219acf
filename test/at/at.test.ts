import fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { failure, jail, onPosix, until } from '../jail.js';

const tool = { rc: { only: true }, places: ['parents'], extends: true };
const repository = {
  '.git': '',
  '.shoprc.json': '{"from":"root"}',
  'a/src/deep/x.ts': '',
  'a/test/x.ts': '',
  'b/.shoprc': 'from: b',
  'b/src/x.ts': '',
};

test.each([
  ['a/src/deep', 'root'],
  ['b/src/x.ts', 'b'],
  ['b/absent/too/x.ts', 'b'],
  ['b/src/x.ts/below', 'b'],
  ['b/../a', 'root'],
])('at(%s) searches from there', (path, from) => {
  const { finder, at } = jail(repository);
  const shop = finder({ ...tool, path: 'b' });
  expect([path, at(path), pathToFileURL(at(path))].map((each) => shop.at(each).get('from'))).toEqual([
    from,
    from,
    from,
  ]);
});

test('file and the variable still win, and a bad path is OPTION', () => {
  const { finder } = jail(repository);
  const from = (options) =>
    finder({ ...tool, ...options })
      .at('a/src/deep')
      .get('from');
  expect([from({ file: 'b/.shoprc' }), from({ env: { SHOP_CONFIG: 'b' } })]).toEqual(['b', 'b']);
  expect(failure(() => finder(tool).at('')).code).toBe('OPTION');
});

test('the same files in the same app directory give the same object', () => {
  const { finder, at } = jail(repository);
  const shop = finder({ ...tool, defaults: { at: '__HOME__' }, finalize: () => {} });
  expect(shop.at('a/src/deep').load()).toBe(shop.at('a/test/x.ts').at('.').load());
  const plain = finder({ rc: true, defaults: { at: '__HOME__' } });
  expect(['b', 'b/src'].map((path) => plain.at(path).get('at'))).toEqual([at('b'), at('b/src')]);
});

test('nothing is listed or read twice, and only own files that a script imports run again', () => {
  const counted = (name, rest) => `console.log('ran ${name}'); ${rest}`;
  const { run } = jail({
    '.git': '',
    'shop.config.mjs': counted('root', 'export default { extends: "./preset.cjs" }'),
    'preset.cjs': counted('preset', 'exports.a = 1'),
    'helper.mjs': counted('helper', 'export default 1'),
    'a/shop.config.mjs':
      'import "../helper.mjs"; import root from "../shop.config.mjs"; export default { extends: "../preset.cjs" }',
    'b/shop.config.mjs': 'import "../helper.mjs"; export default { extends: "../shop.config.mjs" }',
    'bad/shop.config.cjs': counted('bad', 'exports.a = null.x'),
    ...Object.fromEntries(
      ['a/x/y', 'a/z', 'b/x', 'c/x', 'bad/x', 'bad/y'].map((directory) => [`${directory}/file`, '']),
    ),
  });
  const code = `
    for (const name of ['readdirSync', 'openSync']) {
      const real = fs[name];
      fs[name] = (target, ...rest) => (String(target).startsWith(process.cwd()) && console.log(name, target), real(target, ...rest));
    }
    const shop = new confind.ConfigFinder({ name: 'shop', strict: true, ...${JSON.stringify(tool)} });
    for (const directory of ['a/x/y', 'a/z', 'b/x', 'c/x', 'bad/x', 'bad/y', 'a/z']) try { shop.at(directory + '/file').check() } catch {}`;
  const lines = run(code).split('\n');
  expect(lines.filter((line) => line.startsWith('ran')).sort()).toEqual([
    'ran bad',
    'ran helper',
    'ran helper',
    'ran preset',
    'ran root',
    'ran root',
  ]);
  const calls = lines.filter((line) => !line.startsWith('ran'));
  expect(calls).toEqual([...new Set(calls)]);
});

test('finders that wait at the same time share one run of a script', async () => {
  const context = { runs: 0 };
  const { finder } = jail({
    ...repository,
    '.shoprc.json': '{"extends":"./p.mjs"}',
    'b/.shoprc': 'extends: ../p.mjs',
    'p.mjs': 'export default async (context) => ({ run: ++context.runs })',
  });
  const shop = finder({ ...tool, context });
  const configs = await Promise.all(['a/src/deep', 'a/test', 'b/src'].map((path) => shop.at(path).loadAsync()));
  expect([configs, configs[0] === configs[1]]).toEqual([[{ run: 1 }, { run: 1 }, { run: 1 }], true]);
});

test('a load that could not wait does not spoil one that can', async () => {
  const shop = jail({ ...repository, 'a/shop.config.mjs': 'export default { a: await 1 }' }).finder(tool);
  expect(failure(() => shop.at('a/src').load()).code).toBe('PARSE');
  expect(await shop.at('a/test').loadAsync()).toEqual({ a: 1 });
});

test.each([
  [
    'cjs',
    'exports.rules = []',
    (name) => `const base = require("../base.cjs"); base.rules.push("${name}"); module.exports = base`,
  ],
  [
    'mjs',
    'export default { rules: [] }',
    (name) => `import base from "../base.mjs"; base.rules.push("${name}"); export default base`,
  ],
])("what one directory's .%s config changes in a shared module does not reach another's", (extension, base, config) => {
  const files = {
    '.git': '',
    [`base.${extension}`]: base,
    [`a/shop.config.${extension}`]: config('a'),
    [`b/shop.config.${extension}`]: config('b'),
  };
  const shop = jail(files).finder(tool);
  expect(['a', 'b'].map((path) => shop.at(path).get('rules'))).toEqual([['a'], ['b']]);
});

test("a finder's reload sees the disk anew, and the parent's makes later ones start afresh", () => {
  const { finder, write } = jail(repository);
  const shop = finder(tool);
  const [deep, unborn] = [shop.at('a/src/deep'), shop.at('c/x.ts')];
  expect([deep.load(), unborn.load()]).toEqual([{ from: 'root' }, { from: 'root' }]);
  expect(unborn.reload()).toBe(deep.load());
  for (const name of ['a', 'c']) write(`${name}/.shoprc`, `from: ${name}`);
  expect([deep.reload().from, unborn.reload().from, shop.at('a/test').get('from')]).toEqual(['a', 'c', 'root']);
  shop.reload();
  expect(shop.at('a/test').get('from')).toBe('a');
});

test('it can be watched', async () => {
  const { finder, write } = jail(repository);
  const deep = finder(tool).at('a/src/deep/x.ts');
  const watcher = deep.watch(() => {});
  onTestFinished(() => watcher.close());
  write('a/src/.shoprc', 'from: new');
  await until(() => expect(deep.get('from')).toBe('new'));
});

test.runIf(onPosix)('each has the problems and the trust of its own directory', () => {
  const { finder, at } = jail({
    '.git': '',
    'shop.yml': 'from: root',
    'a/b/Shop.yml': '',
    'a/c/x': '',
    'open/shop.yml': 'from: open',
    'open/d/e/x': '',
  });
  for (const name of ['open', 'open/d']) fs.chmodSync(at(name), 0o777);
  const shop = finder({ places: ['parents'] });
  expect(['a/c', 'a/b'].map((path) => shop.at(path).check().length)).toEqual([0, 1]);
  expect(['open/d', 'open/d/e'].map((path) => shop.at(path).get('from'))).toEqual(['open', 'root']);
});

test('finders whose loads overlap call finalize and a provider once, and get one object', async () => {
  const calls = [];
  const counted = (name, value) => async () => calls.push(name) && value;
  const sources = [{ name: 'store', load: counted('provider', {}) }];
  const shop = jail(repository).finder({ ...tool, sources, finalize: counted('finalize', { a: 1 }) });
  const configs = await Promise.all(['a/src/deep', 'a/test', '.'].map((path) => shop.at(path).loadAsync()));
  expect([calls, new Set(configs).size]).toEqual([['provider', 'finalize'], 1]);
});

test.each([
  ['a script', { 'a/shop.config.mjs': 'export default (flaky) => flaky()' }, (flaky) => ({ context: flaky })],
  ['a provider', {}, (flaky) => ({ sources: [{ name: 'store', load: flaky }] })],
  ['finalize', {}, (flaky) => ({ finalize: flaky })],
])('a rejection of %s reaches all who wait, and is not kept', async (_, files, optionsWith) => {
  let calls = 0;
  const flaky = async () => (++calls === 1 ? Promise.reject(new Error('down')) : { calls });
  const shop = jail({ ...repository, ...files }).finder({ ...tool, ...optionsWith(flaky) });
  const outcomes = await Promise.allSettled(['a/src', 'a/test'].map((path) => shop.at(path).loadAsync()));
  expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  expect(await shop.at('a/src').loadAsync()).toMatchObject({ calls: 2 });
});

test('a finder that gives up on a provider does not fail the others', async () => {
  const load = ({ signal }) => pause(20, { up: true }, { signal });
  const shop = jail(repository).finder({ ...tool, sources: [{ name: 'store', load }] });
  const controller = new AbortController();
  const loads = [shop.at('a').loadAsync({ signal: controller.signal }), shop.at('b').loadAsync()];
  controller.abort();
  expect(await Promise.allSettled(loads)).toMatchObject([{ status: 'rejected' }, { value: { up: true } }]);
});

test("a reload takes a provider's new answer, whichever finder asked first", async () => {
  let calls = 0;
  const shop = jail(repository).finder({ ...tool, sources: [{ name: 'store', load: async () => ({ n: ++calls }) }] });
  const [first, second] = [shop.at('a'), shop.at('b')];
  expect([(await first.loadAsync()).n, (await second.loadAsync()).n, (await second.reloadAsync()).n]).toEqual([
    1, 1, 2,
  ]);
});

test('a watch reports the edits of its own inputs since the load, and nothing else', async () => {
  const { finder, write } = jail({
    ...repository,
    '.shoprc.json': '{"extends":"./p.cjs"}',
    'p.cjs': 'module.exports = { format() {} }',
  });
  const shop = finder(tool);
  const [sibling, quiet] = [shop.at('a/src/deep'), shop.at('a/test')];
  expect(sibling.load()).toBe(quiet.load());
  write('a/src/.shoprc', 'from: new');
  const changes = [];
  for (const each of [quiet, sibling]) {
    const watcher = each.watch(({ changed }) => changes.push(changed), { interval: 10, debounce: 0 });
    onTestFinished(() => watcher.close());
  }
  await until(() => expect(sibling.get('from')).toBe('new'));
  await pause(100);
  expect(changes).toEqual([['format', 'from']]);
  write('p.cjs', 'exports.a = 1');
  await until(() => expect(quiet.load()).toEqual({ a: 1 }));
});

test('a watch waits for a config that another finder has waited for', async () => {
  const script = (a) => `export default async () => ({ a: ${a} })`;
  const { finder, write } = jail({ '.git': '', 'shop.config.mjs': script(1) });
  const shop = finder(tool);
  await shop.at('.').loadAsync();
  const second = shop.at('.');
  const watcher = second.watch(() => {});
  onTestFinished(() => watcher.close());
  write('shop.config.mjs', script(2));
  await until(() => expect(second.get('a')).toBe(2));
});
