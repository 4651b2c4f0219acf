// The options that programs combine: the version that brought each, and its values as source.
// `dir` is the program's directory, and `counted` notes each call of a function.

export const OPTIONS = [
  ['0.1.0', 'defaults', "{ port: 80, skipAuth: false, plugins: ['base'], db: { maxIdle: 1 } }", "{ logLevel: 'warn' }"],
  ['0.1.0', 'overrides', '{ port: 1 }', "{ db: { readOnly: true }, plugins: ['top'] }"],
  ['0.1.0', 'required', 'true'],
  ['0.1.0', 'noLocal', 'true'],
  ['0.1.0', 'noEnv', 'true'],
  ['0.1.0', 'macros', 'false'],
  ['0.1.0', 'interpolate', 'true'],
  ['0.1.0', 'directives', 'true'],
  ['0.1.0', 'keyCase', "'camel'", "'snake'"],
  ['0.1.0', 'arrays', "'append'"],
  ['0.1.0', 'sources', "[{ data: { host: 'data', plugins: ['data'] } }]"],
  ['0.1.0', 'driver', '{ ini: { coerce: false }, conf: { autoTrue: true } }'],
  ['0.1.0', 'filter', "counted('filter', (data) => { delete data.maxAge; })"],
  [
    '0.1.0',
    'finalize',
    "counted('finalize', () => {})",
    "counted('finalize', (c) => { if (c.skipAuth) c.apiKey ??= 'dev'; })",
    "counted('finalize', (c) => { if (c.max_age) c.maxAge = c.max_age * 1000; })",
    "counted('finalize', (c) => ({ ...c, host: `${c.host}:${c.port}` }))",
  ],
  ['0.2.0', 'strict', 'true'],
  ['0.2.0', 'markers', 'true'],
  ['0.2.0', 'profile', 'true', "'staging'"],
  ['0.2.0', 'places', "['parents']", "['user']"],
  ['0.3.0', 'rc', '{ only: true }'],
  ['0.3.0', 'opaque', "['plugins.*']", "['env']"],
  ['0.3.0', 'secrets', "['host']"],
  ['0.3.0', 'dotenv', '{ expand: true }'],
  ['0.4.0', 'arrays', "'union'", "{ plugins: 'append' }"],
].flatMap(([since, name, ...values]) => values.map((value) => ({ since, name, value })));

/** The files that a program may have: the name before the extension, and the options that make it count. */
export const ROLES = {
  main: { since: '0.1.0', stem: 'shop' },
  local: { since: '0.1.0', stem: 'shop_local' },
  redirected: { since: '0.1.0', stem: 'other/shop', env: { SHOP_CONFIG: 'other' } },
  rc: { since: '0.1.0', stem: '.shoprc', options: { rc: 'true' } },
  bareRc: { since: '0.2.0', name: '.shoprc', options: { rc: 'true' } },
  profile: { since: '0.2.0', stem: 'shop_production', options: { profile: 'true' }, env: { NODE_ENV: 'production' } },
  user: { since: '0.2.0', stem: 'home/.config/shop/shop', options: { places: "['user']" } },
  nestedRc: { since: '0.3.0', stem: 'packages/a/.shoprc', options: { rc: 'true' } },
  preset: { since: '0.3.0', stem: 'base', options: { extends: 'true' } },
  installedPreset: { since: '0.3.0', stem: 'node_modules/shop-config/base', options: { extends: 'true' } },
};
