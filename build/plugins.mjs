import fs from 'node:fs';
import path from 'node:path';
import { getDefaultSearchPlaces } from 'cosmiconfig';
import { minifySync } from 'rolldown/utils';

const src = path.resolve('src');

/**
 * A `require` of a source file is a door: that file becomes an entry, at the same path in dist/, and the call stays.
 * With one bundle of everything, each start would compile it all.
 */
export const doors = {
  name: 'doors',
  buildStart() {
    // No source file imports it. `throughOpenDoor` makes the calls.
    this.emitFile({ type: 'chunk', id: 'src/base/doors.ts', fileName: 'base/doors.js' });
  },
  async resolveId(specifier, importer, { kind }) {
    if (kind !== 'require-call' || !importer.startsWith(src) || !specifier.startsWith('.')) return null;
    const built = path.resolve(path.dirname(importer), specifier);
    const { id } = await this.resolve(specifier, importer);
    this.emitFile({
      type: 'chunk',
      preserveSignature: 'allow-extension',
      id,
      fileName: path.relative(src, built).replaceAll(path.sep, '/'),
    });
    return { id: built, external: 'relative' };
  },
};

/** A program that is bundled as an ES module has no `require` to fetch Node's own modules with. */
export const builtins = {
  name: 'builtins',
  // One module for each importer, since one that they shared would be a file to load.
  resolveId: (id, importer, { kind }) =>
    id.startsWith('node:') && kind !== 'require-call' ? `\0${id} ${path.relative(src, importer)}` : null,
  load: (id) =>
    id.startsWith('\0node:')
      ? `export default /* @__PURE__ */ process.getBuiltinModule('${id.slice(1, id.indexOf(' '))}');`
      : null,
};

const ONLY_FORWARDS =
  /^"use strict";\nconst (\w+) = require\("[^"]+"\);\n(?:exports\.(\w+) = \1\.\2;\n)+(?:\/\/#.*)?\s*$/;

/** The entry of a door whose file is in a shared chunk only forwards to that. Opening the chunk itself saves a file. */
export const shortcuts = {
  name: 'shortcuts',
  generateBundle(_, bundle) {
    const chunks = Object.values(bundle).filter(({ type }) => type === 'chunk');
    const forwarders = chunks.filter(({ fileName, code }) => fileName !== 'index.js' && ONLY_FORWARDS.test(code));
    const targets = new Map(forwarders.map(({ fileName, imports }) => [fileName, imports[0]]));
    for (const chunk of chunks) {
      const directory = path.posix.dirname(chunk.fileName);
      chunk.code = chunk.code.replace(/(?<=require\(")\.[^"]+/g, (specifier) => {
        const target = targets.get(path.posix.join(directory, specifier));
        return target ? path.posix.relative(directory, target).replace(/^(?!\.)/, './') : specifier;
      });
    }
    for (const name of targets.keys()) {
      delete bundle[name];
      delete bundle[`${name}.map`];
    }
  },
};

const ENTRIES = ['index.js', 'credentials/index.js', 'cli/main.js'];

/**
 * Makes each file a function of the core, and moves each `require` into one table there, for `openDoor`. So all files get
 * the same core, none is loaded twice, and bundlers and file tracers find them all, without a circle.
 */
export const throughOpenDoor = {
  name: 'through-open-door',
  generateBundle(_, bundle) {
    const core = bundle['core.js'];
    // One switch, since a function for each door would slow every start.
    const cases = new Set();
    // No line is added before the code, so its source map still holds.
    for (const chunk of Object.values(bundle).filter(({ type }) => type === 'chunk')) {
      const directory = path.posix.dirname(chunk.fileName);
      for (const { start, end, arguments: args } of requiresIn(this.parse(chunk.code)).reverse()) {
        const [{ value }] = args;
        if (value.startsWith('node:')) continue;
        const name = value.startsWith('.') ? `./${path.posix.join(directory, value)}` : value;
        const call = name === './core.js' ? 'core' : `core.openByName("${name}")`;
        if (call !== 'core') cases.add(`case "${name}": return require("${name}");`);
        chunk.code = chunk.code.slice(0, start) + call + chunk.code.slice(end);
      }
      if (ENTRIES.includes(chunk.fileName))
        chunk.code = chunk.code.replace(
          '"use strict";',
          `$& const core = require("${directory === '.' ? '.' : '..'}/core.js");`,
        );
      else if (chunk !== core)
        chunk.code = `module.exports = (function (core) { "use strict"; const module = { exports: {} }, { exports } = module; ${chunk.code}
return module.exports; });`;
    }
    core.code += `
const core = module.exports;
function requireByName(name) { switch (name) {\n${[...cases].join('\n')}\n} }
core.openByName = (name) => openDoor(name, () => requireByName(name), core);\n`;
  },
};

/** The calls of `require` with a literal, in the order of the text. */
function requiresIn(node) {
  if (node?.callee?.name === 'require' && typeof node.arguments[0]?.value === 'string') return [node];
  return typeof node === 'object' && node ? Object.values(node).flatMap(requiresIn) : [];
}

/**
 * Rolldown defines a getter for each export of a shared file. None of ours changes, and the core's hundred getters are
 * slow to define and to call.
 */
export const plainExports = {
  name: 'plain-exports',
  renderChunk(code, { isEntry }) {
    const isGetter = ({ start }) => code.startsWith('Object.defineProperty(exports, "', start);
    const getters = isEntry ? [] : this.parse(code).body.filter(isGetter);
    if (getters.length === 0) return null;
    const fields = getters.map(({ expression }) => {
      const [, name, descriptor] = expression.arguments;
      const [returned] = descriptor.properties.at(-1).value.body.body;
      return name.value === returned.argument.name ? name.value : `${name.value}: ${returned.argument.name}`;
    });
    // They are the last statements, so the source map still holds.
    return { code: `${code.slice(0, getters[0].start)}module.exports = { ${fields} };`, map: null };
  },
};

function replacing(name, id, code) {
  return { name, load: { filter: { id }, handler: () => code } };
}

/** Only the list comes along. The package is 15 more to install, and takes longer to load than all of confind. */
export const rcPlaces = replacing(
  'rc-places',
  /cosmiconfig.dist.defaults\.js$/,
  `export const getDefaultSearchPlaces = (name) => [${getDefaultSearchPlaces('${name}').map((place) => `\`${place}\``)}];`,
);

/** Sucrase without JSX, Flow, CommonJS, source maps and its check of options. */
export const leanSucrase = replacing(
  'lean-sucrase',
  /sucrase.*(Options|computeSourceMap|CJSImport\w+|(JSX|Flow|React\w+|JestHoist)Transformer|xhtml)\.js$/,
  'export default null; export function validateOptions() {} export function startsWithLowerCase() {}',
);

/** Minified, Sucrase loads sooner. Our own code stays readable, for stack traces. */
export const minifyVendor = {
  name: 'minify-vendor',
  generateBundle(_, bundle) {
    for (const file of Object.keys(bundle).filter((name) => /^vendor.*js$/.test(name))) {
      const options = { mangle: { toplevel: true }, codegen: { asciiOnly: true } };
      bundle[file].code = minifySync(file, bundle[file].code, options).code;
    }
  },
};

/** Each package whose code is in dist/ has its licence there too. */
export const licences = {
  name: 'licences',
  writeBundle() {
    const roots = [...this.getModuleIds()].map((id) => /.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(id));
    for (const [root, name] of new Map(roots.filter(Boolean))) {
      const file = fs.readdirSync(root).find((each) => /^licen[cs]e/i.test(each));
      const { version, license, author } = JSON.parse(fs.readFileSync(`${root}/package.json`, 'utf8'));
      const text = file
        ? fs.readFileSync(`${root}/${file}`, 'utf8')
        : `${license} licence, by ${author.name ?? author}\n`;
      fs.appendFileSync('dist/LICENCES.txt', `${name} ${version}\n\n${text}\n\n`);
    }
  },
};
