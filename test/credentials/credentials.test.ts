import { connectionOptions, credentials } from 'confind/credentials';
import { describe, expect, test } from 'vitest';
import { failure, jail, within } from '../jail.js';

describe('credentials', () => {
  const lookUp = (files, name, options) => {
    const { dir, at } = jail(files);
    return within(dir, () => credentials(name, { env: { DBIX_CONFIG_DIR: 'ops', HOME: at('home') }, ...options }));
  };

  test('the first file that has the entry gives all of it, and later ones are not opened', () => {
    const files = {
      'ops/dbi.json': '{"A":{"dsn":"ops"}}',
      'dbic.yml': 'A: {user: u}\nB: [b, u]',
      'home/.dbic.ini': '[C]\ndsn=c',
      'home/.dbi.yml': '[',
    };
    expect(['A', 'B', 'C'].map((name) => lookUp(files, name))).toEqual([
      { dsn: 'ops' },
      { dsn: 'b', user: 'u' },
      { dsn: 'c' },
    ]);
  });

  test.each(['dbi:Pg:dbname=a', 'DBI:mysql:a', 'postgres://h/a', 'sqlite::memory:'])('%s is not looked up', (dsn) => {
    expect(lookUp({ 'dbic.yml': '[' }, dsn)).toEqual({ dsn });
  });

  test('options replace the search and change the entry', () => {
    const files = { 'x.yml': 'A: {dsn: x, o: {a: 1}}', 'dbic.yml': 'A: {dsn: usual}' };
    expect(lookUp(files, 'A', { paths: ['x'], overrides: { o: { b: 2 } } })).toEqual({ dsn: 'x', o: { a: 1, b: 2 } });
    expect(lookUp(files, 'A', { files: ['x.yml'], filter: ({ dsn }, name) => ({ dsn: dsn + name }) })).toEqual({
      dsn: 'xA',
    });
    expect(lookUp(files, 'A', { load: (name) => ({ dsn: name }) })).toEqual({ dsn: 'A' });
  });

  test('a YAML password that looks like a number keeps its digits', () => {
    const entry = lookUp({ 'dbic.yml': 'A: {dsn: "dbi:Pg:", user: 0x1F, password: 1.10, port: 5}' }, 'A');
    expect(entry).toMatchObject({ user: '0x1F', password: '1.10', port: 5 });
  });

  test('no entry is NOT_FOUND, and a name twice is PARSE', () => {
    expect(failure(() => lookUp({ 'x.yml': 'A: SECRET' }, 'toString', { paths: ['x'] })).code).toBe('NOT_FOUND');
    expect(failure(() => lookUp({}, 'A', { load() {} })).code).toBe('NOT_FOUND');
    expect(failure(() => lookUp({ 'dbic.yml': 'A: SECRET\nA: b' }, 'A')).code).toBe('PARSE');
  });
});

describe('connectionOptions', () => {
  const server = { host: 'h', port: 6, database: 'd' };
  test.each([
    ['dbi:Pg:dbname=d;host=h;port=6;', 'postgres', server],
    [
      "dbi:Pg(AutoCommit=>0):db='a b' sslmode=require",
      'postgres',
      { database: 'a b', attributes: { AutoCommit: '0', sslmode: 'require' } },
    ],
    [
      'postgresql://u%40x:p%2F@[::1]:6/d?ssl=1',
      'postgres',
      { ...server, host: '::1', user: 'u@x', password: 'p/', attributes: { ssl: '1' } },
    ],
    ['postgres://u@/d?host=/run/pg', 'postgres', { user: 'u', database: 'd', host: '/run/pg' }],
    ['dbi:mysql:d:h:6', 'mysql', server],
    ['dbi:mysql:d@h:6', 'mysql', server],
    ['dbi:mysql:d::6', 'mysql', { database: 'd', port: 6 }],
    ['DBI:mysql:database=d;hostname=h:6', 'mysql', server],
    ['dbi:MariaDB:d;host=[::1];password=a:b', 'mysql', { database: 'd', host: '::1', password: 'a:b' }],
    ['dbi:SQLite:C:\\data\\a.db', 'sqlite', { database: 'C:\\data\\a.db' }],
    ['dbi:SQLite:dbname=:memory:', 'sqlite', { database: ':memory:' }],
    ['dbi:SQLite:uri=file:a.db?mode=ro', 'sqlite', { database: 'a.db', attributes: { mode: 'ro' } }],
    ['dbi:Pg:postgres://h:6/d', 'postgres', server],
    [{ dsn: 'dbi:Pg:', username: 'u', pass: {} }, 'postgres', { user: 'u', password: '' }],
    ['sqlite:///var/a.db', 'sqlite', { database: '/var/a.db' }],
    [
      ['dbi:Pg:db=d', 'u', 123, { A: 1 }, { B: 2 }],
      'postgres',
      { database: 'd', user: 'u', password: '123', attributes: { A: 1, B: 2 } },
    ],
    [['dbi:SQLite:a', null, '', { A: 1 }], 'sqlite', { database: 'a', password: '', attributes: { A: 1 } }],
    [[{ dsn: 'mysql://a:b@h:6/d', user: 7, password: '' }], 'mysql', { ...server, user: '7', password: 'b' }],
  ])('%j', (info, driver, expected) => {
    expect(connectionOptions(info)).toStrictEqual({ driver, ...expected });
  });

  test.each([
    ['dbi:Oracle:u/SECRET'],
    ['SECRET:x'],
    ['dbi:Pg:SECRET'],
    ['dbi:Pg:port=SECRET'],
    ['postgres://u:SECRET/x@h/d'],
    ['postgres://u:1#SECRET@h/d'],
    ['postgres://u:SECRET%@h/d'],
    [{ password: 'SECRET' }],
    ['dbi:mysql:d:h:6:SECRET'],
    [{ dsn: 'dbi:Pg:', password: ['SECRET'] }],
    [undefined],
  ])('%j is INVALID', (info) => {
    expect(failure(() => connectionOptions(info)).code).toBe('INVALID');
  });
});
