// Builds a commit apart from the working tree.
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../bench/fixture.mjs';
import { project } from '../bench/programs.mjs';

/** The short hash, or nothing if git knows no such commit. */
export function findCommit(name) {
  const args = ['rev-parse', '--verify', '--quiet', '--short', '--end-of-options', `${name}^{commit}`];
  return spawnSync('git', args, { cwd: project, encoding: 'utf8' }).stdout?.trim();
}

/** Gives the directory of the built commit. */
export function buildCommit(commit) {
  const checkout = fs.mkdtempSync(path.join(root, 'commit-'));
  execFileSync('git', ['archive', '--output', `${checkout}.tar`, commit], { cwd: project });
  execFileSync('tar', ['-xf', `${checkout}.tar`], { cwd: checkout });

  const run = (command) => execSync(command, { cwd: checkout, stdio: ['ignore', 2, 2] });
  const [ours, theirs] = [project, checkout].map((dir) => fs.readFileSync(path.join(dir, 'package-lock.json')));
  if (ours.equals(theirs)) {
    fs.symlinkSync(path.join(project, 'node_modules'), path.join(checkout, 'node_modules'), 'junction');
  } else {
    run('npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund');
  }
  run('npm run --silent build');
  return checkout;
}
