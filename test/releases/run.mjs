// Runs the same programs on released builds and on this one. CONTRIBUTING.md says how to use it.

import fs from 'node:fs';
import path from 'node:path';
import util from 'node:util';
import vm from 'node:vm';
import fc from 'fast-check';
import { buildCommit, findCommit } from '../../build/commit.mjs';
import { CONSUMERS, refusalsOf } from './consumers.mjs';
import { CORRECTIONS, TYPE_CORRECTIONS } from './corrections.mjs';
import { differencesOf } from './differences.mjs';
import { isAtLeast, MIXES, programsOf } from './programs.mjs';
import { sourceOf } from './source.mjs';
import { play } from './stage.mjs';

const LAST_RELEASE = '71fdce0';
/** After so many kinds of difference in one mix, the rest are not looked for. */
const MOST_REPORTS = 6;

const project = path.join(import.meta.dirname, '../..');
const { values: flags, positionals } = util.parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    runs: { type: 'string' },
    mix: { type: 'string', multiple: true, default: Object.keys(MIXES) },
  },
});
let failures = 0;

if (!/^[1-9]\d*$/.test(flags.runs ?? '1') || !/^\d+$/.test(flags.seed) || !flags.mix.every((mix) => mix in MIXES)) {
  console.error(`--runs and --seed take a number, and --mix one of ${Object.keys(MIXES).join(', ')}`);
  process.exit(2);
}

function fail(report) {
  console.log(`\n${report}\n`);
  failures++;
  process.exitCode = 1;
}

function madeAfter(release, corrections) {
  return corrections.filter(({ version }) => !isAtLeast(release.version, version));
}

async function compareRuns(release, mix) {
  const corrections = madeAfter(release, CORRECTIONS);
  /** For each correction, the programs that it has excused. */
  const excused = new Map();
  const reported = new Set();
  const kindOf = ({ label, what }) => `${label}: ${what}`;

  async function unexplained(program) {
    const source = sourceOf(program, release.version);
    const run = vm.runInThisContext(source);
    const differences = differencesOf(await play(release.build, run), await play(project, run));
    // Two corrections may meet in one config, so each key is judged alone.
    const parts = differences.flatMap((each) =>
      each.keys.length > 1 ? each.keys.map((key) => ({ ...each, keys: [key] })) : each,
    );
    const difference = parts.find((each) => {
      const says = corrections.find(({ explains }) => explains({ ...each, program }))?.says;
      if (says) excused.set(says, (excused.get(says) ?? new Set()).add(source));
      return !says;
    });
    return difference && { ...difference, source };
  }

  // fast-check stops at a failure, so each run passes over the programs that earlier runs have had.
  const programs = programsOf(MIXES[mix], release.version);
  const runs = Number(flags.runs ?? MIXES[mix].runs);
  let done = 0;
  while (done < runs && reported.size < MOST_REPORTS) {
    let found;
    const property = fc.asyncProperty(programs, async (program) => {
      const difference = await unexplained(program);
      if (!difference || reported.has(kindOf(difference))) return true;
      // Shrinking must not wander off to another kind.
      if (found && kindOf(found) !== kindOf(difference)) return true;
      found = difference;
      return false;
    });
    const numRuns = runs - done;
    const result = await fc.check(property, { seed: Number(flags.seed), path: String(done), numRuns, unbiased: true });
    if (result.errorInstance && !found)
      throw new Error(sourceOf(result.counterexample[0], release.version), { cause: result.errorInstance });
    done += result.numRuns;
    if (!found) break;
    reported.add(kindOf(found));
    report(release, kindOf(found), found);
  }
  const early = done < runs ? ', and then it stopped' : '';
  console.log(`${mix}: ${done} programs, ${reported.size} kinds of difference that are not listed${early}`);
  for (const [says, sources] of excused) console.log(`${String(sources.size).padStart(6)} × ${says}`);
}

function report(release, kind, { source, old, now }) {
  const file = path.join(project, '.cache', `difference-${failures + 1}.mjs`);
  const lines = [
    "import { play } from '../test/releases/stage.mjs';",
    `const program = ${source};`,
    `for (const build of ${JSON.stringify([release.build, project])})`,
    '  console.dir([build, ...(await play(build, program))], { depth: null });',
  ];
  fs.writeFileSync(file, `${lines.join('\n')}\n`);
  const shown = ({ value, code, calls }) => `${code ?? JSON.stringify(value)}, calls: ${JSON.stringify(calls)}`;
  const sides = `${release.version}: ${shown(old)}\nnow:   ${shown(now)}`;
  fail(`DIFFERENT at ${kind}\n${source}\n${sides}\nRun it: node ${path.relative('.', file)}`);
}

function compareTypes(release) {
  const [before, now] = [release.build, project].map(refusalsOf);
  const isMeant = (line) => madeAfter(release, TYPE_CORRECTIONS).some(({ consumer }) => consumer.test(line));
  const broken = [...now]
    .filter(([consumer]) => !before.has(consumer) && !isMeant(consumer))
    .sort(([a], [b]) => a.length - b.length);
  for (const [consumer, error] of broken.slice(0, MOST_REPORTS)) fail(`NO LONGER COMPILES\n${consumer}\n${error}`);
  const compiled = CONSUMERS.filter((consumer) => !before.has(consumer));
  console.log(`types: ${compiled.length} consumers, ${broken.length} no longer compile`);
}

const changelog = fs.readFileSync(path.join(project, 'CHANGELOG.md'), 'utf8').replace(/\s+/g, ' ');
for (const { says } of [...CORRECTIONS, ...TYPE_CORRECTIONS])
  if (!changelog.includes(says)) fail(`CHANGELOG.md does not say: ${says}`);

for (const name of positionals.length > 0 ? positionals : [LAST_RELEASE]) {
  const commit = findCommit(name);
  if (!commit) {
    fail(
      `git has no commit ${name} to build. If the name is right, the clone lacks its history: git fetch --unshallow.`,
    );
    continue;
  }
  const build = buildCommit(commit);
  const { version } = JSON.parse(fs.readFileSync(path.join(build, 'package.json'), 'utf8'));
  console.log(`Against ${version} (${commit}), seed ${flags.seed}`);
  compareTypes({ build, version });
  for (const mix of flags.mix) await compareRuns({ build, version }, mix);
}
console.log(failures === 0 ? 'Passed.' : 'FAILED, for the reasons above.');
