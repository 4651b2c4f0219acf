// Prints the tables of docs/performance.md. With --check, exits 1 if a target is missed.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { ConfigFinder } from 'confind';
import contestants from './contestants.cjs';
import { fixture, LOCAL, median, sections, WRITERS } from './fixture.mjs';
import { batch, cold, heapGrowth, ratio, sample, warm } from './measure.mjs';

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const header = (...cells) => console.log(`\n| ${cells.join(' | ')} |\n${'|---'.repeat(cells.length)}|`);
const figure = (number) => (number === undefined ? '' : String(Number(number.toPrecision(3))));
const targets = [];
const target = (work, measured, limit) => targets.push({ work, measured, limit });

function report(work, times) {
  row(work, ...Object.keys(contestants).map((name) => figure(times[name] && median(times[name]))));
  const { confind, ...peers } = times;
  const { floor, ...libraries } = peers;
  const [fastest] = Object.values(libraries).sort((a, b) => median(a) - median(b));
  return (peer) => ratio(confind, peer ? peers[peer] : fastest);
}

const expected = { ...sections(10), debug: true };
expected.section0 = { ...expected.section0, host: 'localhost', pool: { min: 1, max: 2 } };
const fresh = (open) => () => open()();
const again = (open) => open();

const directories = {
  yaml: fixture('yaml'),
  json: fixture('json'),
  cjs: fixture('cjs'),
  mjs: fixture('mjs'),
  ts: fixture('ts'),
  mts: fixture('mts'),
  edited: fixture('yaml'),
  crowded: fixture('yaml', { unrelated: 10_000 }),
};
const sizes = (format) => ({ small: fixture(format, { size: 400 }), large: fixture(format, { size: 4000 }) });
const sized = { yaml: sizes('yaml'), json: sizes('json') };
// Until then, confind would rightly distrust the files' time stamps.
await pause(2100);

console.log(`Node ${process.version}, ${os.type()}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
header('Milliseconds', ...Object.keys(contestants));
for (const format of ['yaml', 'json']) {
  const [dir, name] = [directories[format], format.toUpperCase()];
  const start = report(`Cold start, ${name}`, await cold('import', dir, format, expected));
  target(`Cold start, ${name}, over lilconfig`, start('lilconfig'), 1.25);
  target(`Cold start, ${name}, over cosmiconfig`, start('cosmiconfig'), 0.65);
  report(`Cold start by require, ${name}`, await cold('require', dir, format, expected));
  const over = report(`New finder and load, ${name}`, await warm(dir, format, () => expected, fresh));
  target(`New finder and load, ${name}, over cosmiconfig`, over('cosmiconfig'), 0.5);
  target(`New finder and load, ${name}, over lilconfig`, over('lilconfig'), { yaml: 1.2, json: 2.75 }[format]);
  const unchanged = report(`Reload, unchanged, ${name}`, await warm(dir, format, () => expected, again));
  target(`Reload, unchanged, ${name}, over the fastest library`, unchanged(), { yaml: 0.1, json: 0.5 }[format]);
}

for (const [format, peer, limit] of [
  ['cjs', 'cosmiconfig', 0.7],
  ['mjs', 'c12', 0.6],
  ['ts', 'c12', 0.6],
]) {
  const dir = directories[format];
  const start = report(`Cold start, .${format}`, await cold('import', dir, format, expected));
  target(`Cold start, .${format}, over ${peer}`, start(peer), limit);
  report(`Reload, unchanged, .${format}`, await warm(dir, format, () => expected, again));
}

report('Cold start, .mts with an import', await cold('import', directories.mts, 'mts', expected));

let debug = 0;
const edit = () =>
  fs.writeFileSync(path.join(directories.edited, 'shop_local.yaml'), WRITERS.yaml({ ...LOCAL, debug: ++debug }));
const edited = report(
  'Reload after an edit, YAML',
  await warm(directories.edited, 'yaml', () => ({ ...expected, debug }), again, edit),
);
target('Reload after an edit, YAML, over the fastest library', edited(), 0.6);

report('New finder and load among 10,000 files', await warm(directories.crowded, 'yaml', () => expected, fresh));
report('Reload, unchanged, among 10,000 files', await warm(directories.crowded, 'yaml', () => expected, again));

for (const [format, dirs] of Object.entries(sized)) {
  const task = (dir) => batch(() => new ConfigFinder({ name: 'shop', path: dir }).load());
  const { small, large } = await sample({ small: task(dirs.small), large: task(dirs.large) }, 21);
  target(`4,000 sections over 400, ${format.toUpperCase()}`, ratio(large, small), 20);
}
target('MB of heap kept after 10,000 edits of YAML', heapGrowth('yaml', 10_000), 5);
for (const format of ['cjs', 'mjs', 'ts'])
  target(`MB of heap kept after 1,000 edits of .${format} and its import`, heapGrowth(format, 1000), 5);
target('MB allocated by 10,000 repeated loads', heapGrowth('load', 10_000), 0.01);

const missed = targets.filter(({ measured, limit }) => !(measured <= limit));
header('Target', 'Measured', 'At most');
for (const each of targets)
  row(each.work, figure(each.measured) + (missed.includes(each) ? ' (missed)' : ''), each.limit);
if (process.argv.includes('--check') && missed.length > 0) process.exitCode = 1;
