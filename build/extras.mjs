// Two more builds, beside the one in rolldown.config.mjs.
import fs from 'node:fs';
import { ascii, licences, replacing } from './plugins.mjs';

const dependencies = Object.keys(JSON.parse(fs.readFileSync('package.json', 'utf8')).dependencies);
const isDependency = (id) => dependencies.includes(id.split('/')[0]);

/** The packages that come along, without the parts that would only take time to load. */
export const vendor = (input, output) => ({
  input,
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
});

/** For bundlers: all in one piece. Apart, the core and its areas require each other, which Rollup warns of. */
export const whole = (output) => ({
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
});
