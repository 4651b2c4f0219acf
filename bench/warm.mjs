// Run in a new process for each set of rounds: prints the times of a warm row for each entrant.
import assert from 'node:assert/strict';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROWS } from './rows.mjs';
import { batch, sample } from './timing.mjs';

const { name, dir, entrants, rounds, warmUp } = JSON.parse(process.argv[2]);
const row = ROWS.find((each) => each.name === name);
const edit = row.edit && (() => row.edit(dir));

const tasks = {};
for (const entrant of entrants) {
  const { jobs, fetchPackage } = await import(pathToFileURL(path.join(entrant.program, 'fetch.mjs')));
  const contestant = jobs[row.job][entrant.contestant];
  const api = await fetchPackage(contestant.package);
  const open = () => contestant.open(api, dir, row.format);
  const work = row.warm === 'new' ? () => open()() : open();
  for (let load = 0; load < 2; load++) {
    const expected = edit?.() ?? row.expected;
    assert.deepEqual(JSON.parse(JSON.stringify(await work())), expected, `${entrant.label} gives another result`);
  }
  tasks[entrant.label] = batch(work, edit);
}

await sample(tasks, warmUp);
console.log(JSON.stringify(await sample(tasks, rounds)));
