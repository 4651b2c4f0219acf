// The goals that need no peer: how time grows with the input and the heap with use, and what an idle watcher costs.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { ConfigFinder } from 'confind';
import { fixture, repositoryFiles, settle, writeAll } from './fixture.mjs';
import { batch, ratio, sample } from './timing.mjs';

async function tenfold(format) {
  const task = (size) => {
    const dir = fixture(format, { size });
    return batch(() => new ConfigFinder({ name: 'shop', path: dir }).load());
  };
  const tasks = { small: task(400), large: task(4000) };
  await settle();
  const { small, large } = await sample(tasks, 21);
  return ratio(large, small);
}

function heap(work, count) {
  return Number(
    execFileSync(process.execPath, ['--expose-gc', path.join(import.meta.dirname, 'heap.mjs'), work, count]),
  );
}

async function idle() {
  const dir = writeAll(repositoryFiles(50));
  await settle();
  return Number(execFileSync(process.execPath, [path.join(import.meta.dirname, 'idle.mjs'), dir]));
}

export const GROWTH = [
  { name: '4,000 sections over 400, YAML', measure: () => tenfold('yaml'), limit: 20 },
  { name: '4,000 sections over 400, JSON', measure: () => tenfold('json'), limit: 20 },
  { name: 'MB of heap kept after 10,000 edits of YAML', measure: () => heap('yaml', 10_000), limit: 5 },
  ...['cjs', 'mjs', 'ts'].map((format) => ({
    name: `MB of heap kept after 1,000 edits of .${format} and its import`,
    measure: () => heap(format, 1000),
    limit: 5,
  })),
  { name: 'MB allocated by 10,000 repeated loads', measure: () => heap('load', 10_000), limit: 0.01 },
  { name: '% of a core for an idle watchFiles over 1,000 directories', measure: idle, limit: 2 },
];
