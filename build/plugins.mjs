import fs from 'node:fs';

/** A program that is bundled as an ES module has no `require` to fetch Node's own modules with. */
export const builtins = {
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
export const ascii = {
  name: 'ascii',
  generateBundle(_, bundle) {
    const escaped = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const chunk of Object.values(bundle)) chunk.code &&= chunk.code.replace(/[\u0080-\uffff]/g, escaped);
  },
};

/** Rolldown gives each export of a shared file a getter. None of ours changes, and a hundred getters take 1 ms. */
export const plainExports = {
  name: 'plain-exports',
  renderChunk(code, { isEntry }) {
    const getter = /^Object\.defineProperty\(exports, ['"](\w+)['"], \{[^}]*return ([\w$]+);\s*\}\s*\}\);/gm;
    const fields = Array.from(code.matchAll(getter), ([, name, value]) => `${name}: ${value}`);
    return isEntry ? null : { code: `${code.replace(getter, '')}module.exports = { ${fields} };`, map: null };
  },
};

export function replacing(id, code) {
  return { name: 'replacing', load: { filter: { id }, handler: () => code } };
}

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
