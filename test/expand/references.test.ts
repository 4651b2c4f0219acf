import { describe, expect, test } from 'vitest';
import { failure, jail, load, saying } from '../jail.js';

const on = { directives: true, interpolate: true };
const compose = (text, files, options) => load({ 'shop.yml': text, ...files }, { ...on, ...options });

describe('interpolation', () => {
  test('gives strings, by absolute and relative names', () => {
    const text =
      'n: 0\nnone: ~\na:\n  t: true\n  s: "${n}${none}"\n  l: [x, "${.0}/${..t}/${...n}/${a.l.0}", "$${n} ${"]';
    expect(compose(text).a).toEqual({ t: true, s: '0', l: ['x', 'x/true/0/x', '${n} ${'] });
  });

  test('never expands what it has put in', () => {
    const config = compose(
      'a: "$${b}"\nb: "${a}${ENV.V}"\nc: {var: b}\nd: {var: ENV.V}',
      {},
      { env: { V: '__HOME__${a}' } },
    );
    expect(config).toEqual({ a: '${b}', b: '${b}__HOME__${a}', c: '${b}__HOME__${a}', d: '__HOME__${a}' });
  });

  test("works in a macro's argument", () => {
    expect(compose('name: pw\nv: __file(${name})__', { pw: 's' }).v).toBe('s');
  });
});

describe('directives', () => {
  test('var keeps a type, and keys beside it merge over it', () => {
    const config = compose('a: {x: 1, l: [2], u: "${.x}"}\nb: {var: a.l}\nc: {var: a, x: 3}\nd: {var: c.x}');
    expect(config).toMatchObject({ b: [2], c: { x: 3, l: [2], u: '1' }, d: 3 });
  });

  test('an include lies over defaults and under local keys, and its references see the result', () => {
    const files = { 'db.yml': 'h: a\np: 1\nu: "${.h}:${.p}"', 'shop_local.yml': 'db: {h: b}' };
    const defaults = { db: { p: 0, d: 0 } };
    expect(compose('db: {include: db.yml}', files, { defaults }).db).toEqual({ h: 'b', p: 1, d: 0, u: 'b:1' });
  });

  test('an include may be a glob, a list, or a file that holds anything', () => {
    const files = { 'm/1.yml': 'a: 1', 'm/2.json': '{"include":"l.yml"}', 'l.yml': 'b: 2', 's.json': '"x"' };
    const text = 'm: {include: m/*}\nn: {include: [l.yml, m/1.yml]}\ns: {include: s.json}\nnone: {include: x/*}';
    expect(compose(text, files)).toEqual({ m: { a: 1, b: 2 }, n: { b: 2, a: 1 }, s: 'x', none: {} });
  });

  test('a later layer replaces or cancels a directive, which is then not followed', () => {
    const text = 'a: {include: none.yml}\nb: {include: none.yml}\nc: {include: none.yml, k: 1}';
    const files = { 'shop_local.yml': 'a: 1\nb: {include: b.yml}\nc: {include: ~}', 'b.yml': 'x: 1' };
    expect(compose(text, files)).toEqual({ a: 1, b: { x: 1 }, c: { k: 1 } });
  });

  test('the order is defaults, underlay, include, own keys, local keys, overlay, environment, overrides', () => {
    const from = (name, start) => Object.fromEntries([...'abcdefgh'].slice(start).map((key) => [key, name]));
    const main = { underlay: from('underlay', 1), include: 'i.json', ...from('own', 3), overlay: [from('overlay', 5)] };
    const files = { 'i.json': JSON.stringify(from('include', 2)), 'shop_local.json': JSON.stringify(from('local', 4)) };
    const options = {
      defaults: from('defaults', 0),
      overrides: from('overrides', 7),
      env: { SHOP_G: 'env', SHOP_H: 'env' },
    };
    const config = compose(JSON.stringify(main), files, { ...options, envOverrides: true });
    expect(Object.values(config).join(' ')).toBe('defaults underlay include own local overlay env overrides');
  });

  test('a directive may refer into the mapping that holds it', () => {
    const text = 'stage: live\nport: 1\nstages: {live: {port: 2, url: ":${port}"}}\noverlay: {var: "stages.${stage}"}';
    expect(compose(text)).toMatchObject({ port: 2, url: ':2' });
  });

  test('an underlay may refer back to the mapping that uses it', () => {
    const text = 'base: {port: 1, url: ":${main.port}"}\nmain: {underlay: {var: .base}}';
    expect(compose(text).main).toEqual({ port: 1, url: ':1' });
  });

  test('a variable chooses an include, reaches into it, and is seen through var', () => {
    const text = 'stage: none\ndb: {include: "${stage}.yml"}\ncopy: {var: db}';
    const env = { SHOP_STAGE: 'live', SHOP_DB_MAX_IDLE: '2', SHOP_COPY__ON: 'yes' };
    const config = compose(text, { 'live.yml': 'maxIdle: 1\non: false' }, { env, envOverrides: true });
    expect(config).toEqual({ stage: 'live', db: { maxIdle: 2, on: false }, copy: { maxIdle: 2, on: true } });
  });

  test('both are off by default', () => {
    expect(load({ 'shop.yml': 'a: {var: b}\nb: "${a} __x"' })).toEqual({ a: { var: 'b' }, b: '${a} __x' });
  });
});

test.each([
  ['a: "${b}"\nb: "SECRET${c.d}"', 'REFERENCE', 2, 'b refers to c.d, which is not set (reached by a → b)'],
  ['a: "${ENV.NOPE}"', 'REFERENCE', 1, 'ENV.NOPE'],
  ['a: "${..b}"', 'REFERENCE', 1, 'above the top level'],
  ['a: "${b}"\nb: {c: SECRET}', 'REFERENCE', 1, 'that is a mapping'],
  ['overlay: {var: nope}', 'REFERENCE', 1, 'nope'],
  ['a: {underlay: SECRET}', 'REFERENCE', 1, 'must be a mapping'],
  ['a: {var: [SECRET]}', 'REFERENCE', 1, 'no name'],
  ['x: 1\na: {include: none.yml}', 'NOT_FOUND', 2, 'a includes none.yml'],
  ['a: "${b}"\nb: {var: a}', 'CYCLE', 1, 'a → b → a'],
  ['a: {var: b.x}\nb: {var: a.x}', 'CYCLE', 1, 'a → b → a'],
  ['a:\n  b: {var: a}', 'CYCLE', 1, 'a → a.b → a'],
  ['a:\n  b: {var: a, c: 1}', 'CYCLE', 1, 'a → a.b → a'],
  ['a: {include: shop.yml}', 'CYCLE', 1, 'shop.yml → '],
])('%j is %s', (text, code, line, reason) => {
  expect(failure(() => compose(text))).toMatchObject({ code, line, file: saying('shop.yml'), message: saying(reason) });
});

test.each([
  ['${…}', (next) => `\${${next}}`, 'end'],
  ['var', (next) => ({ var: next }), 'end'],
  ['underlay', (next) => ({ underlay: { var: next }, own: 1 }), { own: 1, last: 2 }],
])('a chain of 10,000 by %s resolves, is explained, and as a loop is reported briefly', (_, link, end) => {
  const data = Object.fromEntries(Array.from({ length: 10_000 }, (_, n) => [`k${n}`, link(`k${n + 1}`)]));
  const shop = jail({ 'shop.json': JSON.stringify({ ...data, k10000: end }) }).finder(on);
  expect(shop.get('k0')).toEqual(end);
  expect(shop.explain('k0')[0].source).toBe('file');
  const error = failure(() => load({}, { ...on, defaults: { ...data, k10000: link('k0') } }));
  expect([error.code, error.message.length < 500]).toEqual(['CYCLE', true]);
});

test('lists of underlays append across layers like other lists', () => {
  const files = { 'shop.yml': 'db: {underlay: [{a: 1, b: 1}]}', 'shop_local.yml': 'db: {underlay: [{b: 2}]}' };
  expect(load(files, { directives: true })).toEqual({ db: { b: 2 } });
  expect(load(files, { directives: true, arrays: 'append' })).toEqual({ db: { a: 1, b: 2 } });
});

test('a date in a string is its ISO text', () => {
  const config = load({ 'shop.yml': 'a: at ${since}' }, { interpolate: true, defaults: { since: new Date(0) } });
  expect(config.a).toBe('at 1970-01-01T00:00:00.000Z');
});

test.each([
  ['__ENV(NONE,a,b)__ __ENV(EMPTY,c)__ __ENV(SET,d)__ __ENV(NONE,)__.', 'a,b c set .'],
  ['${ENV.NONE:-a} ${ENV.EMPTY:-b} ${ENV.SET:-c}', 'a b set'],
  ['${db.none:-a} ${no.such:-b} ${db.blank:-c} ${db.zero:-d}', 'a b c 0'],
  ['${none:-${also.none:-${db.zero}}}} ${db.zero:-${broken}}', '0} 0'],
  ['${ db . zero } ${ . db.zero} ${ ENV . SET }', '0 0 set'],
])('%s gives %s', (text, expected) => {
  const files = { 'shop.json': JSON.stringify({ text, db: { blank: null, zero: 0 } }) };
  expect(load(files, { interpolate: true, env: { EMPTY: '', SET: 'set' } }).text).toBe(expected);
});

test('an error does not quote a default', () => {
  expect(failure(() => load({ 'shop.yml': 'db: {a: 1}\nb: ${db:-SECRET}' }, { interpolate: true })).code).toBe(
    'REFERENCE',
  );
});
