import { cosmiconfig, getDefaultSearchPlaces } from 'cosmiconfig';
import { expect, test } from 'vitest';
import { failure, jail, load, saying } from '../jail.js';

const rc = { rc: true, path: 'app/sub' };
const base = { 'app/package.json': '{}', 'app/sub/shop.yml': 'b: main' };

test.each([
  ['app/package.json', '{"shop":{"a":1,"b":1}}'],
  ['app/.shoprc', 'a = 1'],
  ['app/sub/.config/shoprc.yaml', 'a: 1'],
  ['app/shop.config.ts', 'export default { a: 1 as number }'],
])('%s lies below the main files', (name, text) => {
  const { finder, at } = jail({ ...base, [name]: text });
  expect(finder(rc).load()).toEqual({ a: 1, b: 'main' });
  expect(finder(rc).find()).toEqual([at(name), at('app/sub/shop.yml')]);
});

test('only the nearest counts, and the search ends at the first package.json', () => {
  expect(load({ ...base, 'app/.shoprc': 'far: 1', 'app/sub/.shoprc': 'near: 1' }, rc)).toEqual({ near: 1, b: 'main' });
  expect(load({ ...base, '.shoprc': 'a: 1' }, rc)).toEqual({ b: 'main' });
});

test('the variable turns it off, and extensions forbids its scripts', () => {
  const files = { ...base, 'app/.shoprc.cjs': 'module.exports = { a: 1 }' };
  expect(load(files, { ...rc, env: { SHOP_CONFIG: 'app/sub' } })).toEqual({ b: 'main' });
  expect(load(files, { ...rc, extensions: ['yml'] })).toEqual({ b: 'main' });
});

test('an rc file that cannot be read is reported', () => {
  expect(failure(() => load({ ...base, 'app/.shoprc': { link: 'gone' } }, rc)).code).toBe('UNREADABLE');
});

test.each(getDefaultSearchPlaces('shop').map((place, index, all) => [place, all.slice(index + 1)]))(
  "%s gives what cosmiconfig's explorer gives",
  async (place, later) => {
    const textOf = (file, data) => {
      const json = JSON.stringify(file === 'package.json' ? { shop: data } : data);
      return /\.(?:mjs|ts)$/.test(file)
        ? `export default ${json}`
        : /\.c?js$/.test(file)
          ? `module.exports = ${json}`
          : json;
    };
    const up = place.startsWith('.config') ? '../' : '';
    const { finder, dir } = jail({
      'package.json': '{}',
      ...Object.fromEntries(later.map((file) => [file, textOf(file, { wrong: file })])),
      [place]: textOf(place, { $import: [`${up}base/a.yaml`, `${up}base/c.json`], list: ['own'], db: { port: 3 } }),
      'base/a.yaml': '$import: b\nlist: [a]\ndb: {host: a, port: 1}',
      'base/b': 'list: [b]\nfrom: b',
      'base/c.json': '{"db":{"host":"c"}}',
    });
    // Its own TypeScript loader needs an older compiler than this project has.
    const loaders = { '.ts': (_, text) => JSON.parse(text.replace('export default', '')) };
    const { config, filepath } = await cosmiconfig('shop', { searchStrategy: 'project', loaders }).search(dir);
    const shop = finder({ rc: true, defaults: { list: ['default'] } });
    expect([shop.load(), shop.found()]).toEqual([config, [filepath]]);
    expect(config.list).toEqual(['b', 'a', 'own']);
    expect(
      finder({ rc: { only: true }, macros: false })
        .at(dir)
        .load(),
    ).toEqual(config);
  },
);

test('an imported file is explained and reloaded like any other', () => {
  const { finder, write, at } = jail({ ...base, 'app/.shoprc': '$import: i.yml', 'app/i.yml': '\na: 1' });
  const shop = finder(rc);
  expect(shop.explain('a')).toMatchObject([{ file: at('app/i.yml'), line: 2 }]);
  write('app/i.yml', 'a: 2');
  expect(shop.reload().a).toBe(2);
});

test.each([
  ['none.yml', 'NOT_FOUND'],
  ['.shoprc', 'CYCLE'],
  ['[1]', 'PARSE'],
])('$import: %s is %s', (value, code) => {
  expect(failure(() => load({ ...base, 'app/.shoprc': `\n$import: ${value}` }, rc))).toMatchObject({
    code,
    file: saying('.shoprc'),
    line: 2,
  });
});

test("an item of a list that imports have lengthened is not given another item's line", () => {
  const files = { ...base, 'app/.shoprc': '$import: i.yml\nl:\n- b\n- c', 'app/i.yml': 'l: [a]' };
  expect(jail(files).finder(rc).explain('l.1')[0]).toMatchObject({ value: 'b', line: 2 });
});
