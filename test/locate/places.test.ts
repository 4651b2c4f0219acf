import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { jail, mayOnlyRead, onPosix } from '../jail.js';

const listing = (...names) => Object.fromEntries(names.map((name) => [`${name}.yml`, `l: [${name}]`]));

describe.runIf(onPosix)('system and user', () => {
  // In a process that may not enter /etc, so that the real one is never touched.
  function inPlaces(files, env) {
    const { node, preamble, dir } = jail(files);
    const options = { name: 'shop', places: ['user', 'system'], profile: 'eu', arrays: 'append', required: true, env };
    const code = `${preamble} try { console.log(new confind.ConfigFinder(${JSON.stringify(options).replaceAll('DIR/', `${dir}/`)}).get('l').join(' ')) }
      catch (error) { console.log(error.message) }`;
    return node([...mayOnlyRead(dir), '-e', code], { env: { NODE_V8_COVERAGE: '' } })
      .stdout.trim()
      .replaceAll(dir, 'DIR');
  }

  test('each place lies below the next, with its profile and local files', () => {
    const order = [
      'b/shop/shop',
      'a/shop/config',
      'a/shop/shop',
      'a/shop/config_eu',
      'a/shop/shop_local',
      'me/shop/config',
      'shop',
    ];
    const env = { XDG_CONFIG_DIRS: 'DIR/a:relative:DIR/b', XDG_CONFIG_HOME: 'DIR/me' };
    expect(inPlaces(listing(...order, 'relative/shop/shop'), env)).toBe(order.join(' '));
    expect(inPlaces(listing(...order), { ...env, SHOP_CONFIG: 'shop.yml' })).toBe('shop');
  });

  test('without the variables they are the usual directories', () => {
    expect(inPlaces({}, { HOME: 'DIR/home' })).toMatch(
      / \/etc\/shop\/config.* \/etc\/xdg\/shop\/config.* DIR\/home\/.config\/shop\/shop\.\*/,
    );
  });

  test('a file that arrives is seen, and its includes are beside it', () => {
    const { finder, write, at } = jail();
    const shop = finder({ places: ['user'], directives: true, env: { HOME: at('home') } });
    expect(shop.load()).toEqual({});
    write('home/.config/shop/config.yml', 'db: {include: db.yml}');
    write('home/.config/shop/db.yml', 'port: 1');
    expect(shop.reload()).toEqual({ db: { port: 1 } });
  });
});

describe('parents', () => {
  function climbing(files, options) {
    const tools = jail({ '.git': '', 'a/b/c/x': '', ...files });
    const env = { HOME: tools.at('a/b/home'), ...options?.env };
    const shop = tools.finder({ path: 'a/b/c', places: ['parents'], defaults: { at: '__HOME__' }, ...options, env });
    return { ...tools, shop, home: () => shop.get('at').slice(tools.dir.length + 1) };
  }

  test.each([
    ['the nearest with a file of the name', listing('shop', 'a/shop_local'), {}, 'a'],
    ['the start, if it has one', listing('a/shop', 'a/b/c/shop'), {}, 'a/b/c'],
    ['the root of the repository', listing('a/shop', 'a/.git/x'), {}, 'a'],
    ['nothing above that root', listing('a/shop', 'a/b/.git/x'), {}, 'a/b/c'],
    ["nothing above the user's home", listing('a/shop', 'a/b/home/x'), { path: 'a/b/home' }, 'a/b/home'],
    ['one with an rc file', { ...listing('shop'), 'a/.shoprc': 'r: 1' }, { rc: true }, 'a'],
    ['none under the variable', listing('a/shop', 'o'), { env: { SHOP_CONFIG: 'o.yml' } }, 'a/b/c'],
  ])('home is %s', (_, files, options, expected) => {
    expect(climbing(files, options).home()).toBe(expected);
  });

  test.runIf(onPosix)('a directory that everyone may write to is skipped', () => {
    const { shop, at } = climbing(listing('a/shop', 'a/b/shop'));
    expect(shop.get('l')).toEqual(['a/b/shop']);
    fs.chmodSync(at('a/b'), 0o1777);
    expect(shop.reload().l).toEqual(['a/shop']);
  });
});

test('on Windows, a copied environment may spell ProgramData as Windows does', () => {
  const { run, dir } = jail({ 'data/shop/config.json': '{"a":1}' });
  const options = { name: 'shop', places: ['system'], env: { ProgramData: `${dir}/data` } };
  const code = `Object.defineProperty(process, 'platform', { value: 'win32' });
    console.log(new confind.ConfigFinder(${JSON.stringify(options)}).get('a'))`;
  expect(run(code)).toBe('1');
});
