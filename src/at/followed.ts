// All that the finders of `at` have looked at, as a watcher follows it.

import path from 'node:path';
import { OwnFilesError } from '../base/errors.js';
import { type Entry, look } from '../inputs/disk.js';
import {
  createInputs,
  differs,
  type Inputs,
  idOfRealPath,
  type NameTest,
  refresh,
  type SharedLooks,
} from '../inputs/record.js';
import type { AtCache, State } from '../reload/state.js';
import { type Concerned, concernedBySearch, namesThatDiffer, search } from './concerned.js';

interface News {
  /** The config files that have changed, come or gone, or else what has turned the search. */
  files: string[];
  /** There may be other directories to watch. */
  hasMoved: boolean;
  hasOtherVariables: boolean;
}

export interface Followed {
  readonly inputs: Inputs;
  /** Compares the disk with how it was last time, and with what these caches have seen since. */
  lookAgain(caches: Iterable<AtCache>): News;
}

/** A directory that a search has passed may come to hold anything, so each of its names is followed. */
const ANY_NAME: NameTest[] = [() => true];

export function followLooks({ settings, inputs: { env, pipes } }: State): Followed {
  const inputs = createInputs(env, pipes);
  /** Each path as it was before the comparison that is under way. */
  const known = new Map<string, Entry>();
  const asKnown: SharedLooks = { entry: (file) => known.get(file) ?? look(file) };
  /** What was looked at to make a config, and not only to find one. For a directory, the names that matter in it. */
  const ofConfigs = new Map<string, NameTest[]>();
  /** For each path, the start of a load that looked at it. */
  const starts = new Map<string, string>();
  /** The looks of the caches that were taken in, each with whether its path had been opened by then. */
  const taken = new WeakMap<object, boolean>();

  /** The next comparison of this path is with this entry. */
  function follow(entry: Entry): void {
    // A copy, because a cache goes on filling its entries.
    const copy = { ...entry, stats: entry.stats ?? (entry.kind === 'directory' ? look(entry.path).stats : undefined) };
    known.set(entry.path, copy);
    inputs.paths.set(entry.path, { entry: copy, tests: ANY_NAME, generation: inputs.generation });
  }

  /**
   * Follows the looks that are new, also at a path that is followed already: a load may have seen it in the middle of
   * a save, or as the cache had it from earlier. Says whether there were any.
   */
  function takeIn({ looks }: AtCache): boolean {
    const fresh = [looks.all, ...looks.ofConfigs]
      .flatMap(({ paths }) => [...paths.values()])
      .filter((input) => taken.get(input) !== input.entry.opened);
    for (const [id, lookup] of looks.all.lookups) if (!inputs.lookups.has(id)) inputs.lookups.set(id, { ...lookup });
    if (fresh.length === 0) return false;

    for (const input of fresh) {
      const { entry } = input;
      const old = known.get(entry.path);
      taken.set(input, entry.opened);
      if (entry.opened || !old?.opened || old.kind !== entry.kind) follow(entry);
    }
    for (const [file, start] of looks.starts) starts.set(file, start);
    // The tests of a newer cache replace the older ones, or they would pile up with each edit.
    for (const [file, tests] of testsByPath(looks.ofConfigs)) ofConfigs.set(file, tests);
    return true;
  }

  /** The files that matter among what has changed at this path. What the search now looks at is added to `newLooks`. */
  function filesConcerned(old: Entry, now: Entry, newLooks: Entry[]): Concerned[] {
    const tests = ofConfigs.get(now.path);
    const staysDirectory = old.kind === 'directory' && now.kind === 'directory';
    if (tests && !staysDirectory) return [{ configs: [now.path], others: [] }];
    const names = staysDirectory ? namesThatDiffer(old, now) : [];
    const inside = (name: string): string => path.join(now.path, name);
    const changed = names.length > 0 ? names.map(inside) : [path.resolve(now.path)];
    const configs = names.filter((name) => tests?.some((test) => test(name))).map(inside);
    const concerned: Concerned[] = [{ configs, others: [] }];
    const start = starts.get(now.path) ?? now.path;
    // Any directory may have been a start too.
    for (const from of new Set(staysDirectory ? [start, now.path] : [start])) {
      try {
        const before = search(settings, createInputs(env, pipes, asKnown), from);
        const after = search(settings, createInputs(env, pipes), from);
        for (const { entry } of after.looks.paths.values()) newLooks.push(entry);
        concerned.push(concernedBySearch(changed, before, after));
      } catch (error) {
        if (!(error instanceof OwnFilesError)) throw error;
        // The search cannot tell, so the change counts. The caller's next load gives the reason.
        concerned.push({ configs: changed, others: [] });
      }
    }
    return concerned;
  }

  /** Brings all that is followed up to date, and adds what has changed to `news`. */
  function compare(news: News): void {
    const values = new Map(Array.from(inputs.lookups, ([id, { value }]) => [id, value]));
    if (!refresh(inputs)) return;

    const newLooks: Entry[] = [];
    const concerned: Concerned[] = [];
    for (const [file, { entry: now }] of inputs.paths) {
      const old = known.get(file) as Entry;
      if (old === now || !differs(old, now, ANY_NAME)) continue;
      concerned.push(...filesConcerned(old, now, newLooks));
      news.hasMoved ||= old.kind !== now.kind || old.stats?.ino !== now.stats?.ino;
    }
    const configs = concerned.flatMap((each) => each.configs);
    news.files.push(...(configs.length > 0 ? configs : concerned.flatMap((each) => each.others)));

    for (const [file, { entry }] of inputs.paths) known.set(file, entry);
    for (const entry of newLooks) {
      const old = known.get(entry.path);
      if (!old || (entry.opened && !old.opened)) follow(entry);
    }

    const changedIds = [...inputs.lookups].filter(([id, { value }]) => value !== values.get(id)).map(([id]) => id);
    // A link may have been swapped for one to a file with the same bytes.
    const relinked = [...ofConfigs.keys()].filter((file) => changedIds.includes(idOfRealPath(file)));
    news.files.push(...relinked);
    news.hasMoved ||= relinked.length > 0;
    news.hasOtherVariables ||= changedIds.some((id) => !id.startsWith(idOfRealPath('')));
  }

  function lookAgain(caches: Iterable<AtCache>): News {
    const news: News = { files: [], hasMoved: false, hasOtherVariables: false };
    const { size } = known;
    compare(news);
    for (const cache of caches) if (takeIn(cache)) compare(news);
    news.hasMoved ||= known.size > size;
    return news;
  }

  return { inputs, lookAgain };
}

function testsByPath(records: readonly Inputs[]): Map<string, NameTest[]> {
  const all = new Map<string, NameTest[]>();
  for (const { paths } of records) {
    for (const [file, { tests }] of paths) all.set(file, [...(all.get(file) ?? []), ...tests]);
  }
  return all;
}
