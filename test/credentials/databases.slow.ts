// Real servers with passwords and TLS, and the real clients. Each server is asked whether the connection is encrypted.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { connectionOptions, credentials } from 'confind/credentials';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { jail, project } from '../jail.js';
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
  certificate('client', '-subj /CN=holder -CA ca.pem -CAkey ca.key');

  const authority = '[ca]\ndefault_ca=own\n[own]\ndatabase=index.txt\ndefault_md=sha256\ndefault_crl_days=2\n';
  fs.writeFileSync(at('ca.cnf'), authority, { mode: 0o644 });
  run('touch', 'index.txt');
  const asAuthority = (rest) => run('openssl', `ca -config ca.cnf -cert ca.pem -keyfile ca.key ${rest}`);
  asAuthority('-gencrl -out none_revoked.pem');
  asAuthority('-revoke server.pem');
  asAuthority('-gencrl -out revoked.pem');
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
    ssl_ca_file: at('ca.pem'),
  };
  fs.appendFileSync(
    at('pg/postgresql.conf'),
    Object.entries(settings)
      .map(([key, value]) => `${key} = '${value}'\n`)
      .join(''),
  );
  const rules = fs.readFileSync(at('pg/pg_hba.conf'), 'utf8');
  fs.writeFileSync(at('pg/pg_hba.conf'), `hostssl all holder 127.0.0.1/32 cert\n${rules}`);
  run('pg_ctl', '-D pg --wait --log=log start');
}, 120_000);
afterAll(() => run('pg_ctl', '-D pg --wait --mode=immediate stop'));

async function askPostgres(info, query) {
  const client = new pg.Client(connectionOptions(info));
  try {
    await client.connect();
    return Object.values((await client.query(query)).rows[0] ?? {})[0];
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
    `dbi:Pg:dbname=postgres;port=${postgresPort};${keys.replace(/\w+\.(?:pem|key)/g, at).replace('DIR', cwd)}`,
    'shop',
    PASSWORD,
  ];
  const isEncrypted = (keys) => askPostgres(login(keys), 'select ssl from pg_stat_ssl where pid = pg_backend_pid()');

  test.each([
    ['host=127.0.0.1', false],
    ['host=127.0.0.1;sslmode=disable', false],
    ['host=DIR;sslmode=require', false],
    ['host=127.0.0.1;sslmode=require', true],
    ['host=127.0.0.1;sslrootcert=ca.pem', true],
    ['host=127.0.0.1;sslrootcert=ca.pem;sslcrl=none_revoked.pem', true],
    ['host=127.0.0.1;sslmode=verify-ca;sslrootcert=ca.pem', true],
    ['host=localhost;hostaddr=127.0.0.1;sslmode=verify-full;sslrootcert=ca.pem', true],
    ['host=localhost;hostaddr=127.0.0.1;channel_binding=require;sslrootcert=ca.pem', true],
  ])('%s is encrypted: %s', async (keys, expected) => {
    expect(await isEncrypted(keys)).toBe(expected);
  });

  test.each([
    ['host=127.0.0.1;sslmode=require;sslrootcert=other.pem', /certificate/],
    ['host=127.0.0.1;sslmode=verify-ca', /certificate/],
    ['host=127.0.0.1;sslrootcert=other.pem', /certificate/],
    ['host=127.0.0.1;sslrootcert=ca.pem;sslcrl=revoked.pem', /revoked/],
    ['host=127.0.0.1;sslmode=verify-full;sslrootcert=ca.pem', /does not match/],
    ['host=other.invalid;hostaddr=127.0.0.1;sslmode=verify-full;sslrootcert=ca.pem', /does not match/],
  ])('%s does not trust the server', async (keys, reason) => {
    await expect(isEncrypted(keys)).rejects.toThrow(reason);
  });

  /** What psql, and with it libpq, makes of the same keys. */
  function psqlConnects(keys, user = 'shop') {
    const target = `${login(keys)[0].slice('dbi:Pg:'.length).replaceAll(';', ' ')} user=${user}`;
    const env = { ...process.env, PGPASSWORD: PASSWORD };
    return spawnSync(program('psql'), ['--no-password', '--command=select', target], { env, ...nobody }).status === 0;
  }

  function withUsualFiles(files) {
    run('mkdir', '.postgresql');
    onTestFinished(() => fs.rmSync(at('.postgresql'), { recursive: true }));
    for (const [name, from] of Object.entries(files)) run('cp', `${from} .postgresql/${name}`);
  }

  test('a list of revoked certificates in the usual place counts, as for libpq', async () => {
    const keys = 'host=127.0.0.1;sslmode=verify-ca';
    withUsualFiles({ 'root.crt': 'ca.pem' });
    expect([await isEncrypted(keys), psqlConnects(keys)]).toEqual([true, true]);
    run('cp', 'revoked.pem .postgresql/root.crl');
    await expect(isEncrypted(keys)).rejects.toThrow(/revoked/);
    expect(psqlConnects(keys)).toBe(false);
  });

  test('a client certificate logs in, named or in the usual place, as for libpq', async () => {
    await askPostgres(login('host=127.0.0.1'), 'create role holder login');
    const asHolder = (keys) => whoAmI([login(keys)[0], 'holder']);
    const keys = 'host=127.0.0.1;sslmode=require';
    await expect(asHolder(keys)).rejects.toThrow(/client certificate/);
    expect(await asHolder('host=127.0.0.1;sslcert=client.pem;sslkey=client.key')).toBe('holder');
    withUsualFiles({ 'postgresql.crt': 'client.pem', 'postgresql.key': 'client.key' });
    expect([await asHolder(keys), psqlConnects(keys, 'holder')]).toEqual(['holder', true]);
  });

  test('application_name reaches the session', async () => {
    expect(await askPostgres(login('host=127.0.0.1;application_name=till'), 'show application_name')).toBe('till');
  });

  test('options reach the session', async () => {
    expect(await askPostgres(login("host=127.0.0.1;options='-c search_path=shop'"), 'show search_path')).toBe('shop');
  });
});

describe('MariaDB', () => {
  /** The manual's recipe. */
  async function isEncrypted(keys, user = 'shop') {
    const dsn = `dbi:mysql:port=${mariadbPort};${keys.replace(/\w+\.(?:pem|key|sock)/g, at)}`;
    const { driver, attributes, ...options } = connectionOptions([dsn, user, PASSWORD]);
    const connection = await mysql.createConnection(options);
    const [[{ Value }]] = await connection.query("show session status like 'Ssl_cipher'");
    await connection.end();
    return Value !== '';
  }

  beforeAll(async () => {
    const data = `--no-defaults --datadir=${at('maria')} --innodb-log-file-size=8M`;
    run('mariadb-install-db', `${data} --skip-test-db`);
    fs.writeFileSync(
      at('init.sql'),
      `set names utf8mb4;\ncreate user shop identified by '${PASSWORD}';\ncreate user holder identified by '${PASSWORD}' require x509;\n`,
      {
        mode: 0o644,
      },
    );
    const network = `--bind-address=127.0.0.1 --port=${mariadbPort} --socket=${at('maria.sock')} --skip-name-resolve`;
    const files = `--init-file=${at('init.sql')} --ssl-ca=${at('ca.pem')} --ssl-cert=${at('server.pem')} --ssl-key=${at('server.key')}`;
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

  test('a client certificate turns TLS on, and logs in', async () => {
    await expect(isEncrypted('host=127.0.0.1;mysql_ssl=1', 'holder')).rejects.toThrow(/Access denied/);
    expect(
      await isEncrypted('host=127.0.0.1;mysql_ssl_client_cert=client.pem;mysql_ssl_client_key=client.key', 'holder'),
    ).toBe(true);
  });

  test.each([
    ['localhost', 'connected'],
    ['other.invalid', 'does not match'],
  ])('under ssl=true, a trusted certificate for localhost, taken for %s: %s', (host, outcome) => {
    // Node learns its public authorities at the start. The socket goes to this server, whatever the name.
    const code = `const { driver, attributes, ...options } = require('confind/credentials').connectionOptions(process.argv[1]);
      const stream = require('net').connect(${mariadbPort}, '127.0.0.1');
      require('mysql2/promise').createConnection({ ...options, stream })
        .then((connection) => connection.end().then(() => 'connected'), (error) => error.message).then(console.log)`;
    const url = `mysql://shop:${encodeURIComponent(PASSWORD)}@${host}?ssl=true`;
    const env = { NODE_EXTRA_CA_CERTS: at('ca.pem') };
    expect(String(execFileSync(process.execPath, ['-e', code, url], { cwd: project, env }))).toContain(outcome);
  });

  test.each(['mysql_ssl_ca_file=other.pem', 'mysql_ssl_verify_server_cert=1'])(
    'with %s it is not trusted',
    async (keys) => {
      await expect(isEncrypted(`host=localhost;mysql_ssl=1;${keys}`)).rejects.toThrow(/certificate/);
    },
  );
});
