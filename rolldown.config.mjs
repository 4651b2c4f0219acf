import fs from 'node:fs';
import { defineConfig } from 'rolldown';
import { ascii, builtins, licences, plainExports, replacing } from './build/plugins.mjs';

const dependencies = Object.keys(JSON.parse(fs.readFileSync('package.json', 'utf8')).dependencies);
const isDependency = (id) => dependencies.includes(id.split('/')[0]);
const lines = [...fs.readFileSync('src/lazy.ts', 'utf8').matchAll(/import\('(.+)'\) =>\s+require\('\.\/(.+)\.js'\)/g)];
const areas = lines.filter(([, from]) => from[0] === '.').map(([, from, name]) => [name, `src/${from.slice(2, -2)}ts`]);
const packages = lines.filter(([, from]) => from[0] !== '.').map(([, from, name]) => [name, from]);

const output = { dir: 'dist', format: 'cjs', strict: true, comments: { jsdoc: false, legal: false } };

export default defineConfig([
  // For Node: what every load needs in one file, and a file for each area of src/lazy.ts.
  {
    input: {
      index: 'src/index.ts',
      'credentials/index': 'src/credentials/index.ts',
      'cli/main': 'src/cli/main.ts',
      ...Object.fromEntries(areas),
    },
    platform: 'node',
    external: (_id, importer) => importer?.endsWith('lazy.ts'),
    plugins: [builtins, plainExports, ascii, licences],
    output: {
      ...output,
      cleanDir: true,
      minifyInternalExports: false,
      // Functions keep their names and statements their lines, for stack traces.
      minify: {
        mangle: { toplevel: false, keepNames: true },
        compress: false,
        codegen: { removeWhitespace: false },
      },
      sourcemap: process.env.NODE_V8_COVERAGE !== undefined,
      chunkFileNames: ({ name }) => (name === 'core' ? 'core.js' : 'shared/[name].js'),
      codeSplitting: { groups: [{ name: 'core', test: /src.(finder|files.load)\.ts$/ }] },
    },
  },
  // The packages that come along, without the parts that would only take time to load.
  {
    input: Object.fromEntries(packages),
    platform: 'node',
    resolve: { mainFields: ['module', 'main'] },
    plugins: [
      replacing(
        /sucrase.*(Options|computeSourceMap|CJSImport\w+|(JSX|Flow|React\w+|JestHoist)Transformer|xhtml)\.js$/,
        'export default null; export function validateOptions() {} export function startsWithLowerCase() {}',
      ),
      replacing(/cosmiconfig.dist.loaders\.js$/, ''),
      ascii,
      licences,
    ],
    output: { ...output, minify: true },
  },
  // For bundlers: the first build in one piece. Apart, the core and its areas require each other, which Rollup warns of.
  {
    input: { whole: 'dist/index.js', 'whole-credentials': 'dist/credentials/index.js' },
    platform: 'node',
    external: (id) => id.startsWith('./vendor/') || (isDependency(id) && id !== 'jiti'),
    makeAbsoluteExternalsRelative: false,
    // jiti would add 1.7 MB to every bundle, for namespaces and decorators alone.
    plugins: [
      replacing(
        /jiti.lib.jiti\.cjs$/,
        "module.exports = process.getBuiltinModule('node:module').createRequire(process.argv[1])('jiti')",
      ),
    ],
    output: { ...output, chunkFileNames: 'whole-[name].js', minify: { mangle: false } },
  },
]);
