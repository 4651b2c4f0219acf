// An edit changes the key and the item that were named, and keeps the file's words for all else.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { jail, saying } from '../jail.js';
import { cases, refused, set, unset } from './text/cases.js';

const parsed = (key, text) => (finder) => finder.set(key, text, { parse: true });
const unparsed = (key) => (finder) => finder.unset(key, { parse: true });
const changing = (key, change) => (finder) => finder.set(key, change(finder.get(key)));

describe('an index in a joined list means the item that get gives', () => {
  const under = (arrays) => ({ defaults: { l: ['a', 'b'] }, arrays });
  const [append, union, inherit] = [under('append'), under('union'), { ...under(), markers: true }];
  cases('shop.yaml', [
    ['unset', 'l: [c, d]\n', unset('l.2'), 'l: [d]\n', append],
    ['set', 'l: [c, d]\n', set('l.3', 'x'), 'l: [c, x]\n', append],
    ['set with parse', 'l: [c, d]\n', parsed('l.2', 'x'), 'l: [x, d]\n', append],
    ['the next index', 'l: [c]\n', set('l.3', 'x'), 'l: [c, x]\n', append],
    ['an index beyond the list', 'l: [c]\n', unset('l.7'), 'l: [c]\n', append],
    ['a key inside an item', 'l: [{ on: true }]\n', set('l.2.on', false), 'l: [{ on: false }]\n', append],
    ["unset of another layer's item", 'l: [c, d]\n', unset('l.0'), refused('is an item of defaults'), append],
    ["set of another layer's item", 'l: [c, d]\n', set('l.1', 'x'), refused('is an item of defaults'), append],
    ['an item that replaces its namesake', 'l: [c, a]\n', unset('l.0'), 'l: [c]\n', union],
    ['before __inherit__', 'l: [c, __inherit__, d]\n', unset('l.0'), 'l: [__inherit__, d]\n', inherit],
    ['after __inherit__', 'l: [c, __inherit__, d]\n', unset('l.3'), 'l: [c, __inherit__]\n', inherit],
    ['an inherited item', 'l: [c, __inherit__, d]\n', unset('l.1'), refused('is an item of'), inherit],
  ]);
});

describe('an index into a list that a directive gives', () => {
  const on = { directives: true };
  const rows = [
    ['var', 'b: [a]\nl: { var: b }\n', set('l.0', 'x'), refused('is not in this file'), on],
    ['include', 'l: { include: l.json }\n', set('l.0', 'x'), refused('is not in this file'), on],
    [
      'but not into a mapping',
      'b: { 0: a }\nl: { var: b }\n',
      set('l.0', 'x'),
      "b: { 0: a }\nl: { var: b, '0': x }\n",
      on,
    ],
  ];
  cases('shop.yaml', rows, { 'l.json': '["a"]' });
});

describe('with parse', () => {
  const record = { schema: z.object({ env: z.record(z.string(), z.string()) }) };
  const declared = { schema: z.object({ env: z.object({ work: z.string().optional() }).catchall(z.string()) }) };
  cases('shop.yaml', [
    ["a record's key is exact", 'env: { work: a }\n', parsed('env.WORK', 'b'), 'env: { work: a, WORK: b }\n', record],
    ['also for unset', 'env: { work: a }\n', unparsed('env.Work'), 'env: { work: a }\n', record],
    ['a declared key is found', 'env: { work: a }\n', parsed('env.Work', 'b'), 'env: { work: b }\n', declared],
    ['a part of a list is one key', 'h: { x: 1 }\n', parsed(['h', 'eu.org'], '5'), 'h: { x: 1, eu.org: 5 }\n'],
    ['also for unset', 'h: { eu: { org: 1 } }\n', unparsed(['h', 'eu.org']), 'h: { eu: { org: 1 } }\n'],
    ['an index in brackets', 'items: [{ on: true }]\n', parsed('items[0].on', 'false'), refused('write items.0.on')],
    ['a macro with a comma', 'l: [a]\n', parsed('l', '__ENV(A,x)__,b'), "l: ['__ENV(A,x)__', b]\n"],
    ['brackets after what is no list', 'a: 1\n', parsed('b[0]', '2'), 'a: 1\nb[0]: 2\n'],
  ]);
});

describe('a mapping or a list from get', () => {
  const options = { macros: true, interpolate: true, env: { PW: 'SECRET' } };
  cases('shop.yaml', [
    [
      'keeps the spelling and the comments of its keys',
      'db:\n  read_only: true # why\n  pool_size: 1\n',
      changing('db', (db) => ({ ...db, poolSize: 3 })),
      'db:\n  read_only: true # why\n  pool_size: 3\n',
      { keyCase: 'camel' },
    ],
    [
      'keeps its macros and references',
      'user: me\ndb: { port: 1, password: __ENV(PW)__, user: "${user}" }\n',
      changing('db', (db) => ({ ...db, port: 2 })),
      'user: me\ndb: { port: 2, password: __ENV(PW)__, user: "${user}" }\n',
      options,
    ],
    [
      'keeps them wherever an item moves',
      'l: [a, __ENV(PW)__]\n',
      changing('l', (items) => ['new', ...items.toReversed()]),
      'l: [new, __ENV(PW)__, a]\n',
      options,
    ],
    [
      'keeps them in an item that moves and changes',
      'l: [{ id: 1, pw: __ENV(PW)__ }]\n',
      changing('l', ([item]) => [{ id: 0 }, { ...item, id: 2 }]),
      'l: [{ id: 0 }, { id: 2, pw: __ENV(PW)__ }]\n',
      options,
    ],
    [
      'loses a reference that would give another value',
      'db:\n  host: a\n  backup: ${.host}\n',
      changing('db', (db) => ({ ...db, host: 'b' })),
      'db:\n  host: b\n  backup: a\n',
      options,
    ],
    [
      'keeps a directive that still gives its value',
      'pw: __ENV(PW)__\ndb: { port: 1, pw: { var: pw }, all: { var: l }, next: { var: .port } }\nl: [a]\n',
      changing('db', (db) => ({ ...db, port: 2 })),
      'pw: __ENV(PW)__\ndb: { port: 2, pw: { var: pw }, all: { var: l }, next: 1 }\nl: [a]\n',
      { ...options, directives: true },
    ],
    ['loses a macro for a new value', 'db: { pw: __ENV(PW)__ }\n', set('db', { pw: 'x' }), 'db: { pw: x }\n', options],
  ]);

  test('has each key once in changed', async () => {
    const shop = jail({ 'shop.yaml': 'db: { read_only: true, pool_size: 1 }' }).finder({ keyCase: 'camel' });
    expect((await shop.set('db', { ...shop.get('db'), poolSize: 3 })).changed).toEqual(['db.poolSize']);
  });
});

test('after an edit by a finder of at, its parents start afresh', async () => {
  const parent = jail({ 'p/shop.yaml': 'a: 1\n' }).finder();
  parent.at('p').load();
  await parent.at('p').set('a', 2);
  expect(parent.at('p').load()).toEqual({ a: 2 });
  await parent.at('.').at('p').unset('a');
  expect(parent.at('p').load()).toEqual({});
});

describe('a refused edit', () => {
  const refusalOf = (text, options, action) => action(jail({ 'shop.yaml': text }).finder(options)).catch((e) => e);

  test('says first that nothing was changed, and cites no line of the text that it tried', async () => {
    const schema = z.object({ region: z.enum(['eu', 'us']).default('eu') });
    const error = await refusalOf('# empty\n', { schema }, set('region', 'usa'));
    expect(error.message).toMatch(/^nothing was changed: .*shop\.yaml: /);
    expect(error.message).not.toMatch(/shop\.yaml:\d/);
    expect([error.line, error.problems[0].line]).toEqual([undefined, undefined]);
  });

  test('cites the line of a fault in the stored text', async () => {
    const error = await refusalOf('a: 1\n b: 2\n', {}, set('c', 1));
    expect(error).toMatchObject({ code: 'PARSE', line: 2, message: saying('shop.yaml:2') });
  });

  test('says that unset frees a key to which only this file gives a type', async () => {
    expect((await refusalOf('a: 1\n', {}, parsed('a', 'x'))).message).toContain('unset frees the key');
    for (const options of [{ defaults: { a: 2 } }, { schema: z.object({ a: z.number() }) }])
      expect((await refusalOf('a: 1\n', options, parsed('a', 'x'))).message).not.toContain('unset');
  });
});

test('a bad item is refused by its index in the config, though another key is missing', async () => {
  const { at, finder } = jail({ 'shop.yaml': 'l: [c]\n' });
  const schema = z.object({ l: z.array(z.string()), token: z.string() });
  const shop = finder({ defaults: { l: ['a'] }, arrays: 'append', schema });
  await expect(shop.set('l.1', 5)).rejects.toMatchObject({ code: 'INVALID' });
  expect(fs.readFileSync(at('shop.yaml'), 'utf8')).toBe('l: [c]\n');
});
