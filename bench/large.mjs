// Large inputs, and work that must grow no faster than its input. Each sample is a new process, which runs this file.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
const list = (count, item) => Array.from({ length: count }, (_, n) => item(n));
const many = (count, entry) => Object.fromEntries(list(count, entry));

/** Five letters, unlike those of any near number. */
const word = (n) => ((n * 7_368_787) % 26 ** 5).toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);

const service = (n) => ({ host: `h${n}.example.org`, port: n, enabled: true, timeout: 30, tags: ['primary', 'eu'] });
const WRITERS = {
  json: (data) => JSON.stringify(data, null, 2),
  yaml: (data) => require('js-yaml').dump(data),
  toml: (data) => require('smol-toml').stringify(data),
};

function services(format, megabytes) {
  const textOf = (count) => WRITERS[format](many(count, (n) => [`service${n}`, service(n)]));
  return textOf(Math.round((megabytes * 1e6 * 10_000) / textOf(10_000).length));
}

const withLocalFile = (format) => (megabytes) => ({
  [`shop.${format}`]: services(format, megabytes),
  [`shop_local.${format}`]: WRITERS[format]({ service0: { port: 80 }, debug: true }),
});

const loading = (open) => () => assert.equal(open().load().service0.port, 80);

const doneOrLimit = (editing) => editing.catch((error) => assert.equal(error.code, 'LIMIT', error));

const setting = (format) => ({
  files: (megabytes) => ({ [`shop.${format}`]: services(format, megabytes) }),
  work: (open) => () => doneOrLimit(open().set('service1.port', Date.now())),
});

/** Each has the `files` for a size. `work` gets a way to open a finder, the size and the directory, and gives what is timed. */
export const JOBS = {
  json: { files: withLocalFile('json'), work: loading },
  yaml: { files: withLocalFile('yaml'), work: loading },
  'JSON.parse': { work: (_, __, dir) => () => JSON.parse(fs.readFileSync(`${dir}/shop.json`, 'utf8')) },
  'js-yaml': {
    work(_, __, dir) {
      const { load } = require('js-yaml');
      return () => load(fs.readFileSync(`${dir}/shop.yaml`, 'utf8'));
    },
  },
  directories: {
    files: (count) => ({
      '.git/HEAD': '',
      'shop.json': '{"port": 80}',
      ...many(count, (n) => [`packages/p${n}/index.js`, '']),
    }),
    work: (open, count, dir) => () => {
      const finder = open({ places: ['parents'] });
      for (let n = 0; n < count; n++) assert.equal(finder.at(path.join(dir, `packages/p${n}`)).reload().port, 80);
    },
  },
  unions: {
    files: (count) =>
      many(count, (n) => [`parts/${n}.json`, JSON.stringify({ plugins: list(5, (m) => `p${n}-${m}`) })]),
    work: (open, count) => () =>
      assert.equal(open({ sources: ['parts/*.json'], arrays: 'union' }).load().plugins.length, count * 5),
  },
  unknownKeys: {
    files: (count) => ({ 'shop.json': JSON.stringify(many(count, (n) => [`${word(n + count)}_x`, n])) }),
    work(open, count) {
      const { z } = require('zod');
      const schema = z.object(many(count, (n) => [word(n), z.number().optional()]));
      return () => assert.equal(open({ schema }).check().length, count);
    },
  },
  flags: {
    files: (count) => ({ 'shop.json': JSON.stringify(many(count, (n) => [`key${n}`, 0])) }),
    work: (open, count) => () => assert.equal(open({ flags: list(count, (n) => `key${n}=${n}`) }).load().key1, 1),
  },
  newFlags: {
    files: () => ({}),
    work: (open, count) => () => assert.equal(open({ flags: list(count, (n) => `db.key${n}=${n}`) }).load().db.key1, 1),
  },
  deepVariable: {
    files: () => ({}),
    work: (open, depth) => () => {
      const finder = open({ envOverrides: true, env: { [`SHOP${'__A'.repeat(depth)}`]: '1' } });
      assert.throws(() => finder.load(), { code: 'LIMIT' });
    },
  },
  setYaml: setting('yaml'),
  setToml: setting('toml'),
  setText: {
    files: () => ({ 'shop.yaml': 'text: a\n' }),
    work: (open, megabytes) => () => doneOrLimit(open().set('text', `${Date.now()}${' word'.repeat(megabytes * 2e5)}`)),
  },
};

/** The milliseconds of CPU time, and the growth of the process's peak in megabytes. */
export function costOf({ job, size, dir, build = path.join(import.meta.dirname, '..'), flags = [] }) {
  const args = [...flags, import.meta.filename, job, size, dir, build];
  return JSON.parse(execFileSync(process.execPath, args, { stdio: 'pipe' }));
}

if (process.argv[1] === import.meta.filename) {
  const [job, size, dir, build] = process.argv.slice(2);
  const { ConfigFinder } = require(build);
  const open = (options) => new ConfigFinder({ name: 'shop', path: dir, env: {}, ...options });
  // The parser is loaded off the clock, as it is for the parser alone.
  if (job === 'yaml') open({ file: path.join(dir, 'shop_local.yaml') }).load();
  const work = JOBS[job].work(open, Number(size), dir);
  const [memory, start] = [process.memoryUsage.rss(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(start);
  const megabytes = (process.resourceUsage().maxRSS * 1024 - memory) / 1e6;
  console.log(JSON.stringify({ time: (user + system) / 1000, megabytes }));
}
