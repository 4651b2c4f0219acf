import { ConfigFinder } from 'confind';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { jail, SEEDED } from '../jail.js';

/** The configs of one finder whose provider gives these in turn. */
function configsOf(...versions) {
  const pending = [...versions];
  const shop = new ConfigFinder({ sources: [{ name: 'p', load: () => pending.shift() }] });
  return versions.map(() => shop.reload());
}

const watched = (shop) =>
  new Promise((resolve) => onTestFinished(shop.watch(({ config }) => resolve(config), { debounce: 0 }).close));

test.each([
  ['reload', (shop) => shop.reload()],
  ['reloadAsync', (shop) => shop.reloadAsync()],
  ['watch', watched],
])('under %s, what did not change is the same object, with a schema too', async (_, next) => {
  for (const schema of [undefined, z.looseObject({ db: z.looseObject({ pool: z.array(z.number()) }) })]) {
    const { finder, write } = jail({ 'shop.yml': 'db: {host: a, pool: [1]}\nlog: {level: 1}' });
    const shop = finder({ schema });
    const first = shop.load();
    write('shop.yml', 'db: {host: b, pool: [1]}\nlog: {level: 1}');
    const second = await next(shop);
    write('shop_local.yml', 'port: 1');
    const third = await next(shop);
    expect(third).toEqual({ db: { host: 'b', pool: [1] }, log: { level: 1 }, port: 1 });
    expect(third.db).toBe(second.db);
    expect(third.db.pool).toBe(first.db.pool);
    expect(third.log).toBe(first.log);
  }
});

test('an item that moves in its list stays the same object', () => {
  const item = (n) => ({ since: new Date(n), url: new URL('https://example.org'), paths: [/a/] });
  const [before, after] = configsOf({ l: [1, 2, 3].map(item) }, { l: [0, 3, 1].map(item) });
  expect(after.l.map((each) => before.l.indexOf(each))).toEqual([-1, 2, 0]);
});

test('dates compare by value, other instances by identity, and the order of keys counts', () => {
  const make = (order) => ({ date: [new Date(1)], set: [new Set()], order });
  const [before, after] = configsOf(make({ a: 1, b: 1 }), make({ b: 1, a: 1 }));
  expect(Object.keys(after).filter((key) => after[key] === before[key])).toEqual(['date']);
  expect(Object.keys(after.order)).toEqual(['b', 'a']);
});

test('what aliases repeat stays one object when it changes', () => {
  const levels = Array.from({ length: 18 }, (_, n) => `l${n + 1}: &l${n + 1} [*l${n}, *l${n}]`).join('\n');
  const text = (n) => `l0: &l0 {n: ${n}, same: [1]}\n${levels}`;
  const { finder, write } = jail({ 'shop.yml': text(1) });
  const shop = finder();
  const before = shop.load();
  write('shop.yml', text(2));
  const after = shop.reload();
  expect([after.l0.n, after.l0.same === before.l0.same, after.l18[0] === after.l18[1]]).toEqual([2, true, true]);
});

test('whatever came before, a reload gives the new data, frozen, and shares just what is equal', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, -0, '0', null),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', 'b', '0'), tie('value'), { noNullPrototype: true }),
    ),
  }));
  const shown = (data) => JSON.stringify(data, (_, item) => (Object.is(item, -0) ? '-0' : item));
  const compare = (now, before) => {
    if (typeof now !== 'object' || now === null) return;
    expect([Object.isFrozen(now), now === before]).toEqual([true, shown(now) === shown(before)]);
    for (const key of Array.isArray(now) ? [] : Object.keys(now))
      compare(now[key], Array.isArray(before) ? undefined : before?.[key]);
  };
  const property = fc.property(fc.array(fc.record({ v: value }), { minLength: 2 }), (versions) => {
    const configs = configsOf(...versions);
    expect(shown(configs)).toBe(shown(versions));
    for (const [index, config] of configs.entries()) compare(config, configs[index - 1]);
  });
  fc.assert(property, SEEDED);
});
