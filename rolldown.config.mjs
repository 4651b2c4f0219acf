import fs from 'node:fs';
import { defineConfig } from 'rolldown';

const lazy = fs.readFileSync('src/lazy.ts', 'utf8');
const areas = [...lazy.matchAll(/import\('\.\/(.+)\.js'\) => require\('\.\/(.+)\.js'\)/g)];

/** A program that is bundled as an ES module has no `require` to fetch Node's own modules with. */
const builtins = {
  name: 'builtins',
  resolveId: (id) => (id.startsWith('node:') ? `\0${id}` : null),
  load: (id) => (id.startsWith('\0node:') ? `export default process.getBuiltinModule('${id.slice(1)}')` : null),
};

export default defineConfig({
  input: {
    index: 'src/index.ts',
    'credentials/index': 'src/credentials/index.ts',
    'cli/main': 'src/cli/main.ts',
    ...Object.fromEntries(areas.map(([, source, name]) => [name, `src/${source}.ts`])),
  },
  platform: 'node',
  external: (id, importer) => importer !== undefined && (importer.endsWith('lazy.ts') || !/^(\.|\/|\w+:|\0)/.test(id)),
  plugins: [builtins],
  output: {
    dir: 'dist',
    cleanDir: true,
    format: 'cjs',
    strict: true,
    sourcemap: process.env.NODE_V8_COVERAGE !== undefined,
    comments: false,
    externalLiveBindings: false,
    chunkFileNames: ({ name }) => (name === 'core' ? 'core.js' : 'shared/[name].js'),
    // Opening a file costs Node more than running it, so all that every load needs is one file.
    codeSplitting: { groups: [{ name: 'core', test: /src.(finder|files.load|formats.scalars)\.ts$/ }] },
  },
});
