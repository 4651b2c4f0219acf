#!/usr/bin/env node
// A command that keeps its user's settings: `notes init`, `notes login TOKEN`, `notes config get|set|unset|list`.
import { parseArgs } from 'node:util';
import { ConfigError, ConfigFinder } from 'confind';
import { z } from 'zod';

const options = { global: { type: 'boolean' }, keep: { type: 'string' }, set: { type: 'string', multiple: true } };
const { values, positionals: words } = parseArgs({ options, allowPositionals: true });
const { global, set = [], ...named } = values;

/** `server` is the old name of `sync.url`. */
function upgrade(data) {
  if ('server' in data) data.sync = { url: data.server, ...data.sync };
  delete data.server;
}

const finder = new ConfigFinder({
  name: 'notes',
  places: ['user', 'parents'],
  extensions: ['yaml', 'json', 'toml'],
  flags: [named, ...set],
  filter: upgrade, // files that still have the old key go on working
  schema: z.strictObject({
    editor: z.string().default('vi'),
    keep: z.int().min(1).default(10),
    sync: z.strictObject({ url: z.url().optional(), token: z.string().optional() }).default({}),
  }),
});

async function change(action, where = global ? 'user' : 'main') {
  await finder.edit(upgrade, { in: where });
  const { file, changed, hidden } = await action({ in: where, parse: true });
  console.log(changed.length > 0 ? `Changed ${changed.join(', ')} in ${file}` : `${file} is as it was`);
  for (const key of hidden) console.error(`${key} is also set elsewhere, and that wins`);
}

/** With --global, the user's file alone. It is a finder too, so that `masked()` hides the token. */
const shown = () => (global ? new ConfigFinder({ file: finder.fileFor('user'), filter: upgrade }) : finder);

const commands = {
  init: () => change((how) => finder.edit((data) => (data.editor ??= process.env.EDITOR ?? 'vi'), { in: how.in })),
  login: (token) => change(() => finder.set('sync.token', token, { in: 'user' }), 'user'),
  'config get': (key) => console.log(shown().get(key)),
  'config set': (key, text) => change((how) => finder.set(key, text, how)),
  'config unset': (key) => change((how) => finder.unset(key, how)),
  'config list': () => console.log(JSON.stringify(shown().masked(), null, 2)),
};

const name = words.splice(0, words[0] === 'config' ? 2 : 1).join(' ');
const usage = 'usage: notes init | login TOKEN | config get|set|unset|list [KEY [VALUE]] [--global]';
try {
  if (!Object.hasOwn(commands, name) || commands[name].length !== words.length) throw new ConfigError('OPTION', usage);
  await commands[name](...words);
} catch (error) {
  if (!(error instanceof ConfigError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
