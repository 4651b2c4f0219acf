// The jobs, and how each contestant does them. `open` gets the `package`, and gives a function that loads.
// `environment` runs off the clock, and gives variables for a cold start.
const fs = require('node:fs');
const path = require('node:path');

const EXTENSIONS = ['json', 'yaml', 'yml', 'js', 'cjs'];
const STEMS = ['shop', 'shop_local'];

const isMapping = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

function merge(low, high) {
  const result = { ...low };
  for (const key in high)
    result[key] = isMapping(low[key]) && isMapping(high[key]) ? merge(low[key], high[key]) : high[key];
  return result;
}

let yaml;
function parseYaml(_file, text) {
  yaml ??= require('js-yaml');
  return yaml.load(text);
}

/** For an ES module, lilconfig and cosmiconfig need their asynchronous explorers. */
const waits = (format) => format === 'mjs';

function explorers(create, dir, format, options) {
  const extensions = waits(format) ? [...EXTENSIONS, format] : EXTENSIONS;
  const [main, local] = STEMS.map((stem) =>
    create('shop', { searchPlaces: extensions.map((extension) => `${stem}.${extension}`), cache: false, ...options }),
  );
  if (waits(format)) return async () => merge((await main.search(dir)).config, (await local.search(dir)).config);
  return () => merge(main.search(dir).config, local.search(dir).config);
}

// Reads shop.* and shop_local.* afresh, and merges. The peers' caches are off, since a reload must see edits. They stop
// at the first file of a stem, in their usual order of extensions, and load a YAML parser only if they meet YAML.
const stems = {
  confind: {
    package: 'confind',
    open({ ConfigFinder }, dir) {
      const finder = new ConfigFinder({ name: 'shop', path: dir });
      return () => finder.reload();
    },
  },
  lilconfig: {
    package: 'lilconfig',
    formats: ['yaml', 'json', 'cjs', 'mjs'],
    open: ({ lilconfig, lilconfigSync }, dir, format) =>
      explorers(waits(format) ? lilconfig : lilconfigSync, dir, format, {
        stopDir: dir,
        loaders: { '.yaml': parseYaml, '.yml': parseYaml },
      }),
  },
  cosmiconfig: {
    package: 'cosmiconfig',
    // For TypeScript it needs the compiler's JavaScript API, which TypeScript 7 does not have.
    formats: ['yaml', 'json', 'cjs', 'mjs'],
    open: ({ cosmiconfig, cosmiconfigSync }, dir, format) =>
      explorers(waits(format) ? cosmiconfig : cosmiconfigSync, dir, format, { searchStrategy: 'none' }),
  },
  c12: {
    package: 'c12',
    open({ loadConfig }, cwd) {
      const read = async (configFile) =>
        (await loadConfig({ cwd, configFile, rcFile: false, extend: false, envName: false })).config;
      return async () => merge(...(await Promise.all(STEMS.map(read))));
    },
  },
  // It loads while it is imported, once, from files of its own naming.
  'node-config': {
    package: 'config',
    formats: ['yaml', 'json'],
    coldOnly: true,
    environment(dir, format) {
      const theirs = fs.mkdtempSync(`${dir}-node-config-`);
      fs.cpSync(dir, theirs, { recursive: true });
      fs.renameSync(`${theirs}/shop.${format}`, `${theirs}/default.${format}`);
      fs.renameSync(`${theirs}/shop_local.${format}`, `${theirs}/local.${format}`);
      return { NODE_CONFIG_DIR: theirs };
    },
    open: (api) => () => api.default ?? api,
  },
  // No search and no checks: it is told the two file names.
  floor: {
    package: 'node:fs',
    formats: ['yaml', 'json'],
    open(_api, dir, format) {
      const parse = format === 'yaml' ? parseYaml : (_file, text) => JSON.parse(text);
      const [main, local] = STEMS.map((stem) => `${dir}/${stem}.${format}`);
      return () => merge(parse(main, fs.readFileSync(main, 'utf8')), parse(local, fs.readFileSync(local, 'utf8')));
    },
  },
};

// Finds a project's rc file among the default search places.
const rc = {
  confind: {
    package: 'confind',
    open:
      ({ ConfigFinder }, dir) =>
      () =>
        new ConfigFinder({ name: 'shop', path: dir, rc: true }).load(),
  },
  lilconfig: {
    package: 'lilconfig',
    open:
      ({ lilconfigSync }, dir) =>
      () =>
        lilconfigSync('shop').search(dir).config,
  },
  cosmiconfig: {
    package: 'cosmiconfig',
    open:
      ({ cosmiconfigSync }, dir) =>
      () =>
        cosmiconfigSync('shop').search(dir).config,
  },
};

// Adds a profile, a .env file and a variable from it. confind also checks the result, under `strict`.
const server = {
  confind: {
    package: 'confind',
    environment: () => ({ NODE_ENV: 'production' }),
    open({ ConfigFinder }, dir) {
      const options = { name: 'shop', path: dir, profile: true, dotenv: true, envOverrides: true, strict: true };
      return () => new ConfigFinder(options).load();
    },
  },
  'node-config': {
    package: 'dotenv',
    coldOnly: true,
    environment(dir, format) {
      const { NODE_CONFIG_DIR: theirs } = stems['node-config'].environment(dir, format);
      fs.renameSync(`${theirs}/shop_production.${format}`, `${theirs}/production.${format}`);
      const map = { section1: { port: { __name: 'SHOP_SECTION1__PORT', __format: 'number' } } };
      fs.writeFileSync(`${theirs}/custom-environment-variables.json`, JSON.stringify(map));
      return { NODE_CONFIG_DIR: theirs, NODE_ENV: 'production' };
    },
    open: (dotenv, dir) => async () => {
      dotenv.config({ path: `${dir}/.env`, quiet: true });
      return (await import('config')).default;
    },
  },
};

/** Asks for the config of each file of a repository, and counts whose it is. */
const forEachFile = (dir, configOf) => () => {
  const counts = { root: 0, package: 0 };
  for (const file of JSON.parse(fs.readFileSync(`${dir}/files.json`, 'utf8')))
    counts[configOf(`${dir}/${file}`).owner]++;
  return counts;
};

// The peers' caches are on. They get the file's directory, which is their quickest way.
const repository = {
  confind: {
    package: 'confind',
    open({ ConfigFinder }, dir) {
      const finder = new ConfigFinder({ name: 'shop', rc: { only: true }, places: ['parents'] });
      return forEachFile(dir, (file) => finder.at(file).load());
    },
  },
  lilconfig: {
    package: 'lilconfig',
    open({ lilconfigSync }, dir) {
      const explorer = lilconfigSync('shop', { stopDir: dir });
      return forEachFile(dir, (file) => explorer.search(path.dirname(file)).config);
    },
  },
  cosmiconfig: {
    package: 'cosmiconfig',
    open({ cosmiconfigSync }, dir) {
      const explorer = cosmiconfigSync('shop', { searchStrategy: 'global', stopDir: dir });
      return forEachFile(dir, (file) => explorer.search(path.dirname(file)).config);
    },
  },
};

// Changes one key of shop.yaml, keeps the rest of its text, and flushes it to the disk.
const setting = {
  confind: {
    package: 'confind',
    open:
      ({ ConfigFinder }, dir) =>
      () =>
        new ConfigFinder({ name: 'shop', path: dir }).set('section5.port', 80),
  },
  // It is told the file's name, takes no lock, checks nothing, and writes in place.
  yaml: {
    package: 'yaml',
    open:
      ({ parseDocument }, dir) =>
      () => {
        const file = `${dir}/shop.yaml`;
        const document = parseDocument(fs.readFileSync(file, 'utf8'));
        document.setIn(['section5', 'port'], 80);
        fs.writeFileSync(file, document.toString(), { flush: true });
      },
  },
};

module.exports = { stems, rc, server, repository, setting };
