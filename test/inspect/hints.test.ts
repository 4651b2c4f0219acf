// The error for a key or a file that is missing goes on with its likely cause.
import { Schema } from 'effect';
import Joi from 'joi';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import * as yup from 'yup';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { failure, jail, project } from '../jail.js';

const shapeOf = (zod) => zod.object({ target: zod.string(), db: zod.object({ password: zod.string() }).optional() });
const SCHEMAS = {
  zod: shapeOf(z),
  zod3: shapeOf(z3),
  valibot: v.object({ target: v.string(), db: v.optional(v.object({ password: v.string() })) }),
};

/** The hints of the load's error, with paths from the directory of the test. */
function hints(files, options) {
  const { dir, finder } = jail(files);
  const { message } = failure(() => finder({ schema: SCHEMAS.zod, ...options }).load());
  return message.replaceAll(`${dir}/`, '').split('\n  hint: ').slice(1);
}

const variables = (env) => ({ envOverrides: true, env });

describe.each(Object.entries(SCHEMAS))('under %s', (_, schema) => {
  test.each([
    [{ 'shop.yaml': '# c\ntargt: SECRET' }, {}, 'shop.yaml:2 has targt; did you mean target?'],
    [{ 'shop.yaml': 'target: a\ndb: { pasword: SECRET }' }, {}, 'shop.yaml:2 has pasword; did you mean password?'],
    [
      {},
      variables({ SHOP_TARGET: 'a', SHOP_DB__PASWORD: 'SECRET' }),
      '$SHOP_DB__PASWORD is set; did you mean $SHOP_DB__PASSWORD?',
    ],
    [
      { '.env': 'SHOP_TARGT=SECRET' },
      { ...variables({}), dotenv: true },
      '$SHOP_TARGT in .env:1 is set; did you mean $SHOP_TARGET?',
    ],
    [{ 'shop.yaml': 'target: a\ndb: { password:SECRET }' }, {}, 'shop.yaml:2 lacks the space after password:'],
    [{}, { flags: 'targt=SECRET' }, '--targt is set; did you mean --target?'],
    [{}, { flags: { target: 'a', db: { pasword: 'SECRET' } } }, '--db has pasword; did you mean password?'],
    [{ 'shop.yaml': 'target: a\ndb:\n\npassword: SECRET' }, {}, 'db is blank; its keys must be indented below it'],
  ])('%j with %j: %s', (files, options, hint) => {
    expect(hints(files, { schema, ...options })).toEqual([hint]);
  });
});

test('a typo in a section above the key, or in a variable without its levels', () => {
  const schema = z.object({ database: z.object({ host: z.string(), password: z.string() }) });
  const files = { 'shop.yaml': 'database: { host: a }', 'shop_local.yaml': 'databse: { password: SECRET }' };
  expect(hints(files, { schema })).toEqual(['shop_local.yaml:1 has databse; did you mean database?']);
  expect(hints({}, { schema, ...variables({ SHOP_DATABASE_PASWORD: 'SECRET' }) })).toEqual([
    '$SHOP_DATABASE_PASWORD is set; did you mean $SHOP_DATABASE__PASSWORD?',
  ]);
});

const main = { 'shop.yaml': 'a: 1' };

test.each([
  [{ 'Shop.yaml': '' }, {}, 'Shop.yaml is not read; its name would have to be shop.yaml'],
  [{ ...main, 'shop.local.yaml': '' }, {}, 'shop.local.yaml is not read; its name would have to be shop_local.yaml'],
  [{ 'shop.yaml.txt': '' }, {}, 'shop.yaml.txt is not read; it has a second extension, .txt'],
  [{ 'shop.yaml.txt': '' }, { required: true }, 'shop.yaml.txt is not read; it has a second extension, .txt'],
  [
    { 'etc/Shop.yaml': '' },
    { env: { SHOP_CONFIG: 'etc' } },
    'etc/Shop.yaml is not read; its name would have to be shop.yaml',
  ],
  [
    { ...main, 'shop_local.json': '' },
    { env: { SHOP_CONFIG: 'shop.yaml' } },
    'shop_local.json is not read; a named file has its local and profile files in its own format; name the directory to get all',
  ],
  [
    { ...main, 'shop_prod.yaml': '' },
    { profile: 'production' },
    'shop_prod.yaml is not read; the profile is production',
  ],
  [{ ...main, 'shop_staging.yaml': '' }, { profile: 'stage' }, 'shop_staging.yaml is not read; the profile is stage'],
  [
    { 'etc/shop.yaml': '', '.env': 'SHOP_TARGET=SECRET' },
    { path: 'etc', dotenv: true, ...variables({}) },
    '.env is not read; the program looks for etc/.env; the option pathTo moves that',
  ],
  [{ '.env': 'TO=SECRET' }, { envOverrides: { map: { TO: 'target' } } }, '.env is not read; the option dotenv is off'],
])('%j with %j: %s', (files, options, hint) => {
  expect(hints(files, options)).toEqual([hint]);
});

test.each([
  ['a wrong value', { 'shop.yaml': 'target: 1\ntargt: a', 'Shop_local.yaml': '' }, {}],
  [
    'a variable that is spelt right',
    { '.env': 'SHOP_TARGET=a' },
    { schema: SCHEMAS.zod3, dotenv: true, ...variables({}), finalize: () => ({}) },
  ],
  ['another script', { 'show.js': '' }, { required: true }],
  ['a key that is not near', { 'shop.yaml': 'colour: red' }, {}],
  [
    'a key that is declared',
    { 'shop.yaml': 'targets: a' },
    { schema: z.object({ target: z.string(), targets: z.string() }) },
  ],
  [
    'a key that may be declared',
    { 'shop.yaml': 'post: a' },
    { schema: z3.object({ host: z3.string(), post: z3.string() }) },
  ],
  ['other files', { ...main, 'shop.md': '', 'shop.yaml.bak': '', 'shop_products.yaml': '' }, { profile: 'production' }],
  ["another's .env", { 'etc/shop.yaml': '', '.env': 'OTHER=1' }, { path: 'etc', dotenv: true, ...variables({}) }],
  ['a blank that is no section', { 'shop.yaml': 'target:\nother: 1' }, {}],
  ['a blank section before a key of its own level', { 'shop.yaml': 'db:\ntarget: a' }, {}],
])('there is no hint for %s', (_, files, options) => {
  expect(hints(files, options)).toEqual([]);
});

test('the code and the problems stay, also for a finder of at', () => {
  const error = failure(() => jail({ 'a/shop.yaml': 'targt: a' }).finder({ schema: SCHEMAS.zod }).at('a').load());
  expect([error.code, error.problems.map(({ kind }) => kind)]).toEqual(['INVALID', ['schema']]);
  expect(error.message.match(/hint/g)).toHaveLength(1);
});

test('confind files names the file of a like profile, which strict lets pass', () => {
  const { node, finder } = jail({ ...main, 'shop_prod.yaml': '' });
  const { stderr } = node([`${project}/dist/cli/main.js`, 'files', 'shop', '--profile', 'production']);
  expect(stderr).toMatch(/near miss .*shop_prod\.yaml: the profile is production/);
  expect(finder({ profile: 'production' }).check()).toEqual([]);
});

test.each([
  [{ 'shop.yaml': 'target: 1' }, { schema: SCHEMAS.zod }, /shop\.yaml:1/g],
  [
    { '.env': 'SHOP_TARGET=a' },
    { schema: z.object({ target: z.number() }), dotenv: true, envOverrides: true },
    /\.env:1/g,
  ],
  [{ 'shop.yaml': 'prot: 1' }, { defaults: { port: 1 }, strict: true }, /shop\.yaml:1/g],
])('an error with one issue gives its place once: %j', (files, options, place) => {
  expect(failure(() => jail(files).finder(options).load()).message.match(place)).toHaveLength(1);
});

test.each([
  ['Zod 3', z3.object({ pin: z3.enum(['a']) })],
  ['Effect', Schema.standardSchemaV1(Schema.Struct({ pin: Schema.Boolean }))],
  ['Yup', yup.object({ pin: yup.boolean() })],
  ['Joi', Joi.object({ pin: Joi.string().pattern(/^a$/) })],
])("%s's message shows no short value", async (_, schema) => {
  for (const value of ['qz', 731]) {
    const error = await jail({ 'shop.yaml': `pin: ${value}` })
      .finder({ schema })
      .loadAsync()
      .catch((each) => each);
    expect(error.problems.map(({ message }) => message.includes(value))).toEqual([false]);
  }
});
