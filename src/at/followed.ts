// All that the finders of `at` have looked at, as a watcher follows it, and which of its changes concern a config.

import path from 'node:path';
import { ConfigError, outcomeOf } from '../base/errors.js';
import { createContext } from '../context/context.js';
import { type Entry, look } from '../inputs/disk.js';
import { createInputs, differs, type Inputs, idOfRealPath, refresh, type SharedLooks } from '../inputs/record.js';
import { findFiles } from '../load.js';
import type { AtCache, State } from '../reload/state.js';

type NameTest = (name: string) => boolean;

export interface Followed {
  readonly inputs: Inputs;
  /** Takes in what this cache has looked at. Says whether there was any new path. */
  add(cache: AtCache): boolean;
  /** `files` are the config files that have changed, come or gone. With `hasMoved`, there may be new directories to follow. */
  lookAgain(): { files: string[]; hasMoved: boolean; hasOtherVariables: boolean };
}

/** A directory that a search has passed may come to hold anything, so each of its names is followed. */
const ANY_NAME: NameTest[] = [() => true];

export function followLooks({ settings, inputs: { env, pipes } }: State): Followed {
  const inputs = createInputs(env, pipes);
  /** Each path as it was when `lookAgain` last ended. */
  const known = new Map<string, Entry>();
  /** What was looked at to make a config, and not only to find one. For a directory, the names that matter in it. */
  const ofConfigs = new Map<string, NameTest[]>();

  /** What is followed already stays as it was seen first, so that a change since then is told. */
  function follow({ paths, lookups }: Inputs): boolean {
    const { size } = known;
    for (const [file, { entry }] of paths) {
      const seen = known.get(file);
      if (seen && (seen.opened || !entry.opened)) continue;
      // A copy, because a cache goes on filling its entries.
      const copy = { ...entry, stats: entry.stats ?? (entry.kind === 'directory' ? look(file).stats : undefined) };
      known.set(file, copy);
      inputs.paths.set(file, { entry: copy, tests: ANY_NAME, generation: inputs.generation });
    }
    for (const [id, lookup] of lookups) if (!inputs.lookups.has(id)) inputs.lookups.set(id, { ...lookup });
    return known.size > size;
  }

  function add({ looks }: AtCache): boolean {
    const tests = new Map<string, NameTest[]>();
    for (const { paths } of looks.ofConfigs) {
      for (const [file, input] of paths) tests.set(file, [...(tests.get(file) ?? []), ...input.tests]);
    }
    // Those of a newer cache replace the older ones, or they would pile up with each edit.
    for (const [file, own] of tests) ofConfigs.set(file, own);
    return follow(looks.all);
  }

  /** What a search from this path finds, on the disk or else as `seen` has it. A failure is an outcome like any other. */
  function search(from: string, seen?: SharedLooks): { id: string; files: readonly string[]; looks: Inputs } {
    const looks = createInputs(env, pipes, seen);
    const found = outcomeOf(() => findFiles(createContext(settings, looks, { from })));
    if (found instanceof ConfigError) return { id: found.message, files: found.file ? [found.file] : [], looks };
    const requests = found.located.items.filter((item) => 'file' in item);
    const files = [...found.located.files, ...(found.context.dotenv?.files ?? [])];
    return { id: JSON.stringify([requests, files]), files, looks };
  }

  /** The config files among what has changed at this path. */
  function filesConcerned(old: Entry, now: Entry, newLooks: Inputs[]): string[] {
    const names = namesThatDiffer(old, now);
    const inside = (some: readonly string[]): string[] => some.map((name) => path.join(now.path, name));
    const tests = ofConfigs.get(now.path) ?? [];
    const isDirectory = old.kind === 'directory' && now.kind === 'directory';
    if (ofConfigs.has(now.path) && !isDirectory) return [now.path];

    // Only the search can tell whether a name matters to it, so it is run on the old state and on the new.
    const before = search(now.path, {
      entry: (file) => known.get(file) ?? look(file),
      lookUp: (_, lookNow) => lookNow(),
    });
    const after = search(now.path);
    newLooks.push(after.looks);
    const found = new Set([...before.files, ...after.files]);
    const changed = names.length > 0 ? inside(names) : [path.resolve(now.path)];
    const isAtOrBelow = (file: string): boolean =>
      changed.some((each) => `${file}${path.sep}`.startsWith(each + path.sep));
    const own = [...found].filter((file) => (before.id === after.id ? file === now.path : isAtOrBelow(file)));
    // What is no config file, such as a package.json that ends the climb, may still lead to another.
    const ofSearch =
      own.length > 0 || before.id === after.id
        ? own
        : changed.filter((file) => before.looks.paths.has(file) || after.looks.paths.has(file));
    return [...ofSearch, ...inside(names.filter((name) => tests.some((test) => test(name))))];
  }

  function lookAgain(): ReturnType<Followed['lookAgain']> {
    const values = new Map(Array.from(inputs.lookups, ([id, { value }]) => [id, value]));
    if (!refresh(inputs)) return { files: [], hasMoved: false, hasOtherVariables: false };
    const pairs = Array.from(inputs.paths, ([file, { entry }]) => [known.get(file) as Entry, entry] as const);
    const changes = pairs.filter(([old, now]) => old !== now && differs(old, now, ANY_NAME));
    const newLooks: Inputs[] = [];
    const files = changes.flatMap(([old, now]) => filesConcerned(old, now, newLooks));
    for (const [, now] of pairs) known.set(now.path, now);

    const otherLookups = [...inputs.lookups].filter(([id, { value }]) => value !== values.get(id)).map(([id]) => id);
    // A link may have been swapped for one to a file with the same bytes.
    const relinked = [...ofConfigs.keys()].filter((file) => otherLookups.includes(idOfRealPath(file)));
    const hasGrown = newLooks.map(follow).includes(true);
    return {
      files: [...files, ...relinked],
      hasMoved:
        hasGrown ||
        relinked.length > 0 ||
        changes.some(([old, now]) => old.kind !== now.kind || old.stats?.ino !== now.stats?.ino),
      hasOtherVariables: otherLookups.some((id) => !id.startsWith(idOfRealPath(''))),
    };
  }

  return { inputs, add, lookAgain };
}

function namesThatDiffer(old: Entry, now: Entry): string[] {
  const [before, after] = [new Set(old.names), new Set(now.names)];
  return [...before, ...after].filter((name) => before.has(name) !== after.has(name));
}
