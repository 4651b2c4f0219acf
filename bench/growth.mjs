// The goals that need no peer: how time grows with the input and the heap with use, and what an idle watcher costs.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { ConfigFinder } from 'confind';
import { buildCommit } from '../build/commit.mjs';
import { fixture, repositoryFiles, settle, writeAll } from './fixture.mjs';
import { costOf, JOBS } from './large.mjs';
import { Series } from './measure.mjs';
import { programWith, project } from './programs.mjs';
import { ROWS } from './rows.mjs';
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

/** Gives what `costOf` needs for a job of large.mjs, with its files on the disk. */
async function prepared(job, size) {
  const dir = writeAll(JOBS[job].files(size));
  await settle();
  return { job, size, dir };
}

async function over(one, other, figure = 'time') {
  const samples = await sample({ one: () => costOf(one)[figure], other: () => costOf(other)[figure] }, 21);
  return ratio(samples.one, samples.other);
}

async function overParser(job, parser, megabytes) {
  const ours = await prepared(job, megabytes);
  return over(ours, { ...ours, job: parser });
}

const RELEASE = { name: '0.4.0', build: () => buildCommit('71fdce0') };

async function memoryOverRelease() {
  const ours = await prepared('json', 10);
  return over(ours, { ...ours, build: RELEASE.build() }, 'megabytes');
}

async function newFinderOverRelease() {
  const row = ROWS.find(({ name }) => name === 'New finder and load, JSON');
  const entrants = Object.entries({ older: RELEASE.build(), current: project }).map(([label, build]) => ({
    label,
    contestant: 'confind',
    program: programWith(build),
  }));
  const series = new Series({ ...row, dir: row.fixture(row.format) }, entrants);
  await settle();
  while (series.sets < 4) await series.addSet();
  return ratio(series.times.current, series.times.older);
}

const fourfold = (what, job, size) => ({
  name: `Four times ${size.toLocaleString('en')} ${what}`,
  measure: async () => over(await prepared(job, size * 4), await prepared(job, size)),
  limit: 6,
});

/** The job must end in its result or in `LIMIT`. An abort or another error fails the run. */
const answerTo = (what, job, size, limit) => ({
  name: `Seconds to answer ${what}`,
  measure: async () => costOf({ ...(await prepared(job, size)), flags: ['--max-old-space-size=512'] }).time / 1000,
  limit,
});

export const GROWTH = [
  { name: '10 MB of JSON, over JSON.parse', measure: () => overParser('json', 'JSON.parse', 10), limit: 2.25 },
  { name: `10 MB of JSON, memory over ${RELEASE.name}`, measure: memoryOverRelease, limit: 0.8 },
  { name: '1 MB of YAML, over js-yaml', measure: () => overParser('yaml', 'js-yaml', 1), limit: 1.3 },
  { name: `A new finder and its load, over ${RELEASE.name}`, measure: newFinderOverRelease, limit: 0.9 },
  fourfold('directories, each with at(dir).reload()', 'directories', 1000),
  fourfold('files that a union joins', 'unions', 500),
  fourfold('unknown keys and schema keys in check()', 'unknownKeys', 500),
  fourfold('flags and keys', 'flags', 500),
  fourfold('flags and keys', 'flags', 2000),
  fourfold('flags that make new keys', 'newFlags', 2000),
  answerTo('a variable that nests 20,000 deep', 'deepVariable', 20_000, 0.1),
  answerTo('a set on 15 MB of YAML', 'setYaml', 15, 1),
  answerTo('a set on 15 MB of TOML', 'setToml', 15, 1),
  answerTo('a set of 3 MB of text in YAML', 'setText', 3, 1),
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
