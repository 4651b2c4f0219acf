import fs from 'node:fs';
import { defineConfig } from 'rolldown';

const lazy = fs.readFileSync('src/lazy.ts', 'utf8');
const entries = (pattern, toInput) =>
  Object.fromEntries([...lazy.matchAll(pattern)].map(([, source, name]) => [name, toInput(source)]));
const areas = entries(/import\('\.\/(.+)\.js'\) =>\s+require\('\.\/(.+)\.js'\)/g, (source) => `src/${source}.ts`);
const vendored = entries(/import\('(.+)'\) =>\s+require\('\.\/vendor\/(.+)\.js'\)/g, String);

/** A program that is bundled as an ES module has no `require` to fetch Node's own modules with. */
const builtins = {
  name: 'builtins',
  transform: (code) => ({
    code: code.replace(
      /^import (\w+) from ('node:\w+');/gm,
      'const $1 = /* @__PURE__ */ process.getBuiltinModule($2);',
    ),
    map: null,
  }),
};

/** One letter beyond ASCII makes Node decode and scan a whole file in a slower way. */
const ascii = {
  name: 'ascii',
  generateBundle(_, bundle) {
    const escaped = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const chunk of Object.values(bundle)) chunk.code &&= chunk.code.replace(/[\u0080-\uffff]/g, escaped);
  },
};

/** What Sucrase loads for JSX, Flow, CommonJS, source maps and checking its options. None of that is used. */
const unused = {
  name: 'unused',
  load: {
    filter: {
      id: /sucrase.*(Options|computeSourceMap|CJSImport\w+|(JSX|Flow|React\w+|JestHoist)Transformer|xhtml)\.js$/,
    },
    handler: () => 'export default null; export function validateOptions() {} export function startsWithLowerCase() {}',
  },
};

const library = {
  input: {
    index: 'src/index.ts',
    'credentials/index': 'src/credentials/index.ts',
    'cli/main': 'src/cli/main.ts',
    ...areas,
  },
  platform: 'node',
  external: (id, importer) => importer !== undefined && (importer.endsWith('lazy.ts') || !/^(\.|\/|\w:)/.test(id)),
  plugins: [builtins, ascii],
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
};

const vendor = {
  input: vendored,
  platform: 'node',
  plugins: [unused, ascii],
  resolve: { mainFields: ['module', 'main'] },
  output: { dir: 'dist/vendor', format: 'cjs', minify: true },
};

export default defineConfig([library, vendor]);
