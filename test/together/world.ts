// Random sets of options under random edits. Each feature has its own tests; these rules must hold where they meet.
import fs from 'node:fs';
import fc from 'fast-check';
import * as v from 'valibot';
import { expect } from 'vitest';
import { z } from 'zod';
import { jail, SEEDED } from '../jail.js';

const maybe = (...values) => fc.constantFrom(undefined, ...values);

const OPTIONS = fc.record({
  profile: maybe('eu'),
  dotenv: fc.constantFrom(true, { expand: true }),
  rc: maybe(
    true,
    { only: true },
    { only: true, files: ['.shoprc.*', '.shoprc'] },
    { stopAt: 'app' },
    { only: true, stopAt: '.' },
  ),
  extends: maybe(true),
  context: maybe({ mode: 'build' }),
  opaque: maybe(['plugins.*']),
  places: maybe(['parents']),
  arrays: maybe('append', 'union', { plugins: 'union', '**': 'append' }),
  markers: maybe(true),
  interpolate: maybe(true),
  directives: maybe(true),
  keyCase: maybe('camel'),
  flags: maybe(['db.max-idle=4', { verbose: true, 'db.api-token': 'SECRET-flag' }], { 'db.host': 'flag', port: '7' }),
  strict: maybe(undefined, true),
  schema: maybe(z.looseObject({ port: z.number() }), v.looseObject({ port: v.number() })),
});
const ALWAYS = {
  path: 'app',
  defaults: { port: 1, hosts: ['a'], db: { host: 'a', pin: 'SECRET0' } },
  envOverrides: { map: { PORT: 'port', PIN: 'db.pin' }, files: true },
  secrets: ['*.pin'],
};

const DATA = fc.record(
  {
    port: fc.constantFrom(2, 3, 'many'),
    hosts: fc.constantFrom(['b'], ['c', 'd'], ['__unset__', 'e', '__inherit__']),
    db: fc.record(
      { host: fc.constantFrom('b', 'c'), pin: fc.constantFrom('SECRET1', '__file(../secret)__') },
      { requiredKeys: [] },
    ),
    note: fc.constantFrom(
      'plain',
      '__unset__',
      'pin ${db.pin}',
      '__ENV(API_TOKEN,none)__',
      { var: 'db' },
      { include: 'part.json' },
    ),
    extends: fc.constantFrom([], './part.json', ['./part.json', '../shop.yaml']),
    plugins: fc.constantFrom([{ a: 1 }], [{ b: { c: 2 } }, 'named'], [['named', { d: 3 }]]),
    broken: fc.constantFrom('fine', 'fine', '__file(${db.pin})__', { include: '${db.pin}' }),
  },
  { requiredKeys: [] },
);

/** Each is a name, its text, and the key and value that it sets. */
const variablesOf = (n) => [
  ['PORT', `${n}0`, 'port', n * 10],
  ['SHOP_PORT', `${n}0`, 'port', n * 10],
  ['SHOP_DB__HOST', `h${n}`, 'db.host', `h${n}`],
  ['SHOP_DB_HOST', `h${n}`, 'db.host', `h${n}`],
  ['SHOP_DB', `{"host":"h${n}"}`, 'db.host', `h${n}`],
  ['PIN', `SECRET${n}`, 'db.pin', `SECRET${n}`],
  ['SHOP_DB__PIN_FILE', 'secret', 'db.pin', 'SECRET-file'],
  ['SHOP_HOSTS__0', `h${n}`, 'hosts.0', `h${n}`],
  ['API_TOKEN', `SECRET-token${n}`],
];
/** No two of one tier set the same key, since those would be rivals. */
const tier = (n) => fc.uniqueArray(fc.constantFrom(...variablesOf(n)), { selector: ([, , key]) => key });

const FILES = [
  'app/shop.json',
  'app/shop_eu.yaml',
  'app/shop_local.cjs',
  'app/part.json',
  'app/.shoprc',
  'shop.yaml',
  '.shoprc.json',
];
const EDIT = fc.oneof(
  { weight: 3, arbitrary: fc.record({ file: fc.constantFrom(...FILES), data: fc.option(DATA) }) },
  fc.record({ file: fc.constantFrom('app/.env', '.env'), variables: tier(4) }),
  fc.record({ file: fc.constantFrom('app/.env.local', '.env.local'), variables: tier(5) }),
  fc.record({ real: tier(6) }),
);

function apply({ file, data, variables, real }, { write, at }, env) {
  if (real) {
    for (const name of Object.keys(env)) delete env[name];
    Object.assign(env, Object.fromEntries(real));
  } else if (variables) write(file, variables.map(([name, text]) => `${name}=${text}\n`).join(''));
  else if (data)
    write(
      file,
      file.endsWith('.cjs')
        ? `module.exports = (context) => ({ ...context, ...${JSON.stringify(data)} })`
        : JSON.stringify(data),
    );
  else fs.rmSync(at(file), { force: true });
}

export function outcomeOf(action) {
  try {
    return { config: action() };
  } catch (error) {
    expect([error.name, JSON.stringify([error.stack, error])]).toEqual([
      'ConfigError',
      expect.not.stringContaining('SECRET'),
    ]);
    return { code: error.code, message: error.message };
  }
}

/** Each test runs one of these parts, so that none takes long. */
export const PARTS = [1, 2, 3, 4, 5];

/** Calls `check` after each random edit, with a finder that has lived through the edits before it. */
export function afterEachEdit(part, check) {
  const property = fc.asyncProperty(OPTIONS, fc.array(EDIT, { minLength: 4, maxLength: 8 }), async (chosen, edits) => {
    const tools = jail({
      '.git': '',
      'package.json': '{}',
      secret: 'SECRET-file',
      'app/part.json': '{}',
      'app/src/deep/er/x': '',
      'lib/src/x': '',
    });
    const env = {};
    const options = { ...ALWAYS, ...chosen, env };
    const shop = tools.finder(options);
    let real = [];
    for (const edit of edits) {
      apply(edit, tools, env);
      real = edit.real ?? real;
      await check({ shop, real, options, fresh: (more) => tools.finder({ ...options, ...more }) });
    }
  });
  return fc.assert(property, { seed: SEEDED.seed + part, numRuns: 30 });
}
