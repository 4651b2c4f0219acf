import fs from 'node:fs';
import { defineConfig } from 'rolldown';
import { vendor, whole } from './build/extras.mjs';
import { ascii, builtins, licences, plainExports } from './build/plugins.mjs';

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
  vendor(Object.fromEntries(packages), output),
  whole(output),
]);
