// The contestants run in programs of their own, for which confind is a dependency.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './fixture.mjs';

export const project = path.join(import.meta.dirname, '..');

const readJson = (dir, name) => JSON.parse(fs.readFileSync(path.join(dir, name), 'utf8'));

function emptyProgram() {
  const program = fs.mkdtempSync(path.join(root, 'program-'));
  fs.mkdirSync(path.join(program, 'node_modules'));
  for (const file of ['cold-start.mjs', 'contestants.cjs', 'fetch.mjs'])
    fs.copyFileSync(path.join(import.meta.dirname, file), path.join(program, file));
  return program;
}

/** A program with links to this project and to all of its packages. */
export function programWithPeers() {
  const program = emptyProgram();
  const link = (target, name) => fs.symlinkSync(target, path.join(program, 'node_modules', name), 'junction');
  link(project, 'confind');
  for (const entry of fs.readdirSync(path.join(project, 'node_modules'), { withFileTypes: true })) {
    if (!entry.isFile()) link(path.join(project, 'node_modules', entry.name), entry.name);
  }
  return program;
}

/** A program with copies of a built checkout and of its run-time dependencies, laid out as npm installs them. */
export function programWith(checkout) {
  const program = emptyProgram();
  const copy = (name, to) => {
    const from = path.join(checkout, name);
    if (fs.existsSync(from)) fs.cpSync(from, path.join(to, name), { recursive: true, dereference: true });
  };
  for (const name of ['package.json', ...readJson(checkout, 'package.json').files])
    copy(name, path.join(program, 'node_modules', 'confind'));
  for (const [name, { dev, devOptional }] of Object.entries(readJson(checkout, 'package-lock.json').packages)) {
    if (name !== '' && !dev && !devOptional) copy(name, program);
  }
  return program;
}
