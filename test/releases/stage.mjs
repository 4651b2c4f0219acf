// Runs a program on one build, in a directory of its own, and notes what it sees.

import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import util from 'node:util';

const require = createRequire(import.meta.url);
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'confind-releases-')));
process.on('exit', () => fs.rmSync(root, { recursive: true }));
let plays = 0;

/** Node keeps an installed preset by its path, so no path is used twice. Digits could be masked, as a short secret's. */
function newDirectory() {
  const dir = path.join(root, `@${(plays++).toString(2).replaceAll('0', 'Q').replaceAll('1', 'W')}`);
  fs.mkdirSync(dir);
  return dir;
}

/** As JSON would have it, and the same in every directory. */
function portable(value) {
  const text = JSON.stringify(value, keepingOddValues) ?? 'null';
  return JSON.parse(text.replaceAll(root, '').replace(/@[QW]+/g, 'dir'));
}

/**
 * Gives a sight for each `see`: its `label`, the `value` or the error's `code`, whether it is the very object of the
 * sight before (`isKept`), and the `calls` of counted functions. The `problems` of an error only help corrections.
 */
export async function play(build, program) {
  const { ConfigFinder, ConfigError } = require(build);
  const dir = newDirectory();
  const sights = [];
  let calls = {};
  let config;

  async function see(label, action) {
    calls = {};
    try {
      const value = await action();
      const isKept = label === 'reload' && value === config;
      if (['load', 'reload', 'edited'].includes(label)) config = value;
      sights.push({ label, value: portable(value), isKept, calls });
    } catch (error) {
      const code = error instanceof ConfigError ? error.code : `${error.name}, which is no ConfigError`;
      sights.push({ label, code, calls, problems: portable(error.problems ?? []) });
    }
  }
  function counted(name, action) {
    return (...args) => {
      calls[name] = (calls[name] ?? 0) + 1;
      return action(...args);
    };
  }

  const cwd = process.cwd();
  process.chdir(dir);
  try {
    // These end each climb, so that nothing above the directory is read.
    fs.mkdirSync('.git');
    fs.mkdirSync('packages/b', { recursive: true });
    await program({ ConfigFinder, require, dir, write, remove, texts, counted, see });
    return sights;
  } finally {
    process.chdir(cwd);
    fs.rmSync(dir, { recursive: true });
  }
}

function keepingOddValues(_, value) {
  const isOdd = typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
  return isOdd ? util.inspect(value) : value;
}

/** The file is dated back, so that no edit waits for a save that seems to be in progress. */
function write(name, text) {
  fs.mkdirSync(path.dirname(name), { recursive: true });
  fs.writeFileSync(name, text);
  const earlier = new Date(Date.now() - 1000);
  fs.utimesSync(name, earlier, earlier);
}

function remove(name) {
  fs.rmSync(name, { force: true });
}

function texts() {
  const names = fs.readdirSync('.', { recursive: true }).filter((name) => fs.statSync(name).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, fs.readFileSync(name, 'utf8')]));
}
