// Measures a row, which has its `dir`. An entrant is a `contestant` in a `program`, under a `label`.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import jobs from './contestants.cjs';
import { sample } from './timing.mjs';

/** The rounds that count, and those before them in a warm row. After ten, the optimizer is still at work. */
const SET = { rounds: 20, warmUp: 30 };

const node = (args, options) => JSON.parse(execFileSync(process.execPath, args, { stdio: 'pipe', ...options }));

function cold({ job, cold: way, dir, format, expected, edit, stored }, entrants, { rounds }) {
  const task = ({ label, contestant, program }) => {
    const env = { ...process.env, ...jobs[job][contestant].environment?.(dir, format) };
    return () => {
      const wanted = edit?.(dir) ?? expected;
      const { time, config } = node(['cold-start.mjs', job, contestant, way, dir, format], { cwd: program, env });
      assert.deepEqual(stored ? stored(dir) : config, wanted, `${label} gives another result`);
      return time;
    };
  };
  return sample(Object.fromEntries(entrants.map((entrant) => [entrant.label, task(entrant)])), rounds);
}

function warm({ name, dir }, entrants, set) {
  return node([path.join(import.meta.dirname, 'warm.mjs'), JSON.stringify({ name, dir, entrants, ...set })]);
}

const measure = (row, entrants, set) => (row.cold ? cold : warm)(row, entrants, set);

/** Throws unless the entrant runs the row and gives the expected result. */
export async function check(row, entrant) {
  await measure(row, [entrant], { rounds: 1, warmUp: 0 });
}

/** The times of one row: `times[label]` has the milliseconds of each round. */
export class Series {
  times = {};
  sets = 0;

  constructor(row, entrants) {
    this.row = row;
    this.entrants = entrants;
  }

  /** Who is loaded and run first changes with each set. */
  async addSet() {
    const entrants = this.sets++ % 2 === 0 ? this.entrants : this.entrants.toReversed();
    const added = await measure(this.row, entrants, SET);
    for (const label in added) this.times[label] = [...(this.times[label] ?? []), ...added[label]];
  }
}
