import fs from 'node:fs';
import { expect, test } from 'vitest';
import { failure, jail, saying } from '../jail.js';

const files = {
  'shop.conf': 'a __file(secret)__\n<<include part>>',
  part: 'p 1',
  secret: 's',
  'shop_local.yml': 'b: 1',
};

test.each([
  ['shop_local.yml', 'PARSE', 'leave a comment in it or delete it', (file) => fs.truncateSync(file), { a: 's', p: 1 }],
  ['part', 'PARSE', 'now has none', (file) => fs.truncateSync(file), { a: 's', b: 1 }],
  ['shop.conf', 'NOT_FOUND', 'every main file is gone', (file) => fs.rmSync(file), { b: 1 }],
])('losing %s is %s with required, and is taken as it is without', (name, code, reason, spoil, rest) => {
  const { finder, at } = jail(files);
  const [guarded, plain] = [finder({ required: true }), finder()];
  const good = guarded.load();
  plain.load();
  spoil(at(name));
  expect(failure(() => guarded.reload())).toMatchObject({ code, message: saying(reason) });
  expect(guarded.load()).toBe(good);
  expect(plain.reload()).toEqual(rest);
});

test('with required, a secret may be emptied and a local file may go', () => {
  const { finder, at } = jail(files);
  const shop = finder({ required: true });
  shop.load();
  fs.truncateSync(at('secret'));
  fs.rmSync(at('shop_local.yml'));
  expect(shop.reload()).toEqual({ a: '', p: 1 });
});
