// Builds a commit apart from the working tree, with the packages of its own lock file. The build is kept for later runs.
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const project = path.join(import.meta.dirname, '..');

/** The short hash, or nothing if git knows no such commit. */
export function findCommit(name) {
  const args = ['rev-parse', '--verify', '--quiet', '--short', '--end-of-options', `${name}^{commit}`];
  return spawnSync('git', args, { cwd: project, encoding: 'utf8' }).stdout?.trim();
}

/** Gives the directory of the built commit. */
export function buildCommit(commit) {
  const built = path.join(project, '.cache', 'commits', commit);
  if (fs.existsSync(built)) return built;

  // It gets its name last, so that a build which was cut short is never used.
  const checkout = `${built}.unfinished`;
  fs.rmSync(checkout, { recursive: true, force: true });
  fs.mkdirSync(checkout, { recursive: true });
  const archive = execFileSync('git', ['archive', commit], { cwd: project, maxBuffer: Number.POSITIVE_INFINITY });
  execFileSync('tar', ['-xf', '-'], { cwd: checkout, input: archive });
  const run = (command) => execSync(command, { cwd: checkout, stdio: ['ignore', 2, 2] });
  run('npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund');
  run('npm run --silent build');
  fs.renameSync(checkout, built);
  return built;
}
