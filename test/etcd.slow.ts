// Ten processes of examples/fleet on a real three-member cluster. The tests run in order, and share both.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';
import { storeFile } from 'confind';
import { Etcd3 } from 'etcd3';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { project } from './jail.js';
import { freePorts, kill } from './servers.js';

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'confind-etcd-'));
const urls = (await freePorts(6)).map((port) => `http://127.0.0.1:${port}`);
const members = [0, 1, 2].map((n) => ({ name: `m${n}`, client: urls[n], peer: urls[n + 3], child: undefined }));
const services = [];
const eventually = (check) => vi.waitFor(check, { timeout: 45_000, interval: 5 });
const now = () => performance.timeOrigin + performance.now();

function startMember(member) {
  const flags = {
    name: member.name,
    'data-dir': path.join(root, member.name),
    'listen-client-urls': member.client,
    'advertise-client-urls': member.client,
    'listen-peer-urls': member.peer,
    'initial-advertise-peer-urls': member.peer,
    'initial-cluster': members.map(({ name, peer }) => `${name}=${peer}`).join(),
  };
  member.child = spawn(
    'etcd',
    Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`),
    { stdio: 'ignore' },
  );
}

function startService(n, hosts = members) {
  const dir = path.join(root, `service-${n}`);
  fs.cpSync(path.join(project, 'examples/fleet'), dir, { recursive: true });
  const setLocal = (settings) => storeFile(path.join(dir, 'fleet_local.json'), { port: 0, ...settings });
  setLocal({});
  const env = { ...process.env, ETCD_HOSTS: hosts.map(({ client }) => client).join() };
  const child = spawn(process.execPath, ['service.mjs'], { cwd: dir, env });
  const service = { child, setLocal, reports: [], errors: [] };
  readline.createInterface(child.stdout).on('line', (line) => service.reports.push(JSON.parse(line)));
  readline.createInterface(child.stderr).on('line', (line) => service.errors.push(line));
  return service;
}

const isAlive = ({ child }) => child.exitCode === null && child.signalCode === null;

/** A client of its own each time, so that the test's own connections never wait out a backoff. */
async function withClient(hosts, action) {
  const client = new Etcd3({ hosts, defaultCallOptions: () => ({ deadline: Date.now() + 2000 }) });
  try {
    return await action(client);
  } finally {
    client.close();
  }
}

const living = () => members.filter(isAlive).map(({ client }) => client);
const putLimit = (client, value) => client.put('/fleet/limit').value(JSON.stringify(value)).exec();
const write = (value) => eventually(() => withClient(living(), (client) => putLimit(client, value)));
const allHave = (settings) =>
  eventually(() =>
    expect(services.map(({ reports }) => reports.at(-1)?.config)).toMatchObject(services.map(() => settings)),
  );

function expectNoStepBack() {
  for (const { reports } of services) {
    const limits = reports.map(({ config }) => config.limit);
    expect(limits).toEqual(limits.toSorted((a, b) => a - b));
  }
}

beforeAll(async () => {
  fs.mkdirSync(path.join(root, 'node_modules'));
  for (const name of ['confind', 'etcd3', 'zod']) {
    fs.symlinkSync(
      name === 'confind' ? project : path.join(project, 'node_modules', name),
      path.join(root, 'node_modules', name),
    );
  }
  members.forEach(startMember);
  await write(0);
  services.push(...Array.from({ length: 10 }, (_, n) => startService(n)));
  await allHave({ limit: 0, greeting: 'Hello' });
}, 120_000);

afterAll(async () => {
  await Promise.all([...services, ...members].map(({ child }) => child && kill(child)));
  fs.rmSync(root, { recursive: true, force: true });
});

test('all processes reach the last of 200 writes, and none steps back', async () => {
  await withClient(living(), async (client) => {
    for (let limit = 1; limit <= 200; limit++) await putLimit(client, limit);
  });
  await allHave({ limit: 200 });
  expectNoStepBack();
});

test('each single write reaches every process', async () => {
  const delays = [];
  await withClient(living(), async (client) => {
    for (let limit = 201; limit <= 251; limit++) {
      const start = now();
      await putLimit(client, limit);
      await allHave({ limit });
      delays.push(Math.max(...services.map(({ reports }) => reports.at(-1).time)) - start);
    }
  });
  // The figure in CONTRIBUTING.md. It is printed, and no part of the test.
  const [median, longest] = [25, 50].map((rank) => delays.toSorted((a, b) => a - b)[rank].toFixed(0));
  console.log(`From a write to the last of ten processes: ${median} ms at the median, ${longest} ms at most`);
});

test('a value that fails the schema reaches no listener', async () => {
  const counts = services.map(({ reports }) => reports.length);
  await write('many');
  await eventually(() =>
    expect(services.every(({ errors }) => errors.some((line) => line.includes('(provider etcd)')))).toBe(true),
  );
  expect(services.map(({ reports }) => reports.length)).toEqual(counts);
  await write(300);
  await allHave({ limit: 300 });
});

test('with the leader killed, every process follows its files and the next write', async () => {
  const statuses = await Promise.all(
    members.map(({ client }) => withClient(client, ({ maintenance }) => maintenance.status())),
  );
  await kill(members[statuses.findIndex(({ leader, header }) => leader === header.member_id)].child);
  for (const { setLocal } of services) setLocal({ greeting: 'No leader' });
  await allHave({ limit: 300, greeting: 'No leader' });
  await write(301);
  await allHave({ limit: 301 });
});

test('with the whole cluster down, every process keeps its config, follows its files, and catches up', async () => {
  await Promise.all(members.map(({ child }) => kill(child)));
  for (const { setLocal } of services) setLocal({ greeting: 'No cluster' });
  await allHave({ limit: 301, greeting: 'No cluster' });

  // They are held still, so that the write is one that none of them can have been told of.
  for (const { child } of services) child.kill('SIGSTOP');
  members.forEach(startMember);
  await write(302);
  for (const { child } of services) child.kill('SIGCONT');
  await allHave({ limit: 302, greeting: 'No cluster' });
  expectNoStepBack();
  expect(services.every(isAlive)).toBe(true);
});

test('after a restore from a snapshot, every process follows writes of revisions that it has seen before', async () => {
  const snapshot = path.join(root, 'snapshot.db');
  const etcdctl = (...args) =>
    execFileSync('etcdctl', args, { env: { ...process.env, ETCDCTL_API: '3' }, stdio: 'pipe' });
  etcdctl(`--endpoints=${members[0].client}`, 'snapshot', 'save', snapshot);
  await withClient(living(), async (client) => {
    for (let limit = 400; limit <= 450; limit++) await putLimit(client, limit);
  });
  await allHave({ limit: 450 });

  await Promise.all(members.map(({ child }) => kill(child)));
  for (const { name, peer } of members) {
    const data = path.join(root, name);
    fs.rmSync(data, { recursive: true });
    const cluster = [
      `--initial-cluster=${members.map((each) => `${each.name}=${each.peer}`)}`,
      `--initial-advertise-peer-urls=${peer}`,
    ];
    etcdctl('snapshot', 'restore', snapshot, `--name=${name}`, `--data-dir=${data}`, ...cluster);
  }
  members.forEach(startMember);
  await allHave({ limit: 302 });
  // The first may be caught by the read that follows a new connection.
  for (const limit of [500, 501, 502]) {
    await write(limit);
    await allHave({ limit });
  }
});

test('a process whose member is cut off from the others reports it, and catches up', async () => {
  const [own, ...others] = members;
  const service = startService('alone', [own]);
  onTestFinished(() => kill(service.child));
  await eventually(() => expect(service.reports).toHaveLength(1));
  for (const { child } of others) child.kill('SIGSTOP');
  await eventually(() => expect(service.errors.join()).toContain('the provider etcd failed'));
  for (const { child } of others) child.kill('SIGCONT');
  await write(600);
  await eventually(() => expect(service.reports.at(-1).config.limit).toBe(600));
});
