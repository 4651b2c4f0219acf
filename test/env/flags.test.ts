import path from 'node:path';
import { parseArgs } from 'node:util';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { failure, jail, project, saying } from '../jail.js';

const FILES = {
  'shop.yaml': `
db: { port: 1, maxIdle: 1 }
pin: '1'
tls: false
ports: [1, 2]
hosts: { eu.example.org: { weight: 1 } }
größe: 1`,
};
const shop = (flags, options, files = FILES) => jail(files).finder({ flags, ...options });

test.each([
  ['db.max-idle=4', 'db', { port: 1, maxIdle: 4 }],
  ['DB.max_idle=4', 'db', { port: 1, maxIdle: 4 }],
  ['db.new-key=4', 'db', { port: 1, maxIdle: 1, 'new-key': 4 }],
  ['db={"port":2}', 'db', { port: 2, maxIdle: 1 }],
  ['pin=007=', 'pin', '007='],
  ['pin=', 'pin', ''],
  ['pin=__HOME__', 'pin', '__HOME__'],
  ['tls=yes', 'tls', true],
  ['ports=3,4', 'ports', [3, 4]],
  ['ports.1=9', 'ports', [1, 9]],
  ['hosts.eu.example.org.weight=2', 'hosts', { 'eu.example.org': { weight: 2 } }],
  ['grüße=2', 'größe', 1],
  [{ ports: ['3', 4] }, 'ports', [3, 4]],
  [{ pin: 7 }, 'pin', 7],
  [{ pin: null }, 'pin', null],
  [{ pin: undefined }, 'pin', '1'],
  [['db.port=many', { db: { port: 2 } }, 'db.port=3'], 'db', { port: 3, maxIdle: 1 }],
  [['db.port=3', 'db={"port":2}', 'db={"maxIdle":5}'], 'db', { port: 2, maxIdle: 5 }],
  [['ports=5,6,7', 'ports.2=8'], 'ports', [5, 6, 8]],
])('the flags %j make %s %j', (flags, key, value) => {
  expect(shop(flags).get(key)).toEqual(value);
});

test.each([
  ['db.port=SECRET', '--db.port must be a number'],
  ['db.max-idle=', '--db.max-idle sets db.maxIdle, and so must be a number'],
  [{ ports: ['SECRET'] }, '--ports must be a list of items that are each a number'],
  ['ports.2=3', '--ports.2 names no existing item'],
  [['ports=1', 'ports.1=3'], 'no item 1 for --ports.1'],
  ['tls.cert=SECRET', '--tls.cert names a key inside tls'],
  ['db.port', '--db.port has no value'],
  ['pin:SECRET', '--pin has no value'],
  ['=SECRET', 'lacks its key'],
  ['db..port=SECRET', '--db..port is no key'],
])('the flags %j are refused by the load', (flags, text) => {
  const finder = shop(flags);
  expect(failure(() => finder.load())).toMatchObject({ code: 'INVALID', message: saying(text) });
});

test.each([[1], [null], [[['a=1']]], [new Map()]])('%j is no value for the option', (flags) => {
  expect(failure(() => shop(flags)).code).toBe('OPTION');
});

test('a key that is spelt just so goes first, and two others are refused', () => {
  const files = { 'shop.yaml': '{ maxIdle: 1, max_idle: 1, a: { b: 1 }, a.b: 1 }' };
  expect(shop(['max_idle=2', 'a.b=2'], {}, files).load()).toEqual({ maxIdle: 1, max_idle: 2, a: { b: 2 }, 'a.b': 1 });
  expect(failure(() => shop('max-idle=2', {}, files).load()).message).toContain('fits maxIdle and max_idle');
});

test('flags lie between the variables and overrides, and noEnv leaves them', () => {
  const env = { SHOP_DB__PORT: '2', SHOP_NEW_KEY: '2', PORT: '2' };
  const options = { env, envOverrides: { map: { PORT: 'port' } }, overrides: { pin: '4' } };
  const finder = shop(['db.port=3', 'pin=3', 'new-key=3'], options);
  expect(finder.load()).toMatchObject({ db: { port: 3 }, pin: '4', new_key: 3, port: 2 });
  expect(finder.load()).not.toHaveProperty('new-key');
  expect(finder.explain('db.port').slice(0, 2)).toEqual([
    { source: 'overrides', flag: 'db.port', value: 3 },
    { source: 'env', variable: 'SHOP_DB__PORT', value: 2 },
  ]);
  expect(shop('db.port=3', { ...options, noEnv: true }).get('db.port')).toBe(3);
});

test('what parseArgs gives will do, is copied, and reaches no prototype', () => {
  const { values } = parseArgs({ args: ['--tls', '--db.port=2', '--constructor.prototype.bad=1'], strict: false });
  const ports = [5];
  const finder = shop([values, { ports }, '__proto__.bad=1', JSON.parse('{"__proto__":{"bad":1}}')]);
  ports.push(6);
  expect(finder.load()).toMatchObject({ tls: true, db: { port: 2 }, ports: [5] });
  expect([finder.load().bad, {}.bad]).toEqual([undefined, undefined]);
});

test('markers, append, keyCase and opaque hold for flags', () => {
  const marked = shop(['db.port=__unset__', { ports: ['0', '__inherit__'] }], { markers: true }).load();
  expect([marked.db, marked.ports]).toEqual([{ maxIdle: 1 }, [0, 1, 2]]);
  expect(shop(['ports=3', 'ports=4'], { arrays: 'append' }).get('ports')).toEqual([1, 2, 4]);
  expect(shop('log-file.max-size=1', { keyCase: 'camel' }).get('logFile')).toEqual({ maxSize: 1 });
  const plugin = { name: 'a' };
  const options = { keyCase: 'camel', opaque: ['myPlugins.*'] };
  expect(shop({ 'my-plugins': [plugin] }, options).get('myPlugins.0')).toBe(plugin);
  expect(Object.isFrozen(plugin)).toBe(false);
});

test('a flag chooses an include, wins over an overlay, and is no directive or reference', () => {
  const files = {
    'shop.yaml': 'stage: a\ndb: { include: "${stage}.yaml", overlay: { host: o } }',
    'b.yaml': 'maxIdle: 1',
  };
  const flags = ['stage=b', 'db.max-idle=2', 'db.host=${stage}', 'x.var=stage'];
  expect(shop(flags, { directives: true, interpolate: true }, files).load()).toEqual({
    stage: 'b',
    db: { maxIdle: 2, host: '${stage}' },
    x: { var: 'stage' },
  });
});

test.each([
  ['Zod', z.object({ pin: z.string(), ids: z.array(z.string()), maxIdle: z.number().default(1) })],
  ['Valibot', v.object({ pin: v.string(), ids: v.array(v.string()), maxIdle: v.optional(v.number(), 1) })],
])('%s decides how flags are read, and its errors name them', (_, schema) => {
  const defaults = { pin: 'a', ids: [] };
  const flags = { pin: '123', ids: ['1', '2'] };
  expect(shop(flags, { schema }, {}).load()).toEqual({ ...flags, maxIdle: 1 });
  expect(shop('max-idle=2', { schema, defaults }, {}).get('maxIdle')).toBe(2);
  expect(failure(() => shop('max-idle=SECRET', { schema, defaults }, {}).load())).toMatchObject({
    message: saying('(--max-idle)'),
    problems: [{ key: 'maxIdle', message: saying('--max-idle') }],
  });
  expect(shop('other=1', { schema, defaults }, {}).check()).toMatchObject([
    { kind: 'unknown-key', message: saying('--other') },
  ]);
});

test('check says which key a flag was meant to set', () => {
  expect(shop(['db.prot=2', 'db-max-idle=2', 'db-backup=1']).check()).toMatchObject([
    { key: 'db-max-idle', message: saying('to set maxIdle in db, put a dot between the levels') },
    { key: 'db.prot', message: saying('did you mean db.port?') },
  ]);
  expect(failure(() => shop('db.prot=2', { strict: true }).load()).message).toContain('--db.prot: unknown key');
});

test("a flag with a secret's name is masked, whatever its key is called", () => {
  const finder = shop('myPw=SECRET', { interpolate: true }, { 'shop.yaml': 'mypw: a\nnote: is ${mypw}' });
  expect(finder.masked()).toEqual({ mypw: '********', note: 'is ********' });
});

test('the finders of at have the flags', () => {
  const { finder, at } = jail({ 'a/shop.yaml': 'maxIdle: 1', 'b/shop.yaml': "max_idle: '1'" });
  const all = finder({ flags: 'max-idle=2' });
  expect([all.at(at('a')).load(), all.at(at('b')).load()]).toEqual([{ maxIdle: 2 }, { max_idle: '2' }]);
});

test("the command takes --set, above the program's own flags", () => {
  const { node } = jail({ ...FILES, 'config.mjs': "export default { name: 'shop', flags: { 'db.port': '2' } }" });
  const confind = (line) => node([path.join(project, 'dist/cli/main.js'), ...line.split(' ')], { env: {} }).stdout;
  expect(confind('get shop pin --set pin=2 --set pin=a,b')).toBe('a,b\n');
  expect(confind('explain db.port --from config.mjs --set db.port=3')).toMatch(
    /wins +--db\.port +3\n +hidden +--db\.port +2\n/,
  );
});

test('a flag finds the new keys of the flags below it, among many others', () => {
  const others = Array.from({ length: 50 }, (_, n) => `other${n}.max-idle=${n}`);
  const flags = ['myDb.maxIdle=1', ...others, 'my-db.max-idle=2', 'my_db.readOnly=true', 'my-db.read-only=false'];
  const config = jail().finder({ flags }).load();
  expect([config.myDb, config.other7]).toEqual([{ maxIdle: 2, readOnly: false }, { 'max-idle': 7 }]);
});
