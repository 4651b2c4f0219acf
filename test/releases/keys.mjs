// The few keys that all programs share, so that files, variables, schemas and edits meet on them.

/** The type of each key. */
export const KEYS = {
  port: 'number',
  host: 'string',
  logLevel: 'string',
  skipAuth: 'boolean',
  apiKey: 'string',
  maxAge: 'number',
  plugins: 'list',
  'db.maxIdle': 'number',
  'db.readOnly': 'boolean',
  'db.password': 'string',
  env: 'record',
};

/** What a file, or a call of `set`, may give a key of each type. */
export const VALUES = {
  number: [8080, 0, 1, 2.5, -3, '8080', null, '__unset__'],
  string: [
    'info',
    'debug',
    'hunter2hunter2',
    '',
    '123',
    'true',
    'a b #c',
    'größe',
    'pg://u:pw123456@h/shop?ssl=1',
    '__ENV(PW)__',
    '__ENV(ABSENT,x)__',
    '__path_to(var)__',
    '${host}',
    '${port:-1}',
    '__unset__',
  ],
  boolean: [true, false, false, 'no', null],
  list: [['a', 'b'], ['b', 'c'], ['c'], [], ['__inherit__', 'd'], ['__ENV(PW)__', 'e'], ['a', 'b', 'a']],
  record: [{ http_proxy: 'a' }, { HTTP_PROXY: 'b', work: 'w' }, {}],
};

/** What a variable, a flag or `set` with `parse` may give it. */
export const TEXTS = {
  number: ['4', '0', '1', '007', '1e3', 'many', ''],
  string: ['debug', 'info', '123', '0', 'false', 'hunter2hunter2', 'a,b', ''],
  boolean: ['false', 'false', 'true', '0', '1', 'no', 'FALSE', ''],
  list: ['a,b', 'c', '1,2', '["x"]', 'src/*.{js,ts}', '__ENV(ABSENT,x)__', ''],
  record: ['{"work":"x"}'],
};

export const snake = (key) => key.replace(/[A-Z]/g, '_$&').toLowerCase();
export const kebab = (key) => snake(key).replaceAll('_', '-');

/** `[['db.maxIdle', 1]]` as `{ db: { maxIdle: 1 } }`. */
export function nested(entries) {
  const data = {};
  for (const [key, value] of entries) {
    const [section, inner] = key.split('.');
    data[section] = inner ? { ...data[section], [inner]: value } : value;
  }
  return data;
}
