// Compares the working tree's build with that of a commit.
import { buildCommit } from '../build/commit.mjs';
import { check, Series } from './measure.mjs';
import { programWith, project } from './programs.mjs';
import { figure, printHeader, printRow } from './table.mjs';
import { median, ratio } from './timing.mjs';

const LIMIT = 1.15;
/** Over this a row gets more rounds. It is under the limit, since noise can hide a slowdown as well as feign one. */
const DOUBTFUL = 1.08;
/** Sets of rounds: those a row gets however late it is, those it usually gets, and those a doubtful row may get. */
const SETS = { least: 1, usual: 2, most: 8 };
/** Seconds into the run after which no more sets begin, so that a busy machine too ends within five minutes. */
const DEADLINES = { usual: 230, most: 275 };

const slowdown = ({ times }) => ratio(times.current, times.older);

/** Why the entrant cannot run the row, if it cannot. */
async function obstacle(row, entrant) {
  try {
    await check(row, entrant);
  } catch (error) {
    return error.message.match(/^\w*Error\b.*/m)?.[0] ?? error.message.split('\n')[0];
  }
}

/** The rows take turns, so that a busy spell of the machine hits only a part of each row's rounds. */
async function addSets(all, wantsMore) {
  while (all.some(wantsMore)) {
    for (const series of all) if (wantsMore(series)) await series.addSet();
  }
}

function print(commit, rows, compared, skipped) {
  printHeader('Milliseconds', commit, 'Current', 'Ratio', 'Rounds');
  for (const row of rows) {
    const series = compared.find((each) => each.row === row);
    if (series) {
      const { older, current } = series.times;
      const verdict = slowdown(series).toFixed(3) + (slowdown(series) <= LIMIT ? '' : ' (slower)');
      printRow(row.name, figure(median(older)), figure(median(current)), verdict, current.length);
    } else {
      printRow(row.name, '', '', 'skipped', 0);
    }
  }
  console.log();
  for (const { row, reason } of skipped) console.log(`${commit} cannot run "${row.name}": ${reason}`);
}

/** Gives whether the guard passes. Throws if the current build fails in a row. */
export async function compareWithCommit(commit, rows) {
  const older = { label: 'older', contestant: 'confind', program: programWith(buildCommit(commit)) };
  const current = { label: 'current', contestant: 'confind', program: programWith(project) };

  const [compared, skipped] = [[], []];
  for (const row of rows) {
    await check(row, current);
    const reason = await obstacle(row, older);
    if (reason === undefined) compared.push(new Series(row, [older, current]));
    else skipped.push({ row, reason });
  }

  const hasRoom = (series, stage) => series.sets < SETS[stage] && process.uptime() < DEADLINES[stage];
  await addSets(compared, (series) => series.sets < SETS.least || hasRoom(series, 'usual'));
  await addSets(compared, (series) => slowdown(series) > DOUBTFUL && hasRoom(series, 'most'));

  print(commit, rows, compared, skipped);
  const slower = compared.filter((series) => !(slowdown(series) <= LIMIT));
  const passes = compared.length > 0 && slower.length === 0;
  console.log(`${passes ? 'Passed' : 'Failed'}: ${slower.length} of ${compared.length} compared rows over ${LIMIT}.`);
  return passes;
}
