// Writes a program out. The text that is run is the text that is printed.

import util from 'node:util';
import { FORMATS, SAMPLES, SAVINGS } from './files.mjs';
import { kebab, nested, snake } from './keys.mjs';
import { ROLES } from './options.mjs';
import { isAtLeast } from './programs.mjs';
import { LIBRARIES, schemaSource } from './schemas.mjs';

const literal = (value) => util.inspect(value, { depth: null, breakLength: Number.POSITIVE_INFINITY, compact: true });
const variableOf = (key, between = '__') => `SHOP_${snake(key).replace('.', between).toUpperCase()}`;
const nameOf = ({ role, format }) => ROLES[role].name ?? `${ROLES[role].stem}.${format}`;

function textOf({ role, format, entries, snakeCase, saving }, files) {
  const data = nested(entries.map(({ key, value }) => [snakeCase ? snake(key) : key, value]));
  const presets = files.filter((file) => ROLES[file.role].options?.extends).map(nameOf);
  if (presets.length > 0 && ['main', 'rc', 'nestedRc'].includes(role)) {
    const up = role === 'nestedRc' ? '../../' : './';
    data.extends = presets.map((name) => (name.startsWith('node_modules') ? name.replace(/.*?\//, '') : up + name));
  }
  const text = FORMATS[format](data);
  return saving ? SAVINGS[saving](text) : text;
}

/** The files, variables and options that a program starts with. The options are source. */
export function setupOf({ files, sample, variables, options }) {
  const roles = files.map(({ role }) => ROLES[role]);
  const texts = {
    ...Object.fromEntries(files.map((file) => [nameOf(file), textOf(file, files)])),
    ...SAMPLES[sample]?.files,
  };
  if (files.some(({ role }) => role === 'installedPreset')) texts['node_modules/shop-config/package.json'] = '{}';
  const env = Object.assign({ PW: 'swordfish99' }, ...roles.map((role) => role.env));
  const implied = Object.assign({}, ...roles.map((role) => role.options), SAMPLES[sample]?.options);
  const overrides = {};
  const flags = [];

  for (const { key, text, way } of variables) {
    const name = variableOf(key);
    if (way === 'variable') env[name] = text;
    if (way === 'variable with single _') env[variableOf(key, '_')] = text;
    if (way === 'variable in camel case') env[`SHOP_${key.replace('.', '__')}`] = text;
    if (way === 'misspelt variable') env[name.slice(0, -2) + name.at(-1)] = text;
    if (way === '.env') {
      texts['.env'] = `${texts['.env'] ?? ''}${name}=${text}\n`;
      implied.dotenv = 'true';
    }
    if (way === 'mapped') {
      env[name.replace('SHOP', 'MY')] = text;
      overrides.map = { ...overrides.map, [name.replace('SHOP', 'MY')]: key };
    }
    if (way === '_FILE') {
      texts[`secrets/${key}`] = `${text}\n`;
      env[`${name}_FILE`] = `secrets/${key}`;
      overrides.files = true;
    }
    if (way === 'flag') flags.push(`${kebab(key)}=${text}`);
    if (way === 'flag in a mapping') flags.push({ [key]: text });
    if (way === 'nested flag') flags.push(nested([[kebab(key), text]]));
  }
  if (flags.length > 0) implied.flags = literal(flags);
  if (flags.length < variables.length) implied.envOverrides = literal(Object.keys(overrides).length === 0 || overrides);
  return {
    texts,
    env,
    options: { ...implied, ...Object.fromEntries(options.map(({ name, value }) => [name, value])) },
  };
}

/** The source of a function for `play` in stage.mjs. Each `see` has a label, which starts with the kind of its step. */
export function sourceOf(program, version) {
  const { files, schema, steps } = program;
  const { texts, env, options } = setupOf(program);
  const waits = schema && LIBRARIES[schema.library].waits ? 'Async' : '';
  const write = (name, text) => `write(${literal(name)}, ${JSON.stringify(text)});`;
  const see = (label, expression) => `await see('${label}', () => ${expression});`;
  const reload = see('reload', `finder.reload${waits}()`);
  const edit = (kind, call) => [see(kind, `finder.${call}`), see('bytes', 'texts()'), see('edited', 'finder.load()')];
  const last = ({ place }, more) => (place || more ? `, ${literal({ ...(place && { in: place }), ...more })}` : '');
  const fileAt = ({ index }) => files[index % files.length];

  const linesOf = {
    rewrite: (step) =>
      fileAt(step)
        ? [write(nameOf(fileAt(step)), textOf({ ...fileAt(step), entries: step.entries }, files)), reload]
        : [],
    remove: (step) => (fileAt(step) ? [`remove(${literal(nameOf(fileAt(step)))});`, reload] : []),
    add: ({ file }) => [write(nameOf(file), textOf(file, files)), reload],
    export: ({ key, text }) => [`env.${variableOf(key)} = ${literal(text)};`, reload],
    reload: () => [reload],
    at: ({ path }) => [see('at', `finder.at(${literal(path)}).load${waits}()`)],
    set: (step) => edit('set', `set('${step.key}', ${literal(step.value)}${last(step)})`),
    parse: (step) => edit('parse', `set('${kebab(step.key)}', ${literal(step.text)}${last(step, { parse: true })})`),
    unset: (step) => edit('unset', `unset('${step.key}'${last(step)})`),
    call: ({ call }) => edit('call', call),
  };
  const given = [...Object.entries(options).map(([name, value]) => `${name}: ${value}`), ...(schema ? ['schema'] : [])];
  const lines = [
    ...Object.entries(texts).map(([name, text]) => write(name, text)),
    ...(schema ? schemaSource(schema).split('\n') : []),
    `const env = { HOME: \`\${dir}/home\`, ...${literal(env)} };`,
    `const finder = new ConfigFinder({ ${["name: 'shop'", 'env', ...given].join(', ')} });`,
    see('load', `finder.load${waits}()`),
    see('found', 'finder.found()'),
    see('explain', `finder.explain('${(program.variables[0] ?? files[0]?.entries[0])?.key ?? 'port'}')`),
    ...(isAtLeast(version, '0.2.0') ? [see('check', 'finder.check().map(({ kind, key }) => `${kind} ${key}`)')] : []),
    ...(isAtLeast(version, '0.3.0') ? [see('masked', 'finder.masked()')] : []),
    ...steps.flatMap((step) => linesOf[step.kind](step)),
  ];
  const tools = '{ ConfigFinder, require, dir, write, remove, texts, counted, see }';
  return `async (${tools}) => {\n${lines.map((line) => `  ${line}\n`).join('')}}`;
}
