import { cac } from 'cac';
import { Command } from 'commander';
import minimist from 'minimist';
import { expect, test } from 'vitest';
import yargs from 'yargs';
import { z } from 'zod';
import { load } from '../jail.js';

const FILES = { 'shop.yaml': 'db: { maxIdle: 1, readOnly: true, pin: null, name: a, env: { http_proxy: a } }' };
const DB = { maxIdle: 1, readOnly: true, pin: null, name: 'a', env: { http_proxy: 'a' } };

const PARSERS = {
  minimist: (args) => minimist(args),
  yargs: (args) => yargs(args).parseSync(),
  cac: (args) => cac().parse(['node', 'shop', ...args], { run: false }).options,
  commander: (args) =>
    new Command().option('--db.readOnly <b>').option('--db.max-idle <n>').parse(args, { from: 'user' }).opts(),
};

test.each(Object.keys(PARSERS))('dotted flags from %s reach their keys, with their types', (parser) => {
  const flags = PARSERS[parser](['--db.readOnly=false', '--db.max-idle=4']);
  const schema = z.object({ db: z.strictObject({ maxIdle: z.number().optional(), readOnly: z.boolean() }) });
  expect(load(FILES, { flags }).db).toEqual({ ...DB, maxIdle: 4, readOnly: false });
  expect(load({}, { flags, schema }).db).toEqual({ maxIdle: 4, readOnly: false });
});

test("commander's own default wins over the files, unless only what was typed is passed on", () => {
  const program = new Command().option('--no-color').parse([], { from: 'user' });
  const typed = Object.entries(program.opts()).filter(([name]) => program.getOptionValueSource(name) === 'cli');
  const colorWith = (flags) => load({ 'shop.yaml': 'color: false' }, { flags }).color;
  expect([colorWith(program.opts()), colorWith(Object.fromEntries(typed))]).toEqual([true, false]);
});

test.each([
  [
    { readOnly: 'no', max_idle: '4' },
    { readOnly: false, maxIdle: 4 },
  ],
  [{ maxIdle: 2, 'max-idle': 3 }, { maxIdle: 2 }],
  [{ 'max-idle': 3, maxIdle: undefined }, { maxIdle: 3 }],
  [
    { readOnly: 'maybe', maxIdle: '007' },
    { readOnly: 'maybe', maxIdle: '007' },
  ],
  [
    { pin: '7', name: 'false' },
    { pin: '7', name: 'false' },
  ],
  [
    { 'new-key': '1', newKey: 'true' },
    { 'new-key': '1', newKey: 'true' },
  ],
  [{ env: { HTTP_PROXY: 'b' } }, { env: { http_proxy: 'a', HTTP_PROXY: 'b' } }],
  [{ env: '{"a":1}' }, { env: '{"a":1}' }],
])('inside a mapping, %j sets %j', (db, changes) => {
  expect(load(FILES, { flags: { db } }).db).toEqual({ ...DB, ...changes });
});

test("a text over INI's boolean is a boolean", () => {
  expect(load({ 'shop.ini': '[db]\ntls = true' }, { flags: { db: { tls: 'false' } } })).toEqual({ db: { tls: false } });
});

test('an opaque value inside a mapping is passed on as it is', () => {
  const myPlugin = { 'max-idle': '2' };
  const options = { defaults: { db: { myPlugin: { maxIdle: 1 } } }, opaque: ['db.myPlugin'] };
  expect(load({}, { ...options, flags: { db: { 'my-plugin': myPlugin } } }).db.myPlugin).toBe(myPlugin);
});
