import { connectionOptions, credentials } from 'confind/credentials';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { failure, jail, within } from '../jail.js';

// A root certificate in the real home directory would count.
beforeEach(() => {
  vi.stubEnv('HOME', jail().dir);
  return vi.unstubAllEnvs;
});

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

  test.each([
    ['dbic.ini', '[A]\npassword = True'],
    ['dbic.conf', '<A>\npassword True\n</A>'],
    ['dbic.yml', 'A: {password: True}'],
  ])('the password True keeps its capital in %s', (file, text) => {
    expect(lookUp({ [file]: text }, 'A').password).toBe('True');
  });

  test.each(['host=h password=SECRET', 'u:SECRET@tcp(h)/d', 'Server=h;Pwd=SECRET'])(
    'the name %s is not echoed',
    (name) => {
      expect(failure(() => lookUp({}, name, { files: [] })).code).toBe('NOT_FOUND');
      expect(failure(() => lookUp({}, name, { load() {} })).code).toBe('NOT_FOUND');
    },
  );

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
      { database: 'a b', ssl: { rejectUnauthorized: false }, attributes: { AutoCommit: '0', sslmode: 'require' } },
    ],
    [
      'postgresql://u%40x:p%2F@[::1]:6/d?ssl=1',
      'postgres',
      {
        ...server,
        host: '::1',
        user: 'u@x',
        password: 'p/',
        ssl: { host: '::1', rejectUnauthorized: true },
        attributes: { ssl: '1' },
      },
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
    ['dbi:Pg(Username=>u,Password=>p):dbname=d', 'postgres', { database: 'd', user: 'u', password: 'p' }],
    [
      'dbi:mysql:d;mysql_connect_timeout=5:host=h:port=6',
      'mysql',
      { ...server, attributes: { mysql_connect_timeout: '5' } },
    ],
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

describe('a connection is as protected as its DSN asks, and goes where it asks', () => {
  const fieldsOf = (info) => {
    const { dir } = jail({ 'ca.pem': 'CA', 'c.pem': 'CERT', 'k.pem': 'KEY', 'cas/1.pem': 'ONE' });
    const { driver, attributes, ...fields } = within(dir, () => connectionOptions(info));
    return fields;
  };
  const unchecked = { rejectUnauthorized: false };
  const full = { servername: 'h', rejectUnauthorized: true };

  test.each([
    ['sslmode=disable', false],
    ['sslmode=allow', undefined],
    ['sslmode=prefer', undefined],
    ['requiressl=1', unchecked],
    [
      'sslmode=require;sslcert=c.pem;sslkey=k.pem;sslpassword=p',
      { ...unchecked, cert: 'CERT', key: 'KEY', passphrase: 'p' },
    ],
    [
      'sslmode=require;sslrootcert=ca.pem',
      { ca: 'CA', rejectUnauthorized: true, checkServerIdentity: expect.any(Function) },
    ],
    ['sslmode=verify-ca', full],
    ['sslmode=verify-full;sslrootcert=ca.pem', { ...full, ca: 'CA' }],
    ['sslrootcert=system', full],
    ['sslmode=require;channel_binding=require', full],
  ])('PostgreSQL with %s', (keys, ssl) => {
    expect(fieldsOf(`dbi:Pg:host=h;${keys}`).ssl).toEqual(ssl);
  });

  test.each([
    ['mysql_ssl=0', false],
    ['mysql_ssl=1', unchecked],
    ['mysql_ssl=1;mysql_ssl_optional=1', undefined],
    ['mariadb_ssl=1;mariadb_ssl_ca_file=ca.pem', { ca: 'CA', rejectUnauthorized: true }],
    [
      'mysql_ssl=1;mysql_ssl_ca_path=cas;mysql_ssl_verify_server_cert=1',
      { ca: ['ONE'], rejectUnauthorized: true, verifyIdentity: true },
    ],
    ['mysql_ssl=1;mysql_ssl_client_cert=c.pem;mysql_ssl_client_key=k.pem', { ...unchecked, cert: 'CERT', key: 'KEY' }],
    ['ssl-mode=REQUIRED', unchecked],
    ['ssl=true', { rejectUnauthorized: true, verifyIdentity: true }],
    ['ssl={"minVersion":"TLSv1.3"}', { minVersion: 'TLSv1.3' }],
    ['ssl=Amazon RDS', 'Amazon RDS'],
  ])('MySQL with %s', (keys, ssl) => {
    expect(fieldsOf(`dbi:mysql:host=h;${keys}`).ssl).toEqual(ssl);
  });

  test.each([
    ['dbi:Pg:host=h;hostaddr=192.0.2.1;sslmode=verify-full', { host: '192.0.2.1', ssl: full }],
    ["dbi:Pg:options='-c search_path=a'", { options: '-c search_path=a' }],
    ['dbi:Pg:host=/run/pg;sslmode=require', { host: '/run/pg' }],
    ['dbi:mysql:host=localhost;mysql_socket=/s', { host: 'localhost', socketPath: '/s' }],
    ['dbi:mysql:host=h;mysql_socket=/s', { host: 'h' }],
    [
      { dsn: 'postgres://h', ssl: { ca: 'own' } },
      { host: 'h', ssl: { ca: 'own' } },
    ],
    [
      { dsn: 'postgres://h?sslmode=require', ssl: false },
      { host: 'h', ssl: unchecked },
    ],
    [
      { dsn: 'postgres://h?sslmode=verify-full', ssl: unchecked },
      { host: 'h', ssl: full },
    ],
  ])('%j', (info, fields) => {
    expect(fieldsOf(info)).toEqual(fields);
  });

  test.each([
    ['postgres://u:SECRET@a:1,b:2/d', 'several hosts'],
    ['dbi:Pg:host=a,b', 'several hosts'],
    ['dbi:Pg:sslmode=SECRET', 'must be one of'],
    ['dbi:Pg:service=shop', 'pg_service.conf'],
    ['dbi:Pg:gssencmode=require', 'GSSAPI'],
    ['dbi:Pg:sslmode=verify-ca;sslrootcert=none.pem', 'cannot be read'],
    ['dbi:mysql:d;mysql_read_default_file=my.cnf', 'option file'],
    ['mysql://192.0.2.1/d?ssl-mode=VERIFY_IDENTITY', 'only against a name'],
  ])('%s is refused', (dsn, cause) => {
    expect(failure(() => fieldsOf(dsn)).message).toContain(cause);
  });
});
