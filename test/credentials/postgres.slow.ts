// A real server with password authentication, and the real client.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { connectionOptions, credentials } from 'confind/credentials';
import pg from 'pg';
import { beforeAll, expect, test } from 'vitest';
import { jail } from '../jail.js';

const PASSWORD = '0071 ;#ö';
let dsn: string;

/** Debian keeps the server's programs out of PATH. */
function program(name) {
  const debian = '/usr/lib/postgresql';
  const versions = fs.existsSync(debian) ? fs.readdirSync(debian).sort((a, b) => b - a) : [];
  return versions.map((version) => path.join(debian, version, 'bin', name)).find(fs.existsSync) ?? name;
}

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

beforeAll(async () => {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'confind-postgres-'));
  // PostgreSQL refuses to run as root.
  const nobody = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
  if (nobody) fs.chownSync(cwd, nobody.uid, nobody.gid);
  const run = (name, ...args) =>
    execFileSync(program(name), ['-D', 'data', ...args], { cwd, stdio: 'pipe', ...nobody });

  const port = await freePort();
  dsn = `dbi:Pg:dbname=postgres;host=127.0.0.1;port=${port}`;
  fs.writeFileSync(path.join(cwd, 'password'), PASSWORD, { mode: 0o644 });
  run(
    'initdb',
    '--username=shop',
    '--pwfile=password',
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    '--no-locale',
    '--no-sync',
  );
  run('pg_ctl', '--wait', '--log=log', '-o', `-h 127.0.0.1 -p ${port} -c unix_socket_directories=`, 'start');
  return () => {
    run('pg_ctl', '--wait', '--mode=immediate', 'stop');
    fs.rmSync(cwd, { recursive: true });
  };
}, 120_000);

async function whoAmI(info) {
  const client = new pg.Client(connectionOptions(info));
  try {
    await client.connect();
    return (await client.query('select current_user')).rows[0].current_user;
  } finally {
    await client.end();
  }
}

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
