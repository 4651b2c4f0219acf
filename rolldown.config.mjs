import fs from 'node:fs';
import { defineConfig } from 'rolldown';
import {
  builtins,
  doors,
  leanSucrase,
  licences,
  minifyVendor,
  plainExports,
  rcPlaces,
  shortcuts,
  throughOpenDoor,
} from './build/plugins.mjs';

const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

/** Each file that is loaded slows a start, so what is mostly needed together is one. */
const groups = Object.entries({
  core: /src.(finder|files.load|base.doors)\.ts$/,
  'shared/helpers':
    /src.(base.(user-code|words|braces|patterns)|context.calls|formats.(syntax|scalars)|scripts.(host|trace)|locate.(app-directory|profiles)|read.secret|options.verdict|env.overrides.(outline|json-schema))\.ts$/,
  'shared/graph': /src.(expand.shape|expand.steps|inspect.explain|inspect.problems|base.suggest)\.ts$/,
  'shared/variables': /src.env.overrides.index\.ts$/,
  'shared/check': /src.finish.strict\.ts$/,
  // Apart from the next, since `at` needs it alone.
  'shared/awaited': /src.inputs.awaited\.ts$/,
  'shared/waiting': /src.(reload.(waiting|providers)|watch.changes)\.ts$/,
  'shared/writing': /src.(formats.write|files.replace)\.ts$/,
  'shared/splices': /src.edit.text.(editor|splices|brackets)\.ts$/,
  'vendor/acorn': /node_modules.acorn/,
  'vendor/sucrase': /node_modules.sucrase/,
}).map(([name, test]) => ({ name, test }));

/** What every load needs in one file, and a file for each door. */
export default defineConfig({
  platform: 'node',
  resolve: { mainFields: ['module', 'main'] },
  input: { index: 'src/index.ts', 'credentials/index': 'src/credentials/index.ts', 'cli/main': 'src/cli/main.ts' },
  external: (id) => id === '#jiti' || id.split('/')[0] in dependencies,
  plugins: [doors, shortcuts, builtins, plainExports, rcPlaces, leanSucrase, minifyVendor, throughOpenDoor, licences],
  output: {
    dir: 'dist',
    format: 'cjs',
    strict: true,
    charset: 'ascii',
    // One of the annotations tells webpack to leave the `import` of a script's packages alone.
    comments: { legal: false, jsdoc: false, annotation: true },
    cleanDir: true,
    minifyInternalExports: false,
    // Functions keep their names and statements their lines, for stack traces.
    minify: { mangle: { toplevel: false, keepNames: true }, compress: false, codegen: { removeWhitespace: false } },
    sourcemap: process.env.NODE_V8_COVERAGE !== undefined,
    chunkFileNames: ({ name }) => (groups.some((group) => group.name === name) ? '[name].js' : 'shared/[name].js'),
    codeSplitting: { groups },
  },
});
