import { expect, test } from 'vitest';
import { failure, jail, load, read, saying } from '../jail.js';

test.each([
  ['k1 x y\nk2=y\nk3 = = z\nbare\nblank =', { k1: 'x y', k2: 'y', k3: '= z', bare: null, blank: '' }],
  [
    'a 0\nb false\nc 007\nd 1.10\ne "5"\nf -2.5\ng 1e3\nh NaN',
    { a: 0, b: false, c: '007', d: '1.10', e: '5', f: -2.5, g: '1e3', h: 'NaN' },
  ],
  ['id 9007199254740992\nzero -0', { id: '9007199254740992', zero: '-0' }],
  [
    '<m::x>\n<n "a b">\nv 1\n</other>\n</m>\n<e />\n<f g/>',
    { 'm::x': { n: { 'a b': { v: 1 } } }, e: {}, f: { g: {} } },
  ],
  ['v 1\nv\n<v>\n</v>\nl [ 1 ]\nm [ a ]\nm b', { v: [1, null, {}], l: [1], m: ['a', 'b'] }],
  ['<p>\n</p>\n<p>\nx 1\n</p>\n<s n/>\n<s n/>', { p: [{}, { x: 1 }], s: { n: [{}, {}] } }],
  ['a \\#1 \\$ \\" \\\\ \\n # c\nb " x "', { a: '#1 $ " \\ \\n', b: ' x ' }],
  ['/* one\nx 1 /* inner */\n*/ a /* c */ 1 /* d */\nb 2 # */ and /*', { a: 1, b: 2 }],
  [
    'cron */5 * * * *\nlogs /var/*/log/*/x\nall /*\ntag <br/>',
    { cron: '*/5 * * * *', logs: '/var/*/log/*/x', all: '/*', tag: '<br/>' },
  ],
  ['a <<E\n  1\n    # /* 2\n  E\nb = <<F\n5\nF', { a: '1\n  # /* 2', b: '5' }],
  ['a x \\\n  y\\\n z\nb p \\  \n q\nc last \\', { a: 'x yz', b: 'p q', c: 'last' }],
  ['constructor 1\n<__proto__>\nx 1\n</__proto__>', { constructor: 1 }],
  [
    'a "ab#cd" # c\nb = "x \\" # /* y */"\nc the \'90s # Bob\'s\nd "x" "y#"',
    { a: 'ab#cd', b: 'x " # /* y */', c: "the '90s", d: '"x" "y#"' },
  ],
  [
    '<Directory />\na 1\n</Directory>\n<Directory /var/www/>\n<e f/>\n</directory>\n<Directory x/>',
    { Directory: { '/': { a: 1 }, '/var/www/': { e: { f: {} } }, x: {} } },
  ],
  ['<a>\n<a b/>\n</a>', { a: { a: { b: {} } } }],
  [
    '; c\nuser = u\n[client]\nport = 1 #c\nc = #fff\n[server] ; c\nport = 2 ;c\nquick',
    { user: 'u', client: { port: 1, c: '#fff' }, server: { port: 2, quick: null } },
  ],
  [
    '<allow>\n[local]\n</allow>\nn <<E\n[draft]\nsoon\nE\n[::1]',
    { allow: { '[local]': null }, n: '[draft]\nsoon', '[::1]': null },
  ],
  ['; a = 1\nb False\ncss a { color: red; }\nopen {', { b: false, css: 'a { color: red; }', open: '{' }],
])('reads %j', (text, expected) => {
  expect(read('conf', text)).toStrictEqual(expected);
});

test.each([
  [{ coerce: false }, 'a 1\nb true', { a: '1', b: 'true' }],
  [{ lowerCaseNames: true }, '<Site Main>\nHost H\n</Site>', { site: { Main: { host: 'H' } } }],
  [{ autoTrue: true }, 'a On\nb no\nc 1\nd 2', { a: true, b: false, c: true, d: 2 }],
  [{ lowerCaseNames: true, autoTrue: true }, '[Global]\nGuest = no', { global: { guest: false } }],
  [{ forceArray: false }, 'a [ x ]', { a: '[ x ]' }],
  [{ cComments: false }, 'a /* x */', { a: '/* x */' }],
  [{ mergeDuplicateOptions: true }, 'a 1\na 2', { a: 2 }],
  [{ mergeDuplicateBlocks: true }, '<b>\nx 1\n</b>\n<b>\nx 2\n</b>', { b: { x: [1, 2] } }],
  [
    { interpolateVars: true },
    "r /s\n<d>\nr $r/d\nl ${r}/l \\$r '$r'\n</d>\nt $r",
    { r: '/s', d: { r: '/s/d', l: "/s/d/l $r '$r'" }, t: '/s' },
  ],
])('the driver options %o', (conf, text, expected) => {
  expect(read('cnf', text, { driver: { conf } })).toEqual(expected);
});

test.each([
  ['a SECRET\n<db>\nb 1', 'never closed'],
  ['a SECRET\n</db>', 'closes no block'],
  ['a SECRET\n<a>\n</a>', 'earlier value'],
  ['a SECRET\n<a b>\n</a>', 'earlier value'],
  ['a 1\nb <<SECRET\nx', 'never ended'],
  ['a 1\n/* SECRET', 'never closed'],
  ['a 1 /* SECRET\nmore */', 'closes nothing'],
  ['a 1\nb SECRET\\ \nc 1', 'white space follows'],
  ['a SECRET\nevents {\n  workers 768;\n}', 'braces'],
  ['a SECRET\nevents { workers 768; }', 'braces'],
  ['modules = ("SECRET",\n)', 'lists over several lines'],
  ['# SECRET\nstorage:\n  dbPath: /x', 'this is YAML'],
  ['# SECRET\n<?xml version="1.0"?>', 'this is XML'],
  ['# SECRET\n{\n"a": 1\n}', 'this is JSON'],
  ['a SECRET\n```', 'Markdown fence'],
])('refuses %j', (text, reason) => {
  expect(failure(() => read('conf', text))).toMatchObject({ code: 'PARSE', line: 2, message: saying(reason) });
});

test('an unset variable is an error that does not quote a password', () => {
  const error = failure(() => read('conf', 'pw a$SECRET', { driver: { conf: { interpolateVars: true } } }));
  expect(error).toMatchObject({ code: 'REFERENCE', line: 1 });
});

test('includes are found beside the including file, then in the working directory', () => {
  const files = {
    'etc/shop.conf':
      '<<include d/*.inc>>\n<a>\n<<include both>>\n<<include both>>\n</a>\n<b>\n<<include "both">>\n</b>\n<<include none/*>>',
    'etc/d/2.inc': 'n 2',
    'etc/d/1.inc': 'n 1\n<<include near>>',
    'etc/d/near': 'near yes',
    near: 'near no',
    both: 'x 1',
  };
  expect(load(files, { path: 'etc' })).toEqual({ n: [1, 2], near: 'yes', a: { x: 1 }, b: { x: 1 } });
});

test('useApacheInclude follows Include and IncludeOptional', () => {
  const files = { 'shop.conf': 'Include "a b"\nIncludeOptional none\nincludes 1', 'a b': 'x 1' };
  expect(load(files, { driver: { conf: { useApacheInclude: true } } })).toEqual({ x: 1, includes: 1 });
});

test.each([
  ['<<include none>>', 'NOT_FOUND'],
  ['<<include shop.conf>>', 'CYCLE'],
  ['</x>', 'PARSE'],
])('a fault in an included file names that file: %s', (line, code) => {
  const { finder, at } = jail({ 'shop.conf': '<<include a>>', a: `x 1\n${line}` });
  expect(failure(() => finder().load())).toMatchObject({ code, file: at('a'), line: 2 });
});

test('blocks and sections do not mix', () => {
  expect(failure(() => read('conf', '<a>\n</a>\n[b]'))).toMatchObject({
    line: 3,
    message: saying('both <blocks> and'),
  });
});

const DSN = 'dbi:Pg:dbname=shop;host=db;sslmode=require';

test.each([
  ['dsn dbi:Pg:dbname=shop\\\n  ;host=db\\\n;sslmode=require # c\n; c\\\nn 1', { dsn: DSN, n: 1 }],
  ['[db]\ndsn = dbi:Pg:dbname=shop\\\n  ;host=db\\\n;sslmode=require ;c\n; c\nn = 1', { db: { dsn: DSN, n: 1 } }],
  ['[db]\ndsn = dbi:Pg:dbname=shop;\\\n  host=db\\\n  ;sslmode=require', { db: { dsn: DSN } }],
  ['[s]\na = x \\\n# c\n; y', { s: { a: 'x ; y' } }],
  [
    '[s]\na = C:\\tmp\\\n;a = D:\\\nb = \\\n; c\npassword = x\\\nn = 1',
    { s: { a: 'C:\\tmp\\', b: '\\', password: 'x\\', n: 1 } },
  ],
])('continues the lines of %j', (text, expected) => {
  expect(read('conf', text)).toEqual(expected);
});

test.each(['{ color: red; }', '{font-size:2em; margin: 0;};'])('%s is a value, and no block', (style) => {
  expect(read('conf', `open {\nstyle ${style}`)).toEqual({ open: '{', style });
});

test('interpolateVars works in a file with sections', () => {
  const options = { driver: { conf: { interpolateVars: true, lowerCaseNames: true } } };
  const text = `Root = /s\n[a]\nport = 80\nroot = "$root/a"\nlog = \${ROOT}/log \\$x\n[a b]\nlog = $root
[c]\nlog = $root\nport = $port\nkept = '$root'`;
  expect(read('conf', text, options)).toEqual({
    root: '/s',
    a: { port: 80, root: '/s/a', log: '/s/a/log $x', b: { log: '/s/a' } },
    c: { log: '/s', port: 80, kept: '$root' },
  });
  expect(failure(() => read('conf', '[a]\npw = a$SECRET', options))).toMatchObject({ code: 'REFERENCE', line: 2 });
  expect(failure(() => read('conf', `[a]\nx = x\n${'x = $x$x\n'.repeat(40)}`, options)).code).toBe('LIMIT');
});

test('a file in which every line is name: value is YAML', () => {
  for (const text of ['# c\nhost: a\nport: 80\n', '---\nhost: a', '\nhost: a\ndebug:true', '\nhosts:\n- a\n- b'])
    expect(failure(() => read('conf', text))).toMatchObject({
      code: 'PARSE',
      line: 2,
      message: expect.stringContaining('YAML'),
    });
  expect(read('conf', 'Note: a\nport 80')).toEqual({ 'Note:': 'a', port: 80 });
});
