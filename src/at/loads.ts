// The first load of a finder of `at`. It is an ordinary load, whose record draws on a shared one, and whose config is
// made only if no other finder has found the same files.

import type { CallCache } from '../base/user-code.js';
import { type Context, createContext, type LoadConditions, type Once } from '../context/context.js';
import type { Inputs } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { makeConfig, runStages } from '../load.js';
import { appDirectory } from '../locate/app-directory.js';
import type { Located } from '../locate/search.js';
import type { Settings } from '../options/settings.js';
import { passageFinder } from './passing.js';
import type { SharedRecord } from './record.js';

const lazy = {
  awaited: (): typeof import('../inputs/awaited.js') => require('../inputs/awaited.js'),
};

export interface SharedLoads {
  /** The record of each config that was made, or that failed, without its search. */
  readonly ofConfigs: readonly Inputs[];
  /** For each path, the start of the first load that looked at it. */
  readonly starts: ReadonlyMap<string, string>;
  /** The load from this directory, or one that must come to the same. */
  load(directory: string, conditions: LoadConditions): Loaded;
  /** The load from this very directory, with all that it looks at in its record. */
  loadExactly(directory: string, conditions: LoadConditions): Loaded;
}

export function createSharedLoads(settings: Settings, shared: SharedRecord, once: Once): SharedLoads {
  /** What `strict` refuses depends on where the search began, so it is no part of a shared config. */
  const lenient = { ...settings, strict: false };
  const passageOf = passageFinder(settings, shared);
  const ofConfigs: Inputs[] = [];
  const starts = new Map<string, string>();
  const byPassage = new Map<string | undefined, Loaded>();

  function contextFor(own: Settings, conditions: LoadConditions): Context {
    return createContext(own, shared.forLoad(), conditions);
  }

  /** Each load that is shared has calls of its own to replay, so none gets a result that was made for another. */
  function loadOnce(id: string, waiter: CallCache | undefined, pass: (awaited?: CallCache) => Loaded): Loaded {
    if (!waiter) return once(id, pass, { canWait: false }) as Loaded;
    const action = () => once(id, () => lazy.awaited().untilDone(pass), { canWait: true });
    return waiter.resultOf({ what: 'the load', code: 'INVALID', key: id }, action);
  }

  /** Each finder has a search of its own, so the record of a shared config must not have the directories of the first. */
  function withoutSearch(context: Context, located: Located): Loaded {
    context.inputs.paths.clear();
    ofConfigs.push(context.inputs);
    return makeConfig(context, located);
  }

  function sharedConfig(context: Context, located: Located): Loaded {
    const { inputs, conditions } = context;
    const files = located.items.map((item) => ('file' in item ? item : null));
    const directory = appDirectory(context);
    const id = JSON.stringify([files, directory, settings.directives && located.directories]);
    const made = loadOnce(id, conditions.awaited, (awaited) =>
      runStages(
        { ...contextFor(lenient, { ...conditions, awaited }), appDirectory: directory },
        { make: withoutSearch },
      ),
    );
    addLooks(inputs, made.context.inputs);
    const { notes } = made.context;
    return {
      ...made,
      located: { ...located, search: { ...located.search, notes } },
      context: { ...made.context, settings, inputs },
    };
  }

  function loadExactly(from: string, { answers, awaited }: LoadConditions): Loaded {
    const context = contextFor(settings, { from, answers, awaited, once });
    try {
      return runStages(context, { make: sharedConfig });
    } finally {
      for (const path of context.inputs.paths.keys()) if (!starts.has(path)) starts.set(path, from);
    }
  }

  function load(directory: string, { answers, awaited }: LoadConditions): Loaded {
    const passage = passageOf(directory);
    const loaded =
      byPassage.get(passage) ??
      loadOnce(directory, awaited, (own) => loadExactly(directory, { answers, awaited: own }));
    // A climb that finds nothing makes its start the app directory, so that load serves no other start either.
    const { hasClimbed, search } = loaded.located;
    if (passage && hasClimbed && search.judgedByStart.length === 0) byPassage.set(passage, loaded);
    return loaded;
  }

  return { ofConfigs, starts, load, loadExactly };
}

/** Notes in `inputs` all that `other` has looked at. Both draw on one record, so they saw the same. */
function addLooks({ paths, lookups, generation }: Inputs, other: Inputs): void {
  for (const [path, { entry, tests }] of other.paths)
    paths.set(path, { entry, generation, tests: [...(paths.get(path)?.tests ?? []), ...tests] });
  for (const [id, lookup] of other.lookups) lookups.set(id, { ...lookup, generation });
}
