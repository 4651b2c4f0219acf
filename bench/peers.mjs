// Prints the times beside the peers, and the goals.
import jobs from './contestants.cjs';
import { Series } from './measure.mjs';
import { programWithPeers } from './programs.mjs';
import { figure, printHeader, printRow } from './table.mjs';
import { median, ratio } from './timing.mjs';

const SETS = 2;

function entrantsOf(row, program) {
  return Object.entries(jobs[row.job])
    .filter(([, { formats, coldOnly }]) => (formats?.includes(row.format) ?? true) && (row.cold || !coldOnly))
    .map(([name]) => ({ label: name, contestant: name, program }));
}

function goalsOf(row, { confind, floor, ...libraries }) {
  const [fastest] = Object.values(libraries).sort((a, b) => median(a) - median(b));
  return Object.entries(row.goals).map(([peer, limit]) => ({
    name: `${row.name}, over ${peer === 'fastest' ? 'the fastest library' : peer}`,
    measured: ratio(confind, { ...libraries, floor, fastest }[peer]),
    limit,
  }));
}

export async function compareWithPeers(rows, growth) {
  const program = programWithPeers();
  const columns = [...new Set(rows.flatMap((row) => Object.keys(jobs[row.job])))];
  const goals = [];

  if (rows.length > 0) printHeader('Milliseconds', ...columns);
  for (const row of rows) {
    const series = new Series(row, entrantsOf(row, program));
    while (series.sets < SETS) await series.addSet();
    printRow(row.name, ...columns.map((name) => figure(series.times[name] && median(series.times[name]))));
    goals.push(...goalsOf(row, series.times));
  }
  for (const { name, measure, limit } of growth) goals.push({ name, measured: await measure(), limit });

  if (goals.length > 0) printHeader('Goal', 'Measured', 'At most');
  for (const { name, measured, limit } of goals)
    printRow(name, figure(measured) + (measured <= limit ? '' : ' (missed)'), limit);
}
