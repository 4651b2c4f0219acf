import { expect, test } from 'vitest';
import { jail, load } from '../jail.js';

test('a local Model::DB overrides <Model DB>, and both keep their lines', () => {
  const { finder } = jail({
    'shop.conf': '<Model DB>\ndsn dev\nuser u\n</Model>',
    'shop_local.yml': 'Model::DB:\n  dsn: live',
  });
  const shop = finder({ foldComponents: true });
  expect(shop.load()).toEqual({ 'Model::DB': { dsn: 'live', user: 'u' } });
  expect(['dsn', 'user'].map((key) => shop.explain(['Model::DB', key]).map(({ line }) => line))).toEqual([[2, 2], [3]]);
});

test('each group folds by its own name, and only at the top level', () => {
  const files = {
    'shop.yml':
      'view: {TT: 1}\nC: {Root: 2}\nComponent: {Model::X: 3}\nmodel: text\ninclude: i.yml\ncar: {include: i.yml}',
    'i.yml': 'Plugin: {Session: 4}',
  };
  expect(load(files, { foldComponents: true, directives: true })).toEqual({
    'View::TT': 1,
    'C::Root': 2,
    'Model::X': 3,
    'Plugin::Session': 4,
    model: 'text',
    car: { Plugin: { Session: 4 } },
  });
});
