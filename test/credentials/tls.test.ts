import { connectionOptions } from 'confind/credentials';
import { afterEach, expect, test, vi } from 'vitest';
import { failure, jail, saying, within } from '../jail.js';

afterEach(() => vi.unstubAllEnvs());

function optionsOf(info, files = {}, env = {}) {
  const { dir } = jail({ 'ca.pem': 'CA', 'c.pem': 'CERT', 'k.pem': 'KEY', ...files });
  for (const [name, value] of Object.entries({ HOME: dir, PGSYSCONFDIR: dir, ...env })) vi.stubEnv(name, value);
  return within(dir, () => connectionOptions(info));
}

const byAuthority = { ca: 'CA', rejectUnauthorized: true, checkServerIdentity: expect.any(Function) };
const client = { cert: 'CERT', key: 'KEY' };
const usual = {
  '.postgresql/root.crt': 'CA',
  '.postgresql/root.crl': 'CRL',
  '.postgresql/postgresql.crt': 'CERT',
  '.postgresql/postgresql.key': 'KEY',
};

test.each([
  ['postgres://h?sslrootcert=ca.pem', byAuthority],
  [
    { dsn: 'dbi:Pg:host=h', sslcert: 'c.pem', sslkey: 'k.pem' },
    { ...client, rejectUnauthorized: false },
  ],
  ['postgres://h?sslrootcert=ca.pem&sslmode=disable', false],
  [
    'postgres://h?sslrootcert=ca.pem',
    { ca: 'CA', servername: 'h', rejectUnauthorized: true },
    {},
    { PGSSLMODE: 'verify-full' },
  ],
  ['postgres://h?sslmode=require', { ...byAuthority, ...client, crl: 'CRL' }, usual],
  [
    'postgres://h?sslmode=require',
    { ...byAuthority, ...client },
    {},
    { PGSSLROOTCERT: 'ca.pem', PGSSLCERT: 'c.pem', PGSSLKEY: 'k.pem' },
  ],
  ['postgres://h', undefined, usual],
  ['postgres://h?sslsni=1&sslcrldir=&requireSSL=false', undefined],
  ['postgres://h?service=shop', undefined, { '.pg_service.conf': '[shop]\n# sslmode=require\nport=1' }],
  ['mysql://192.0.2.1?ssl=true', { rejectUnauthorized: true }],
  ['mysql://h?ssl=true&ssl-ca=ca.pem', { ca: 'CA', rejectUnauthorized: true, verifyIdentity: true }],
  ['dbi:mysql:host=h;mysql_ssl_ca_file=ca.pem', { ca: 'CA', rejectUnauthorized: true }],
  [
    'dbi:MariaDB:host=h;mariadb_ssl_client_cert=c.pem;mariadb_ssl_client_key=k.pem',
    { ...client, rejectUnauthorized: false },
  ],
  ['dbi:mysql:host=h;mysql_read_default_file=absent.cnf;useSSL=false', undefined],
])('the ssl of %j, case %#', (info, ssl, files, env) => {
  expect(optionsOf(info, files, env).ssl).toEqual(ssl);
});

test.each([
  ['mysql://h?requireSSL=true', 'requireSSL'],
  ['mysql://u:12/SECRET@h/db', 'percent-encode'],
  ['mysql://h?tls=skip-verify', 'tls'],
  ['mysql://h?ssl-mode=REQUIRED&ssl-crl=a.crl', 'ssl-crl'],
  ['postgres://h?sslmode=require&sslcrldir=crls', 'sslcrldir'],
  ['postgres://h?service=shop', '.pg_service.conf', { '.pg_service.conf': '[shop]\nsslmode=verify-full' }],
  ['postgres://h?service=shop', 'pg_service.conf', { 'pg_service.conf': '[shop]\nsslrootcert=a' }],
  [
    'dbi:mysql:host=h;mysql_read_default_file=my.cnf',
    'my.cnf',
    { 'my.cnf': '[client]\npassword=SECRET\nssl-ca=ca.pem' },
  ],
])('%s is INVALID', (dsn, words, files) => {
  expect(failure(() => optionsOf(dsn, files))).toMatchObject({ code: 'INVALID', message: saying(words) });
});

test('application_name is passed on', () => {
  expect(optionsOf('postgres://h?application_name=shop').application_name).toBe('shop');
});
