// The ways of timing. Contestants take turns in every round, so a slow moment of the machine hits them all.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import contestants from './contestants.cjs';
import { median, root } from './fixture.mjs';

const project = path.join(import.meta.dirname, '..');

/** Cold starts run in a program of their own, for which confind is a dependency like the others. */
const program = path.join(root, 'program');
fs.mkdirSync(path.join(program, 'node_modules'), { recursive: true });
for (const file of ['cold-start.mjs', 'contestants.cjs'])
  fs.copyFileSync(path.join(import.meta.dirname, file), path.join(program, file));
for (const name of ['confind', 'lilconfig', 'cosmiconfig', 'c12', 'config', 'js-yaml']) {
  const target = name === 'confind' ? project : path.join(project, 'node_modules', name);
  fs.symlinkSync(target, path.join(program, 'node_modules', name), 'junction');
}

const ROUNDS = 41;

const readersOf = (format) =>
  Object.entries(contestants).filter(([, { formats }]) => formats?.includes(format) ?? true);

/** The times of each task in milliseconds, one for each round. */
export async function sample(tasks, rounds) {
  const samples = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, task] of Object.entries(tasks)) samples[name].push(await task());
  }
  return samples;
}

/** Taken round by round, since a shared machine's speed drifts more between rounds than within one. */
export function ratio(times, others) {
  return median(times.map((time, round) => time / others[round]));
}

/** A task that gives the mean time of `work` over 30 ms. `before` runs each time too, off the clock. */
export function batch(work, before) {
  return async () => {
    let [spent, runs] = [0, 0];
    for (const end = performance.now() + 30; performance.now() < end; runs++) {
      before?.();
      const start = performance.now();
      const result = work();
      if (result instanceof Promise) await result;
      spent += performance.now() - start;
    }
    return spent / runs;
  };
}

export function cold(way, dir, format, expected) {
  const theirs = fs.mkdtempSync(path.join(root, 'node-config-'));
  fs.cpSync(dir, theirs, { recursive: true });
  fs.renameSync(path.join(theirs, `shop.${format}`), path.join(theirs, `default.${format}`));
  fs.renameSync(path.join(theirs, `shop_local.${format}`), path.join(theirs, `local.${format}`));
  const options = { cwd: program, env: { ...process.env, NODE_CONFIG_DIR: theirs } };
  const task = (name) => () => {
    const { time, config } = JSON.parse(
      execFileSync(process.execPath, ['cold-start.mjs', name, way, dir, format], options),
    );
    assert.deepEqual(config, expected, `${name} gives another result`);
    return time;
  };
  return sample(Object.fromEntries(readersOf(format).map(([name]) => [name, task(name)])), ROUNDS);
}

/** `plan` gets a contestant's `open`, and gives the work to time. */
export async function warm(dir, format, expected, plan, before) {
  const tasks = {};
  for (const [name, contestant] of readersOf(format)) {
    if (contestant.coldOnly) continue;
    const api = await import(contestant.package);
    const work = plan(() => contestant.open(api, dir, format));
    for (let round = 0; round < 2; round++) {
      before?.();
      assert.deepEqual(JSON.parse(JSON.stringify(await work())), expected(), `${name} gives another result`);
    }
    tasks[name] = batch(work, before);
  }
  await sample(tasks, 10);
  return sample(tasks, ROUNDS);
}

export function heapGrowth(work, count) {
  return Number(
    execFileSync(process.execPath, ['--expose-gc', path.join(import.meta.dirname, 'heap.mjs'), work, count]),
  );
}
