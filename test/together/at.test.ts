// `at(directory)` gives what a new finder with that `path` gives.
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jail, SEEDED } from '../jail.js';
import { afterEachEdit, outcomeOf, PARTS } from './world.js';

const report = (finder) => outcomeOf(() => [finder.load(), finder.found(), finder.check()]);

test.each(PARTS)('under any options (%i)', (part) =>
  afterEachEdit(part, ({ shop, fresh }) => {
    outcomeOf(() => shop.reload());
    for (const path of ['app/src/deep/er', 'lib/src', 'app/src', 'app', '.'])
      expect(report(shop.at(path))).toEqual(report(fresh({ path })));
  }),
);

const HOMES = ['.', 'a', 'a/x', 'b'];
const DIRECTORIES = [...HOMES, 'a/x/1/2/3/4/5/6/7', 'a/y', 'b/x', 'c', 'c/x'];

/** `BASE` is an ES module that all share, and `NAME` is the config's directory. */
const SCRIPTS = [
  'export default { rules: ["NAME"] }',
  'export { default } from "BASE"',
  'import base from "BASE"; base.rules.push("NAME"); export default base',
  'import base from "BASE"; base.rules.push("NAME"); export default async () => base',
  'import base from "BASE"; await 0; base.rules.push("NAME"); export default { ...base, extends: "PRESET" }',
  'export default async () => { const { default: base } = await import("BASE"); base.rules.push("NAME"); return base }',
  'export default { extends: "PRESET", rulse: 1 }',
  'export default async () => { throw new Error("NAME") }',
];
const PRESETS = [
  'export default { preset: 1 }',
  'export default async () => ({ preset: 2 })',
  'import base from "./base.mjs"; base.rules.push("preset"); export default base',
  'export default async () => { const { default: base } = await import("./base.mjs"); base.rules.push("late"); return base }',
];
const maybe = (...values) => fc.constantFrom(undefined, ...values);
const later = (value) => nextTurn().then(() => value);

const WORLD = fc.record({
  scripts: fc.tuple(...HOMES.map(() => maybe(...SCRIPTS))),
  preset: fc.constantFrom(...PRESETS),
  nearMiss: maybe(...DIRECTORIES),
  options: fc.record({
    places: maybe(['parents'], ['parents']),
    rc: fc.constantFrom(true, { only: true }),
    strict: maybe(undefined, true),
    filter: maybe((data, file) => later({ ...data, file })),
    finalize: maybe(later),
    sources: maybe([{ name: 'store', load: () => later({ stored: 1 }) }]),
  }),
  /** Each directory, and whether the loads before it have to end first. */
  order: fc.array(fc.tuple(fc.constantFrom(...DIRECTORIES), fc.constantFrom(false, false, true)), { minLength: 5 }),
});

function filesOf({ scripts, preset, nearMiss }) {
  const files = { '.git': '', 'base.mjs': 'export default { rules: [] }', 'preset.mjs': preset };
  for (const directory of DIRECTORIES) files[`${directory}/file`] = '';
  if (nearMiss) files[`${nearMiss}/Shop.yml`] = '';
  for (const [index, home] of HOMES.entries()) {
    const up = home === '.' ? '.' : home.replace(/\w+/g, '..');
    const text = scripts[index]?.replace('BASE', `${up}/base.mjs`).replace('PRESET', `${up}/preset.mjs`);
    if (text) files[`${home}/shop.config.mjs`] = text.replace('NAME', home);
  }
  return files;
}

const reportLater = (finder) =>
  finder.loadAsync().then(
    () => report(finder),
    ({ code, message }) => ({ code, message }),
  );

test.each([1, 2, 3])(
  'for loads that overlap, in any order, whose configs change a shared module (%i)',
  async (part) => {
    const seen = { loads: 0, errors: 0 };
    const property = fc.asyncProperty(WORLD, async (world) => {
      const { finder } = jail(filesOf(world));
      const options = { ...world.options, extends: true, defaults: { rules: [], home: '__HOME__' } };
      const shop = finder(options);
      const reports = [];
      for (const [path, waits] of world.order) {
        if (waits) await Promise.all(reports);
        reports.push(reportLater(shop.at(path)));
      }
      for (const [index, [path]] of world.order.entries()) {
        const expected = await reportLater(finder({ ...options, path }));
        expect(await reports[index]).toEqual(expected);
        seen[expected.config ? 'loads' : 'errors']++;
      }
    });
    await fc.assert(property, { seed: SEEDED.seed + part, numRuns: 30 });
    expect(Math.min(seen.loads, seen.errors)).toBeGreaterThan(10);
  },
);
