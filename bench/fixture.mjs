import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { dump } from 'js-yaml';

export const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'confind-bench-')));
process.on('exit', () => fs.rmSync(root, { recursive: true, force: true }));

const json = (data) => JSON.stringify(data, null, 2);
export const WRITERS = {
  yaml: dump,
  json,
  cjs: (data) => `module.exports = ${json(data)};\n`,
  mjs: (data) => `export default ${json(data)};\n`,
  // With an import, a module needs a parser.
  mts: (data) =>
    `import assert from 'node:assert';\nconst config: object = ${json(data)};\nassert(config);\nexport default config;\n`,
  ts: (data) => `const config: Record<string, unknown> = ${json(data)};\nexport default config;\n`,
};
export const LOCAL = { section0: { host: 'localhost', pool: { max: 2 } }, debug: true };

/** Ten values to a section. */
export function sections(count) {
  const section = (n) => ({
    host: `host-${n}.example.org`,
    port: 5000 + n,
    user: `user${n}`,
    enabled: n % 2 === 0,
    timeout: 2.5,
    path: `/var/lib/shop/${n}`,
    pool: { min: 1, max: 10 },
    tags: ['primary', 'eu'],
  });
  return Object.fromEntries(Array.from({ length: count }, (_, n) => [`section${n}`, section(n)]));
}

/** A directory with a main file, a small local file, and files that have nothing to do with them. */
export function fixture(format, { size = 10, unrelated = 20 } = {}) {
  const dir = fs.mkdtempSync(path.join(root, `${format}-`));
  fs.writeFileSync(path.join(dir, `shop.${format}`), WRITERS[format](sections(size)));
  fs.writeFileSync(path.join(dir, `shop_local.${format}`), WRITERS[format](LOCAL));
  for (let n = 0; n < unrelated; n++) fs.writeFileSync(path.join(dir, `note-${n}.txt`), '');
  return dir;
}

/** A project with a package.json, and its configuration in an rc file. */
export function rcFixture(format) {
  const dir = fs.mkdtempSync(path.join(root, 'rc-'));
  fs.writeFileSync(path.join(dir, 'package.json'), json({ name: 'shop', version: '1.0.0' }));
  fs.writeFileSync(path.join(dir, `.shoprc.${format}`), WRITERS[format](sections(10)));
  return dir;
}

/** The files of a `fixture`, with one for the profile and a .env file that sets one key. */
export function serverFixture(format) {
  const dir = fixture(format);
  fs.writeFileSync(path.join(dir, `shop_production.${format}`), WRITERS[format]({ section1: { host: 'live' } }));
  fs.writeFileSync(path.join(dir, '.env'), 'SHOP_SECTION1__PORT=80\n');
  return dir;
}

/**
 * The files of a repository: `packages` of 20 directories with 5 sources each, under one rc file. Every fifth package
 * has a script config of its own. `files.json` lists the sources, so that no contestant has to walk the tree.
 */
export function repositoryFiles(packages) {
  const files = {
    '.git/HEAD': '',
    'package.json': json({ private: true }),
    '.shoprc.json': json({ owner: 'root', ...sections(1) }),
  };
  const sources = [];
  for (let n = 0; n < packages; n++) {
    const base = `packages/p${n}`;
    files[`${base}/package.json`] = json({ name: `p${n}`, version: '1.0.0' });
    if (n % 5 === 0) files[`${base}/shop.config.cjs`] = WRITERS.cjs({ owner: 'package', ...sections(1) });
    const modules = ['a', 'b', 'c', 'd'].flatMap((name) => [
      `src/${name}`,
      `src/${name}/parts`,
      `src/${name}/types`,
      `test/${name}`,
    ]);
    for (const directory of ['', 'src', 'test', 'scripts', ...modules]) {
      for (let file = 0; file < 5; file++) sources.push(path.join(base, directory, `file${file}.ts`));
    }
  }
  return { ...files, ...Object.fromEntries(sources.map((file) => [file, ''])), 'files.json': JSON.stringify(sources) };
}

export function writeAll(files) {
  const dir = fs.mkdtempSync(path.join(root, 'files-'));
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(dir, file)), { recursive: true });
    fs.writeFileSync(path.join(dir, file), text);
  }
  return dir;
}

/** What the two files of a `fixture` come to. */
export function merged() {
  const main = sections(10);
  return { ...main, section0: { ...main.section0, host: 'localhost', pool: { min: 1, max: 2 } }, debug: true };
}

/** Until its files are two seconds old, confind rightly distrusts their time stamps. */
export const settle = () => pause(2100);
