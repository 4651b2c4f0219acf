import { defaultLoadersSync } from 'cosmiconfig';
import { expect, test } from 'vitest';
import { failure, jail, read } from '../jail.js';

test('a loader adds or replaces a format, and gets the path and the text', () => {
  const { finder, at } = jail({ 'shop.KV': '\ufeffx\r\n', 'shop.json': 'not json' });
  const loaders = { '.kv': (file, text) => ({ file, text }), json: () => ({ json: true }) };
  expect(finder({ loaders }).load()).toEqual({ file: at('shop.KV'), text: 'x\n', json: true });
});

test("cosmiconfig's loaders plug in, and their errors do not quote the file", () => {
  const loaders = { '.kv': defaultLoadersSync['.yaml'] };
  expect(read('kv', 'a: 1', { loaders })).toEqual({ a: 1 });
  expect(failure(() => read('kv', 'a: [SECRET', { loaders })).code).toBe('PARSE');
});

test('an error that quotes nothing is kept as the cause', () => {
  const cause = new Error('boom');
  const loader = () => {
    throw cause;
  };
  expect(failure(() => read('kv', 'a', { loaders: { '.kv': loader } })).cause).toBe(cause);
});

test('a loader may be the name of a built-in format, with its lines and its safeguards', () => {
  const { finder } = jail({ 'shop.cfg': '[a]\nb = 1', 'shop.conf': 'c: 2', 'shop.es': 'throw new Error("ran")' });
  const shop = finder({ loaders: { '.cfg': 'ini', conf: '.YML', es: 'mjs' } });
  expect([shop.load(), shop.explain('a.b')[0].line]).toEqual([{ a: { b: 1 }, c: 2 }, 2]);
  expect(failure(() => finder({ loaders: { '.cfg': 'hcl' } })).message).toContain('unknown format hcl');
});
