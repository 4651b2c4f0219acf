// Each test gets a real directory of its own, and an environment of its own.
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { inspect } from 'node:util';
import { ConfigError, ConfigFinder } from 'confind';
import { expect, onTestFinished, vi } from 'vitest';

export const project = path.join(import.meta.dirname, '..');
export const SEEDED = { seed: 20261220, numRuns: 300 };
export const onPosix = process.platform !== 'win32';

/**
 * Empties the file and fills it, as `writeFileSync` does, but closes it in between. Otherwise ext4 sends it to the disk
 * at once, and the next write waits for that.
 */
function overwrite(file, content) {
  if (fs.existsSync(file)) fs.truncateSync(file);
  fs.appendFileSync(file, content);
}

/** Node 22.12 warns whenever `require` loads an ES package. */
export const withoutNodesWarning = (text) =>
  text.replace(/^.*ExperimentalWarning: CommonJS module .* using require\(\)\.\n.*\n.*--trace-warnings.*\n/m, '');

/** `files` maps relative names to text, bytes or `{ link }`. A concurrent test must give its `context`. */
export function jail(files = {}, context = { onTestFinished }) {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'confind-test-')));
  context.onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true }));
  const at = (name) => path.join(dir, name);
  const write = (name, content) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    if (typeof content.link === 'string') fs.symlinkSync(content.link, at(name));
    else overwrite(at(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  const finder = (options) => within(dir, () => new ConfigFinder({ name: 'shop', env: {}, ...options }));
  const node = (args, options) => {
    const result = spawnSync(process.execPath, args, { cwd: dir, encoding: 'utf8', ...options });
    return { ...result, stderr: result.stderr && withoutNodesWarning(result.stderr) };
  };
  /** Starts a process that lives until the test ends. `output` grows as it prints. */
  const start = (args, options) => {
    const child = spawn(process.execPath, args, { cwd: dir, ...options });
    context.onTestFinished(() => child.kill());
    const output = { stdout: '', stderr: '' };
    for (const stream of Object.keys(output))
      child[stream].on('data', (chunk) => {
        output[stream] = withoutNodesWarning(output[stream] + chunk);
      });
    return { child, output };
  };
  const preamble = `const confind = require(${JSON.stringify(project + path.sep)});`;
  /** Runs CommonJS code in a new process, with the package as `confind`, and gives what it printed. */
  const run = (code, options) => {
    const { stdout, stderr } = node(['-e', preamble + code], options);
    expect(stderr).toBe('');
    return stdout.trim();
  };
  return { dir, at, write, finder, node, start, preamble, run };
}

export function within(dir, action) {
  const before = process.cwd();
  process.chdir(dir);
  try {
    return action();
  } finally {
    process.chdir(before);
  }
}

export const load = (files, options) => jail(files).finder(options).load();

/** One file's text, read as the format of `extension`. */
export const read = (extension, text, options) => load({ [`shop.${extension}`]: text }, { macros: false, ...options });

/** The ConfigError that `action` throws. Tests write the word SECRET in values, and no error may show it. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(ConfigError);
    expect(inspect(error, { depth: 9 })).not.toContain('SECRET');
    return error;
  }
  throw new Error('expected a ConfigError, but nothing was thrown');
}

/** Node's flags for a process that may read the package and these directories, and nothing else. */
export function mayOnlyRead(...directories) {
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
  return [flag, ...[project, ...directories].map((directory) => `--allow-fs-read=${directory}`)];
}

export const saying = (text) => expect.stringContaining(text);

export const until = (check) => vi.waitFor(check, { timeout: 10_000, interval: 10 });
