// Descriptions of everyday programs. source.mjs writes them out.

import fc from 'fast-check';
import { FORMATS, SAMPLES, SAVINGS } from './files.mjs';
import { KEYS, TEXTS, VALUES } from './keys.mjs';
import { OPTIONS, ROLES } from './options.mjs';
import { schemaOver, sometimes } from './schemas.mjs';

export const isAtLeast = (version, since) => version.localeCompare(since, 'en', { numeric: true }) >= 0;

/** Kinds of program: how many are run, the most files, variables and options of one, and how often it has the rest. */
export const MIXES = {
  servers: { runs: 5000, files: 1, variables: 3, options: 1, schemas: 95, samples: 2, steps: ['reload'] },
  scripts: { runs: 2000, files: 3, variables: 2, options: 4, schemas: 20, samples: 50, steps: ['reload'] },
  tools: { runs: 1000, files: 4, variables: 1, options: 3, schemas: 15, samples: 15, steps: ['at', 'reload'] },
  commands: {
    runs: 2000,
    files: 3,
    variables: 1,
    options: 3,
    schemas: 35,
    samples: 25,
    savings: 50,
    steps: ['edit', 'edit', 'reload'],
  },
};

/** Programs that use only what this version has. */
export function programsOf(mix, version) {
  const had = (...choices) => choices.filter(([since]) => isAtLeast(version, since)).flatMap(([, ...rest]) => rest);
  const someKeys = fc.uniqueArray(fc.constantFrom(...Object.keys(KEYS)), { minLength: 1, maxLength: 4 });

  return someKeys.chain((keys) => {
    const keyWith = (table, name) =>
      fc.oneof(
        ...keys.map((key) => fc.record({ key: fc.constant(key), [name]: fc.constantFrom(...table[KEYS[key]]) })),
      );
    const entries = fc.uniqueArray(keyWith(VALUES, 'value'), { selector: ({ key }) => key, minLength: 1 });
    const merged = (...parts) => fc.tuple(...parts).map((records) => Object.assign({}, ...records));

    const roles = Object.keys(ROLES).filter((role) => isAtLeast(version, ROLES[role].since));
    const file = fc.record({
      role: fc.constantFrom('main', 'main', 'main', 'main', 'local', ...roles),
      format: fc.constantFrom('yaml', 'yaml', 'json', 'toml', ...Object.keys(FORMATS)),
      entries,
      snakeCase: sometimes(15, fc.constant(true)),
      saving: sometimes(mix.savings ?? 12, fc.constantFrom(...Object.keys(SAVINGS))),
    });
    const ways = had(
      ['0.1.0', 'variable', 'variable', 'variable', 'variable', 'variable with single _', 'misspelt variable'],
      ['0.1.0', 'variable in camel case'],
      ['0.2.0', '.env', 'mapped', '_FILE'],
      ['0.4.0', 'flag', 'flag in a mapping', 'nested flag'],
    );
    const variable = merged(keyWith(TEXTS, 'text'), fc.record({ way: fc.constantFrom(...ways) }));
    const place = fc.record({ place: sometimes(25, fc.constantFrom('local', 'main', 'user')) });
    const step = (kind, ...parts) => merged(fc.constant({ kind }), ...parts);
    const key = fc.record({ key: fc.constantFrom(...keys) });
    const kinds = {
      reload: had([
        '0.1.0',
        step('rewrite', fc.record({ index: fc.nat(3), entries })),
        step('remove', fc.record({ index: fc.nat(3) })),
        step('add', fc.record({ file })),
        step('export', keyWith(TEXTS, 'text')),
        step('reload'),
      ]),
      at: had(['0.3.0', step('at', fc.record({ path: fc.constantFrom('packages/a/x.js', 'packages/b', '.') }))]),
      edit: had([
        '0.4.0',
        step('set', keyWith(VALUES, 'value'), place),
        step('set', keyWith(VALUES, 'value'), place),
        step('parse', keyWith(TEXTS, 'text'), place),
        step('unset', key, place),
        step('call', fc.record({ call: fc.constantFrom(...EDITS) })),
      ]),
    };
    const options = OPTIONS.filter(({ since }) => isAtLeast(version, since));
    const samples = Object.keys(SAMPLES).filter((name) => isAtLeast(version, SAMPLES[name].since ?? '0.1.0'));
    return fc.record({
      files: fc.uniqueArray(file, { selector: ({ role }) => role, maxLength: mix.files, size: 'max' }),
      sample: sometimes(mix.samples, fc.constantFrom(...samples)),
      variables: fc.array(variable, { maxLength: mix.variables, size: 'max' }),
      options: fc.uniqueArray(fc.constantFrom(...options), { selector: ({ name }) => name, maxLength: mix.options }),
      schema: sometimes(mix.schemas, schemaOver(keys)),
      steps: fc.array(fc.oneof(...mix.steps.flatMap((kind) => kinds[kind])), { maxLength: 3 }),
    });
  });
}

/** Edits that are more than one key and its value. */
const EDITS = [
  "unset('plugins.0')",
  "set('plugins.1', 'x')",
  "set('db', { ...finder.get('db', {}), maxIdle: 3 })",
  "set('plugins', [...finder.get('plugins', [])].reverse())",
  "set('env.HTTP_PROXY', 'x', { parse: true })",
  "unset('env.Work', { parse: true })",
  "set(['env', 'eu.example.org'], 'x', { parse: true })",
  "set('plugins[0]', 'x', { parse: true })",
  "set('host', '07:00:00')",
  "set('log', { level: 'a', file: 'b' })",
  "set('host', 'two\\nlines\\n')",
  "at('.').set('port', 7).then(() => finder.at('.').load())",
  'edit((data) => { if (Array.isArray(data.plugins)) data.plugins.reverse(); delete data.port; })',
];
