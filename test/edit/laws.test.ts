// Three laws of `set` and `unset`, under the options that bear on them.
import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import yaml from 'yaml';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { jail, SEEDED } from '../jail.js';

const ENV = { A: 'from a', B: 'from b' };
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const camel = (key) => key.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
const valueAt = (data, path) => path.reduce((holder, key) => holder?.[key], data);
const isContainer = (value) => typeof value === 'object' && value !== null;

function pathsIn(data, path = []) {
  const inner = isContainer(data) ? Object.entries(data) : [];
  return inner.flatMap(([key, value]) => [[...path, key], ...pathsIn(value, [...path, key])]);
}

/** Every text tells its layer, and no two items of a list are equal, so a test sees which item went. */
function layerOf(name, { texts = [], inList = [] } = {}) {
  const text = fc.constantFrom(`${name}1`, `${name}2`, `${name}3`, ...texts);
  const list = fc.uniqueArray(fc.oneof(text, text, fc.constantFrom('shared', ...inList)), { maxLength: 4 });
  const users = fc.uniqueArray(fc.record({ name: fc.constantFrom('shared', `${name}4`), pass_word: text }), {
    selector: (user) => user.name,
  });
  const db = fc.record({ max_idle: fc.nat(9), pass_word: text, read_hosts: list }, { requiredKeys: [] });
  return fc.record({ log_level: text, plugins: list, users, db }, { requiredKeys: ['plugins'] });
}

const MACROS = ['__ENV(A)__', 'x__ENV(B)__', '__literal(__HOME__)__'];
const REFERENCES = ['${top}', '${top}/${ENV.A}', '$${top}'];

const WORLD = fc
  .record({
    arrays: maybe(fc.constantFrom('append', 'union', { plugins: 'append', 'db.*': 'union' })),
    markers: maybe(fc.constant(true)),
    keyCase: maybe(fc.constant('camel')),
    interpolate: maybe(fc.constant(true)),
    schema: maybe(fc.constantFrom(z.looseObject({ plugins: z.array(z.string()) }), z3.object({}).passthrough())),
  })
  .chain((options) => {
    const inList = options.markers ? ['__inherit__'] : [];
    return fc.record({
      options: fc.constant(options),
      base: layerOf('base', { texts: ['__ENV(ABSENT,base5)__'] }),
      main: layerOf('main', { texts: MACROS, inList }),
      format: fc.constantFrom('yaml', 'json'),
      choice: fc.nat(),
    });
  });

/** Runs the law in one directory, and says how often it got as far as its checks. */
async function timesChecked(arbitraries, law) {
  const { at, write, finder } = jail();
  let checked = 0;
  const open = ({ options, base, main, format }) => {
    const stringify = format === 'yaml' ? yaml.stringify : JSON.stringify;
    for (const each of ['yaml', 'json']) fs.rmSync(at(`shop.${each}`), { force: true });
    if (base) write('base.yaml', yaml.stringify(base));
    write(`shop.${format}`, stringify({ ...(base && { extends: './base.yaml' }), top: 'top', ...main }));
    const shop = finder({ ...options, extends: !!base, env: ENV });
    return { shop, text: () => fs.readFileSync(at(`shop.${format}`), 'utf8') };
  };
  const property = fc.asyncProperty(...arbitraries, async (world, ...rest) => {
    if ((await law(open(world), world, ...rest)) !== 'passed over') checked++;
  });
  await fc.assert(property, SEEDED);
  return checked;
}

const chosen = (paths, { choice }) => paths[choice % paths.length];
const keysOf = (config) => pathsIn(config).filter(([key]) => key !== 'top');

/** Undefined for an edit that is refused because the item is another layer's. It must have changed nothing. */
async function unlessOthers(editing, { text }, before) {
  return editing.catch((error) => {
    expect(error).toMatchObject({ code: 'WRITE', message: expect.stringMatching(/is an item of|is not in this file/) });
    expect(text()).toBe(before);
  });
}

test('after set, get gives that value, and every other key is as it was', async () => {
  const given = fc.constantFrom('new', '__ENV(A)__', '${top}', '__inherit__', '__unset__', 'from a');
  const checked = await timesChecked([WORLD, given], async (opened, world, value) => {
    const { shop, text } = opened;
    const expected = shop.clone();
    // In a union, a new name is another item, and the one below comes back.
    const isUnion = JSON.stringify(world.options.arrays ?? '').includes('union');
    const isRenaming = (path) => isUnion && valueAt(expected, path) === 'shared';
    const leaves = keysOf(expected).filter((path) => !isContainer(valueAt(expected, path)) && !isRenaming(path));
    const path = chosen(leaves, world);
    if (!path) return 'passed over';
    const before = text();
    const edited = await unlessOthers(shop.set(path, value), opened, before);
    if (!edited) return 'passed over';
    valueAt(expected, path.slice(0, -1))[path.at(-1)] = value;
    expect(edited.hidden).toEqual([]);
    expect(shop.load()).toEqual(expected);
  });
  expect(checked).toBeGreaterThan(150);
});

test('after set of a mapping or a list that get gave and the caller changed, get gives it', async () => {
  const texts = [...MACROS, ...REFERENCES, '${.absent:-none}'];
  const world = fc.tuple(WORLD, layerOf('main', { texts })).map(([each, main]) => ({ ...each, main, base: undefined }));
  const checked = await timesChecked([world, fc.boolean()], async ({ shop, text }, world, adds) => {
    const config = shop.load();
    const path = chosen(
      keysOf(config).filter((each) => isContainer(valueAt(config, each))),
      world,
    );
    const old = valueAt(config, path);
    const value = Array.isArray(old) ? [...(adds ? ['new'] : []), ...old.toReversed()] : { ...old, added: 1 };
    await shop.set(path, value);
    expect(shop.get(path)).toEqual(value);
    expect(text()).not.toMatch(/from [ab]/);
  });
  expect(checked).toBe(SEEDED.numRuns);
});

test('unset removes what get gave there, or nothing, and every other key stays', async () => {
  const checked = await timesChecked([WORLD], async (opened, world) => {
    const { shop, text } = opened;
    const config = shop.load();
    const path = chosen(
      keysOf(config).filter((each) => each.join() !== 'plugins'),
      world,
    );
    if (!path) return 'passed over';
    const before = text();
    const [written] = shop.explain(path).filter(({ file }) => file.includes('shop.'));
    const edited = await unlessOthers(shop.unset(path), opened, before);
    if (!edited?.changed.length) {
      expect([written, shop.load()]).toEqual([undefined, config]);
      return 'passed over';
    }

    // The file is as it was, less one value: the one that `explain` showed at that key.
    const [old, now] = [before, text()].map((each) => yaml.parse(each));
    const convert = world.options.keyCase ? camel : (key) => key;
    const converted = (value) => JSON.stringify(value)?.replace(/"\w+":/g, convert);
    const leavesFile = (each) => {
      const copy = structuredClone(old);
      const holder = valueAt(copy, each.slice(0, -1));
      if (Array.isArray(holder)) holder.splice(each.at(-1), 1);
      else delete holder[each.at(-1)];
      return JSON.stringify(copy) === JSON.stringify(now);
    };
    const removed = pathsIn(old).find(leavesFile);
    const names = (each) => each.filter((key) => !/^\d+$/.test(key)).map(convert);
    expect(names(removed)).toEqual(names(path));
    expect(converted(valueAt(old, removed))).toBe(converted(written.value));
  });
  expect(checked).toBeGreaterThan(120);
});

test('with one file, set of what get gives changes no byte of a mapping or a list', async () => {
  const world = fc.record({
    options: fc.record({ keyCase: maybe(fc.constant('camel')), interpolate: maybe(fc.constant(true)) }),
    main: layerOf('main', { texts: [...MACROS, ...REFERENCES] }),
    format: fc.constantFrom('yaml', 'json'),
  });
  await timesChecked([world], async ({ shop, text }) => {
    const [before, config] = [text(), shop.load()];
    for (const path of keysOf(config).filter((each) => isContainer(valueAt(config, each))))
      expect([(await shop.set(path, shop.get(path))).changed, text()]).toEqual([[], before]);
  });
});
