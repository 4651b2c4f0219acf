// What a load costs, in what does not vary with the machine: the calls to the file system and the modules loaded.
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { jail } from './jail.js';

/** Counts the calls about this directory. They are passed on, so the files are real. */
const COUNTING = `
  let calls = {};
  const descriptors = new Set();
  for (const name of Object.keys(fs).filter((each) => each.endsWith('Sync') && fs[each])) {
    const real = fs[name];
    const counted = (action) => (target, ...rest) => {
      const counts = descriptors.has(target) || String(target).startsWith(process.cwd());
      if (counts) calls[name] = (calls[name] ?? 0) + 1;
      if (name === 'closeSync') descriptors.delete(target);
      const result = action(target, ...rest);
      if (counts && name === 'openSync') descriptors.add(result);
      return result;
    };
    fs[name] = Object.assign(counted(real), real.native && { native: counted(real.native) });
  }
  const costOf = (action) => {
    const before = new Set(Object.keys(require.cache));
    calls = {};
    action();
    return { calls, modules: Object.keys(require.cache).filter((file) => !before.has(file)).map((file) => file.replace(/.*[/\\\\]dist./, '').replaceAll(path.sep, '/')).sort() };
  };
  const finder = new confind.ConfigFinder({ name: 'shop' });
  console.log(JSON.stringify([() => finder.load(), () => finder.load(), () => finder.reload()].map(costOf)));`;

const SCRIPTS = ['locate/programs.js', 'scripts/index.js', 'shared/helpers.js'];
const DATA = { statSync: 6, readdirSync: 1, openSync: 2, readSync: 2, closeSync: 2 };

test.each([
  ['json', '{"a":1}', DATA, []],
  ['yaml', 'a: 1', DATA, ['browser/js-yaml.umd.min.js', 'formats/yaml/parse.js']],
  ['cjs', 'module.exports = { a: 1 }', { ...DATA, realpathSync: 4 }, SCRIPTS],
  ['mjs', 'export default { a: 1 }', { ...DATA, realpathSync: 4 }, SCRIPTS],
])('a first load, a second and an unchanged reload of two .%s files', async (extension, text, calls, modules) => {
  const { run } = jail({ [`shop.${extension}`]: text, [`shop_local.${extension}`]: text });
  // Until then, time stamps prove nothing and bytes are compared.
  await pause(2100);
  const [first, second, reload] = JSON.parse(run(COUNTING));
  expect([first, second]).toEqual([
    { calls, modules },
    { calls: {}, modules: [] },
  ]);
  expect([reload.calls.statSync, reload.calls.openSync, reload.modules]).toEqual([3, undefined, []]);
});

test('the finders of at list a common parent once for all their reloads, until it changes', async () => {
  const packages = Array.from({ length: 120 }, (_, n) => [`packages/p${n}/index.js`, '']);
  const { run } = jail({ '.git': '', 'shop.json': '{"a":1}', ...Object.fromEntries(packages) });
  await pause(2100);
  const seen = run(`let listings = 0;
    const { readdirSync } = fs;
    fs.readdirSync = (name, options) => {
      if (!options && name.endsWith('packages')) listings++;
      return readdirSync(name, options);
    };
    const finder = new confind.ConfigFinder({ name: 'shop', places: ['parents'] });
    const see = (name, options) => console.log(finder.at('packages/' + name).reload(options).a, listings);
    see('p0');
    see('p1');
    see('p2', { force: true });
    fs.writeFileSync('packages/shop.json', '{"a":2}');
    see('p3');`);
  expect(seen).toMatch(/^1 1\n1 1\n1 2\n2 \d$/);
});

test("a server's options load six files beside the core", () => {
  const { run } = jail({ 'shop.json': '{"a":1}', 'shop_eu.json': '{"a":2}', '.env': 'SHOP_A=3' });
  const options = "name: 'shop', profile: 'eu', dotenv: true, envOverrides: true, strict: true";
  const names = run(`new confind.ConfigFinder({ ${options} }).load();
    console.log(Object.keys(require.cache).map((file) => path.basename(file, '.js')).sort().join(' '))`);
  expect(names).toBe('check core files graph helpers index nested variables');
});
