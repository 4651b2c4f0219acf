// Builds dist/. Opening a file costs Node more than running it, so the modules that every load needs (whatever
// src/index.ts reaches by `import`) are joined into dist/core.js. Each other module stays a file of its own, and
// loads when a `require` first asks for it.
import { execFileSync, execSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

process.chdir(import.meta.dirname);
if (!fs.existsSync('node_modules/esbuild')) execSync('npm ci --include=dev --ignore-scripts', { stdio: [0, 2, 2] });
const { build } = await import('esbuild');
const require = createRequire(import.meta.url);

const { dirname, join, relative } = path.posix;
const sources = fs
  .readdirSync('src', { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => join('src', ...file.split(path.sep)));

const common = { bundle: true, platform: 'node', target: 'node20.19', format: 'cjs', packages: 'external' };
const sourceOf = (file) => join(...path.relative('.', file).split(path.sep)).replace(/\.js$/, '.ts');

/** The modules of the core, with what each exports. */
async function findCore() {
  const survey = { ...common, format: 'esm', entryPoints: sources, outdir: 'dist', write: false, metafile: true };
  const { inputs, outputs } = (await build(survey)).metafile;
  const core = new Set(['src/index.ts']);
  for (const file of core) {
    for (const { kind, external, path } of inputs[file].imports) {
      if (kind === 'import-statement' && !external) core.add(path);
    }
  }
  core.delete('src/index.ts');
  const modules = Object.values(outputs).filter(({ entryPoint }) => core.has(entryPoint));
  return new Map(modules.map(({ entryPoint, exports }) => [entryPoint, exports]));
}

const core = await findCore();
const outputOf = (source) => (core.has(source) ? 'dist/core.js' : source.replace(/^src(.*)\.ts$/, 'dist$1.js'));

const link = {
  name: 'link',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ path: target, importer, resolveDir, kind }) => {
      if (kind === 'entry-point' || importer === '<stdin>') return undefined;
      const from = outputOf(sourceOf(importer));
      const to = outputOf(sourceOf(path.resolve(resolveDir, target)));
      if (from === to) return undefined;
      return { path: relative(dirname(from), to).replace(/^(?!\.)/, './'), external: true };
    });
    // A program bundled as an ES module has no `require` to fetch Node's own modules with.
    onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'builtin' }));
    onLoad({ filter: /^node:/, namespace: 'builtin' }, ({ path }) => ({
      contents: `export default process.getBuiltinModule('${path}')`,
    }));
  },
};

fs.rmSync('dist', { recursive: true, force: true });
const imports = [...core].map(([file, names]) => `import { ${names} } from './${file}';`);
const contents = `'use strict'; ${imports.join('')} module.exports = { ${[...core.values()].flat()} };`;
const rest = sources.filter((file) => !core.has(file));
await build({ ...common, plugins: [link], stdin: { contents, resolveDir: '.' }, outfile: 'dist/core.js' });
await build({ ...common, plugins: [link], entryPoints: rest, outbase: 'src', outdir: 'dist' });

const tsc = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin', 'tsc');
execFileSync(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' });

// `import` gets a wrapper around the CommonJS entry, so that both ways of loading give the same classes.
const namesOf = (entry) => Object.keys(require(`./${entry}/index.js`)).join(', ');
for (const entry of ['dist', 'dist/credentials']) {
  const wrapper = `export { ${namesOf(entry)} } from './index.js';\n`;
  for (const file of ['index.mjs', 'index.d.mts']) fs.writeFileSync(`${entry}/${file}`, wrapper);
}

// To import CommonJS, Node first starts a lexer, which takes longer than a whole load. This entry avoids that. Bundlers
// take index.mjs by the `module` condition, and those that do not know it follow the literal `require`.
fs.writeFileSync(
  'dist/quick.mjs',
  `export const { ${namesOf('dist')} } =
  typeof require === 'function' && require !== globalThis.require
    ? require('./core.js')
    : process.getBuiltinModule('node:module').createRequire(import.meta.url)('./core.js');\n`,
);
fs.chmodSync('dist/cli/main.js', 0o755);
