import { expect, test } from 'vitest';
import { failure, jail, load } from '../jail.js';

test('keys of files, of directory trees and in references are converted', () => {
  const files = {
    'shop.yml':
      'db_pool:\n  max-idle: 1\nl: [{a_b: "${db_pool.max_idle}"}]\nv: {var: db_pool}\neu.example_org: 1\n_id: 1\ne: ${ENV.A_B}',
    'd/log_file.yml': 'max_size: 1',
  };
  const options = { keyCase: 'camel', interpolate: true, directives: true, sources: ['d'], defaults: { as_given: 1 } };
  const shop = jail(files).finder({ ...options, env: { A_B: 'x' } });
  expect(shop.load()).toEqual({
    as_given: 1,
    dbPool: { maxIdle: 1 },
    l: [{ aB: '1' }],
    v: { maxIdle: 1 },
    'eu.example_org': 1,
    _id: 1,
    e: 'x',
    logFile: { maxSize: 1 },
  });
  expect(shop.explain('dbPool.maxIdle')[0].line).toBe(2);
});

test('snake case leaves Perl names alone', () => {
  expect(load({ 'shop.yml': 'Model::DB: {maxIdle: 1}' }, { keyCase: 'snake' })).toEqual({
    'Model::DB': { max_idle: 1 },
  });
});

test('keys that collide are PARSE', () => {
  const error = failure(() => load({ 'shop.yml': 'x: {a_b: 1, aB: 2}' }, { keyCase: 'camel' }));
  expect(error).toMatchObject({ code: 'PARSE', key: 'x.aB' });
});
