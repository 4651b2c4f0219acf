import { execFileSync, spawn } from 'node:child_process';
import { expect, test } from 'vitest';
import { failure, jail, load, onPosix, project, saying } from '../jail.js';

const appended = { arrays: 'append' };

test('sources lie between main and local files, and cascade over the directories', () => {
  const names = ['a/shop', 'a/shop_local', 'a/x', 'b/x', 'a/y', 'b/d/2', 'b/d/1', 'b/d/.hidden'];
  const files = { ...Object.fromEntries(names.map((name) => [`${name}.yml`, `l: [${name}]`])), 'b/d/1.yml~': '[' };
  const sources = ['x.yml', { data: { l: ['data'] } }, 'y.yml', 'd/*', 'none/*', { file: 'no.yml', optional: true }];
  expect(load(files, { path: ['a', 'b'], sources, ...appended }).l.join(' ')).toBe(
    'a/shop a/x b/x data a/y b/d/1 b/d/2 a/shop_local',
  );
});

test('a file that a glob reaches again counts once', () => {
  expect(load({ 'shop.yml': 'l: [1]', 'shop_local.yml': 'l: [2]' }, { sources: ['*.yml'], ...appended }).l).toEqual([
    1, 2,
  ]);
});

test('a directory is a tree, also when it is a mounted volume or has a link back up', () => {
  const files = {
    'conf/..1/log.ini': 'level = 2',
    'conf/..data': { link: '..1' },
    'conf/log.ini': { link: '..data/log.ini' },
    'conf/db/main.yml': 'h: x',
    'conf/db/hosts.json': '[1]',
    'conf/db/up': { link: '..' },
    'conf/README.md': '',
    'conf/run.js': 'throw new Error("ran")',
  };
  const tree = { db: { hosts: [1], main: { h: 'x' } }, log: { level: 2 } };
  expect(load(files, { name: undefined, sources: ['conf'] })).toEqual(tree);
  expect(load(files, { sources: [{ file: 'conf', at: ['a.b'] }] })).toEqual({ 'a.b': tree });
});

test('globs have ** and braces, and a directory whose name looks like one is taken as it is', () => {
  const files = { '[a]/x/y/1.yml': 'a: 1', '[a]/2.json': '{"b":2}', '[a]/3.ini': 'c=3' };
  expect(load(files, { path: '[a]', sources: ['**/*.{yml,json}'] })).toEqual({ a: 1, b: 2 });
});

test('a source has its own format, place and filter', () => {
  const sources = ['ini:a', { file: 'b', format: 'json', at: 'x.y', filter: (list) => [...list, 2] }];
  expect(load({ a: 'k = 1', b: '[1]' }, { sources })).toEqual({ k: 1, x: { y: [1, 2] } });
});

test('a missing path does not make its parent a search directory', () => {
  const error = failure(() => load({ 'x.yml': '' }, { path: 'missing', sources: ['x.yml'] }));
  expect(error).toMatchObject({ code: 'NOT_FOUND', message: saying('x.yml') });
});

test('the variable may name a directory that has only sources', () => {
  const shop = (value) =>
    jail({ 'e/d/x.yml': 'a: 1', 'empty/x': '' }).finder({ sources: ['d/*'], env: { SHOP_CONFIG: value } });
  expect(shop('e').load()).toEqual({ a: 1 });
  expect(failure(() => shop('empty').load()).message).toContain('SHOP_CONFIG');
});

test.each([[5], [{}], [{ file: 'a.yml', data: {} }], [{ file: 'a.yml', optinal: true }]])(
  'the source %j is OPTION',
  (source) => {
    expect(failure(() => jail().finder({ sources: [source] }))).toMatchObject({
      code: 'OPTION',
      message: saying('sources.0'),
    });
  },
);

test('braces may hold a slash, and parentheses are letters', () => {
  const files = { 'b.yml': 'b: 1', 'x/k.yml': 'k: 1', 'x/j.yml': 'j: 1', 'p (1).yml': 'p: 1', 'p 1.yml': 'wrong: 1' };
  expect(load(files, { sources: ['{b,x/{k,j}}.yml', '* (1).yml'] })).toEqual({ b: 1, j: 1, k: 1, p: 1 });
  expect(failure(() => load({}, { sources: ['{a,b/c}'.repeat(20)] })).code).toBe('LIMIT');
});

test.each(['a.dpkg-old', 'a.dpkg-dist', 'a.ucf-new', 'a.rpmsave', 'a.rpmnew', 'a.pacnew', '#a#'])(
  '%s is passed over',
  (name) => {
    const files = { 'd/a': 'v = 1', [`d/${name}`]: 'old = 1' };
    expect(load(files, { sources: ['ini:d/*'] })).toEqual({ v: 1 });
    expect(load({ ...files, 'shop.conf': '<<include d/*>>' })).toEqual({ v: 1 });
  },
);

test('a directory of secrets has whole file names as keys, and text that is never expanded or typed', () => {
  const files = {
    's/..1/tls.key': '007\n\n',
    's/tls.key': { link: '..1/tls.key' },
    's/pw': '__HOME__${a}\r\n',
    's/var': 'x',
    's/run.js': '',
  };
  const options = { sources: [{ file: 's', format: 'text', at: 'secrets' }], interpolate: true, directives: true };
  const secrets = { 'tls.key': '007\n', pw: '__HOME__${a}', var: 'x', 'run.js': '' };
  expect(load({ ...files, 'shop.yml': 'copy: ${secrets.pw}', 'shop.text': 'x' }, options)).toEqual({
    secrets,
    copy: secrets.pw,
  });
});

test
  .runIf(onPosix)
  .each([
    'echo "a: 1" | NODE p.cjs /dev/stdin',
    '(sleep 0.3; echo "a = 1") | NODE p.cjs toml:/dev/stdin',
    'NODE p.cjs <(echo \'{"a":1}\')',
  ])('a pipe is read once, and kept: %s', (command) => {
  const program = `const { ConfigFinder } = require(${JSON.stringify(project)}); process.stdin;
    const finder = new ConfigFinder({ file: process.argv[2] });
    console.log(finder.load().a, finder.reload({ force: true }).a, new ConfigFinder({ sources: [process.argv[2]] }).load().a)`;
  const { dir } = jail({ 'p.cjs': program });
  expect(execFileSync('bash', ['-c', command.replace('NODE', process.execPath)], { cwd: dir, encoding: 'utf8' })).toBe(
    '1 1 1\n',
  );
});

test.runIf(onPosix)('a pipe that a search comes upon is refused, since reading it might never end', () => {
  const { finder, at } = jail();
  execFileSync('mkfifo', [at('shop.yml')]);
  expect(failure(() => finder().load()).code).toBe('UNREADABLE');
});

test.runIf(onPosix)('a FIFO that is named outright is read', () => {
  const { finder, at } = jail();
  execFileSync('mkfifo', [at('pipe')]);
  spawn('sh', ['-c', 'echo "a: 1" > "$0"', at('pipe')]);
  const shop = finder({ file: 'pipe' });
  expect([shop.load(), shop.reload()]).toEqual([{ a: 1 }, { a: 1 }]);
});

test.each([
  ['{*.yml,*.json}', 'a.yml b.json', '.a.yml .b.json'],
  ['{.a,*}.yml', '.a.yml b.yml', '.b.yml'],
  ['[!a]*.yml', 'b.yml', '.b.yml a.yml'],
  ['{1..12}.yml', '1.yml 12.yml 7.yml', '0.yml 13.yml 01.yml'],
  ['{08..10}.yml', '08.yml 10.yml', '8.yml'],
  ['{30..0..10}{a..c}.yml', '0a.yml 20c.yml', '5a.yml 20d.yml'],
  ['{x/{9..10},a}.yml', 'a.yml x/10.yml x/9.yml', 'x/1.yml'],
  ['[0-9]+.yml', '1+.yml', '1.yml 12.yml'],
  ['{a,b}+{c}[{,]*.yml', 'a+{c},.yml', 'aa{c},.yml a+c,.yml'],
])('the glob %s matches %s, and not %s', (pattern, matched, others) => {
  const names = `${matched} ${others}`.split(' ');
  const files = Object.fromEntries(names.map((name) => [name, JSON.stringify({ l: [name] })]));
  expect(load(files, { sources: [pattern], ...appended }).l.join(' ')).toBe(matched);
});

test('a range counts toward the limit of patterns', () => {
  expect(failure(() => load({}, { sources: ['{1..99999999999}.yml'] })).code).toBe('LIMIT');
});
