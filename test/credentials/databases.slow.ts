// Real servers with passwords and TLS, and the real clients. Each server is asked whether the connection is encrypted.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { connectionOptions, credentials } from 'confind/credentials';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { jail } from '../jail.js';
import { freePorts, kill } from '../servers.js';

const PASSWORD = '0071 ;#ö';
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'confind-databases-'));
const at = (name) => path.join(cwd, name);
const [postgresPort, mariadbPort] = await freePorts(2);
const dsn = `dbi:Pg:dbname=postgres;host=127.0.0.1;port=${postgresPort}`;

// PostgreSQL refuses to run as root.
const nobody = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
const run = (name, args) => execFileSync(program(name), args.split(' '), { cwd, stdio: 'pipe', ...nobody });

/** Debian keeps the servers' programs out of PATH. */
function program(name) {
  const debian = '/usr/lib/postgresql';
  const versions = fs.existsSync(debian) ? fs.readdirSync(debian).sort((a, b) => b - a) : [];
  const directories = [...versions.map((version) => path.join(debian, version, 'bin')), '/usr/sbin'];
  return directories.map((directory) => path.join(directory, name)).find(fs.existsSync) ?? name;
}

/** `server.pem` is for localhost alone, and signed by `ca.pem`. `other.pem` is an authority that signed nothing. */
beforeAll(() => {
  vi.stubEnv('HOME', cwd);
  if (nobody) fs.chownSync(cwd, nobody.uid, nobody.gid);
  const certificate = (name, rest) =>
    run('openssl', `req -x509 -newkey rsa:2048 -nodes -days 2 -keyout ${name}.key -out ${name}.pem ${rest}`);
  certificate('ca', '-subj /CN=ca');
  certificate('other', '-subj /CN=other');
  certificate('server', '-subj /CN=localhost -addext subjectAltName=DNS:localhost -CA ca.pem -CAkey ca.key');
});
afterAll(() => fs.rmSync(cwd, { recursive: true }));

beforeAll(() => {
  fs.writeFileSync(at('password'), PASSWORD, { mode: 0o644 });
  run('initdb', '-D pg --username=shop --pwfile=password --auth=scram-sha-256 --encoding=UTF8 --no-locale --no-sync');
  const settings = {
    listen_addresses: '127.0.0.1',
    port: postgresPort,
    unix_socket_directories: cwd,
    ssl: 'on',
    ssl_cert_file: at('server.pem'),
    ssl_key_file: at('server.key'),
  };
  fs.appendFileSync(
    at('pg/postgresql.conf'),
    Object.entries(settings)
      .map(([key, value]) => `${key} = '${value}'\n`)
      .join(''),
  );
  run('pg_ctl', '-D pg --wait --log=log start');
}, 120_000);
afterAll(() => run('pg_ctl', '-D pg --wait --mode=immediate stop'));

async function askPostgres(info, query) {
  const client = new pg.Client(connectionOptions(info));
  try {
    await client.connect();
    return Object.values((await client.query(query)).rows[0])[0];
  } finally {
    await client.end();
  }
}

const whoAmI = (info) => askPostgres(info, 'select current_user');

test('an entry in dbic.yaml connects', async () => {
  const { dir } = jail({
    'dbic.yaml': `SHOP:\n  dsn: ${dsn}\n  user: shop\n  password: "${PASSWORD}"\n  RaiseError: 1\n`,
  });
  expect(await whoAmI(credentials('SHOP', { env: { DBIX_CONFIG_DIR: dir } }))).toBe('shop');
});

test('the connect_info of a Catalyst .conf connects', async () => {
  const lines = [
    '<Model::DB>',
    '<connect_info>',
    `dsn ${dsn}`,
    'user shop',
    `password ${PASSWORD.replace('#', '\\#')}`,
  ];
  const shop = jail({ 'shop.conf': [...lines, '</connect_info>', '</Model::DB>'].join('\n') }).finder();
  expect(await whoAmI(shop.get('Model::DB.connect_info'))).toBe('shop');
});

test('the server does check the password', async () => {
  await expect(whoAmI([dsn, 'shop', 'wrong'])).rejects.toMatchObject({ code: '28P01' });
});

describe('PostgreSQL', () => {
  const login = (keys) => [
    `dbi:Pg:dbname=postgres;port=${postgresPort};${keys.replace(/\w+\.pem/, at).replace('DIR', cwd)}`,
    'shop',
    PASSWORD,
  ];
  const isEncrypted = (keys) => askPostgres(login(keys), 'select ssl from pg_stat_ssl where pid = pg_backend_pid()');

  test.each([
    ['host=127.0.0.1', false],
    ['host=127.0.0.1;sslmode=disable', false],
    ['host=DIR;sslmode=require', false],
    ['host=127.0.0.1;sslmode=require', true],
    ['host=127.0.0.1;sslmode=verify-ca;sslrootcert=ca.pem', true],
    ['host=localhost;hostaddr=127.0.0.1;sslmode=verify-full;sslrootcert=ca.pem', true],
    ['host=localhost;hostaddr=127.0.0.1;channel_binding=require;sslrootcert=ca.pem', true],
  ])('%s is encrypted: %s', async (keys, expected) => {
    expect(await isEncrypted(keys)).toBe(expected);
  });

  test.each([
    ['host=127.0.0.1;sslmode=require;sslrootcert=other.pem', /certificate/],
    ['host=127.0.0.1;sslmode=verify-ca', /certificate/],
    ['host=127.0.0.1;sslmode=verify-full;sslrootcert=ca.pem', /does not match/],
    ['host=other.invalid;hostaddr=127.0.0.1;sslmode=verify-full;sslrootcert=ca.pem', /does not match/],
  ])('%s does not trust the server', async (keys, reason) => {
    await expect(isEncrypted(keys)).rejects.toThrow(reason);
  });

  test('options reach the session', async () => {
    expect(await askPostgres(login("host=127.0.0.1;options='-c search_path=shop'"), 'show search_path')).toBe('shop');
  });
});

describe('MariaDB', () => {
  /** The manual's recipe. */
  async function isEncrypted(keys) {
    const dsn = `dbi:mysql:port=${mariadbPort};${keys.replace(/\w+\.(?:pem|sock)/, at)}`;
    const { driver, attributes, ...options } = connectionOptions([dsn, 'shop', PASSWORD]);
    const connection = await mysql.createConnection(options);
    const [[{ Value }]] = await connection.query("show session status like 'Ssl_cipher'");
    await connection.end();
    return Value !== '';
  }

  beforeAll(async () => {
    const data = `--no-defaults --datadir=${at('maria')} --innodb-log-file-size=8M`;
    run('mariadb-install-db', `${data} --skip-test-db`);
    fs.writeFileSync(at('init.sql'), `set names utf8mb4;\ncreate user shop identified by '${PASSWORD}';\n`, {
      mode: 0o644,
    });
    const network = `--bind-address=127.0.0.1 --port=${mariadbPort} --socket=${at('maria.sock')} --skip-name-resolve`;
    const files = `--init-file=${at('init.sql')} --ssl-cert=${at('server.pem')} --ssl-key=${at('server.key')}`;
    const server = spawn(program('mariadbd'), `${data} ${network} ${files}`.split(' '), {
      cwd,
      stdio: 'ignore',
      ...nobody,
    });
    await vi
      .waitFor(() => isEncrypted('host=127.0.0.1'), { timeout: 60_000, interval: 200 })
      .catch(async (error) => {
        await kill(server);
        throw error;
      });
    return () => kill(server);
  }, 120_000);

  test.each([
    ['host=127.0.0.1', false],
    ['mysql_socket=maria.sock;port=1', false],
    ['host=127.0.0.1;mysql_ssl=1', true],
    ['host=127.0.0.1;mysql_ssl=1;mysql_ssl_ca_file=ca.pem', true],
    ['host=localhost;mysql_ssl=1;mysql_ssl_ca_file=ca.pem;mysql_ssl_verify_server_cert=1', true],
  ])('%s is encrypted: %s, and mysql2 gives no warning', async (keys, expected) => {
    const warn = vi.spyOn(console, 'error');
    expect(await isEncrypted(keys)).toBe(expected);
    expect(warn).not.toHaveBeenCalled();
  });

  test.each(['mysql_ssl_ca_file=other.pem', 'mysql_ssl_verify_server_cert=1'])(
    'with %s it is not trusted',
    async (keys) => {
      await expect(isEncrypted(`host=localhost;mysql_ssl=1;${keys}`)).rejects.toThrow(/certificate/);
    },
  );
});
