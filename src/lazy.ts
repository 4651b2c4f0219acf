// All that loads on first use. The rest of src is ordinary imports.
//
// In each line, `import` names the source of an area and `require` names the file that the build makes of it. The
// build takes its entry points from these lines.

export const lazy = {
  yaml: (): typeof import('./formats/yaml/parse.js') => require('./yaml.js'),
  yamlDetails: (): typeof import('./formats/yaml/details.js') => require('./yaml-details.js'),
  json: (): typeof import('./formats/json/parse.js') => require('./json.js'),
  toml: (): typeof import('./formats/toml.js') => require('./toml.js'),
  conf: (): typeof import('./formats/conf/parse.js') => require('./conf.js'),
  ini: (): typeof import('./formats/ini/parse.js') => require('./ini.js'),
  xml: (): typeof import('./formats/xml/parse.js') => require('./xml.js'),
  perl: (): typeof import('./formats/perl/parse.js') => require('./perl.js'),
  scalars: (): typeof import('./formats/scalars.js') => require('./scalars.js'),
  syntax: (): typeof import('./formats/syntax.js') => require('./syntax.js'),
  auto: (): typeof import('./formats/auto.js') => require('./auto.js'),
  loaders: (): typeof import('./formats/custom.js') => require('./loaders.js'),

  scripts: (): typeof import('./scripts/index.js') => require('./scripts.js'),
  rewrite: (): typeof import('./scripts/syntax/rewrite.js') => require('./rewrite.js'),
  typescript: (): typeof import('./scripts/syntax/typescript.js') => require('./typescript.js'),
  resolve: (): typeof import('./scripts/resolve/index.js') => require('./resolve.js'),

  pipes: (): typeof import('./inputs/pipes.js') => require('./pipes.js'),
  nestedOptions: (): typeof import('./options/nested.js') => require('./nested-options.js'),
  encodings: (): typeof import('./inputs/encodings.js') => require('./encodings.js'),
  reshape: (): typeof import('./read/reshape.js') => require('./reshape.js'),
  includes: (): typeof import('./read/includes.js') => require('./includes.js'),
  programs: (): typeof import('./locate/programs.js') => require('./programs.js'),
  absence: (): typeof import('./locate/absence.js') => require('./absence.js'),
  places: (): typeof import('./locate/places.js') => require('./places.js'),
  redirect: (): typeof import('./locate/redirect.js') => require('./redirect.js'),
  rc: (): typeof import('./locate/rc.js') => require('./rc.js'),
  sources: (): typeof import('./locate/sources.js') => require('./sources.js'),
  expand: (): typeof import('./expand/index.js') => require('./expand.js'),
  dotenv: (): typeof import('./env/dotenv.js') => require('./dotenv.js'),
  overrides: (): typeof import('./env/overrides.js') => require('./overrides.js'),
  inspect: (): typeof import('./inspect/index.js') => require('./inspect.js'),
  store: (): typeof import('./files/store.js') => require('./store.js'),
  waiting: (): typeof import('./reload/waiting.js') => require('./waiting.js'),
  watch: (): typeof import('./watch/watch.js') => require('./watch.js'),
  memory: (): typeof import('./base/memory.js') => require('./memory.js'),
  suggest: (): typeof import('./base/suggest.js') => require('./suggest.js'),

  // Packages, or the part of one that is used, that the build brings along as one small file each.
  acorn: (): typeof import('acorn') => require('./vendor/acorn.js'),
  changeCase: (): typeof import('change-case') => require('./vendor/change-case.js'),
  rcPlaces: (): typeof import('cosmiconfig/dist/defaults.js') => require('./vendor/rc-places.js'),
  sucrase: (): typeof import('sucrase') => require('./vendor/sucrase.js'),

  // Dependencies.
  jiti: (): typeof import('jiti') => require('jiti'),
  /** The same code as the main entry, minified to half the size, which Node compiles that much sooner. */
  jsYaml: (): typeof import('js-yaml') => require('js-yaml/browser'),
  picomatch: (): typeof import('picomatch') => require('picomatch'),
  smolToml: (): typeof import('smol-toml') => require('smol-toml'),
};
