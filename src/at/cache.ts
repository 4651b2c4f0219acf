// `finder.at(path)`. The first load of each such finder comes from one snapshot of the disk that they share, in which no
// directory is listed twice and no file is parsed or run twice. A reload has inputs of its own, like any other.

import path from 'node:path';
import { unlessRefused } from '../base/errors.js';
import type { Path } from '../base/paths.js';
import { absolutePath } from '../base/paths.js';
import type { Context, LoadConditions } from '../context/context.js';
import { createContext } from '../context/context.js';
import { createReplay } from '../inputs/awaited.js';
import type { Listing } from '../inputs/listings.js';
import { createLister } from '../inputs/listings.js';
import type { Inputs } from '../inputs/record.js';
import { createInputs, statsOf } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { makeConfig, runStages } from '../load.js';
import { appDirectory } from '../locate/app-directory.js';
import { nearestDirectory } from '../locate/paths.js';
import type { Located } from '../locate/search.js';
import { checkValue, PATH } from '../options/rule.js';
import type { Settings } from '../options/settings.js';
import type { Family, State } from '../reload/state.js';
import { stateOf } from '../reload/state.js';
import { passingTest } from './passing.js';

/** Where one finder searches from. All files of a directory have the same. */
interface Start {
  readonly from: string;
  readonly listing: Listing | undefined;
  readonly firstLoad: (conditions: LoadConditions) => Loaded;
}

export function createFamily({ settings, inputs: { env, pipes } }: State): Family {
  const listingOf = createLister();
  const namesIn = (directory: string): string[] | undefined => {
    const listing = listingOf(directory);
    return listing && [...listing.keys()];
  };
  // No finder's own inputs have this version, so a reload never takes a load from here for up to date.
  const inputs: Inputs = { ...createInputs(env, pipes), snapshot: { namesIn }, version: -1 };
  /** A finder gets a record of its own only when it reloads. */
  const noInputs = createInputs(env, pipes);
  const load = sharedLoader(settings, inputs, passingTest(createContext(settings, inputs), listingOf));
  /** By the directory's name as it was given. Making that absolute takes longer than all else that is done for a file. */
  const directories = new Map<string, Start>();

  function startOf(from: string, directory: string): Start {
    return { from, listing: listingOf(directory), firstLoad: (conditions) => load(directory, conditions) };
  }

  function findStart(given: Path): Start {
    const cut = typeof given === 'string' ? given.lastIndexOf(path.sep) + 1 : 0;
    if (cut > 0) {
      const written = (given as string).slice(0, cut);
      let start = directories.get(written);
      if (!start) {
        const directory = absolutePath(settings.cwd, written);
        start = startOf(directory, directory);
        directories.set(written, start);
      }
      if (start.listing?.get((given as string).slice(cut)) === 'file') return start;
    }
    const from = absolutePath(settings.cwd, given);
    return startOf(from, nearestDirectory(inputs, from));
  }

  return function family(given) {
    checkValue('path', given, PATH);
    const { from, firstLoad } = findStart(given);
    const state = stateOf(settings, noInputs, from);
    state.family = family;
    state.firstLoad = firstLoad;
    return state;
  };
}

type Load = (directory: string, conditions: LoadConditions) => Loaded;

function sharedLoader(settings: Settings, inputs: Inputs, isPassedThrough: (directory: string) => boolean): Load {
  const sharedCalls = createReplay();
  const byDirectory = new Map<string, Loaded>();
  const byFiles = new Map<string, Loaded>();

  const load: Load = (directory, conditions) => {
    let loaded = byDirectory.get(directory);
    if (!loaded) {
      // A failure is found again from here, so that its message tells of this directory.
      const above = isPassedThrough(directory)
        ? unlessRefused(() => load(path.dirname(directory), conditions))
        : undefined;
      loaded = above?.located.hasClimbed && isAlike(directory) ? above : run(directory, conditions);
      byDirectory.set(directory, loaded);
    }
    return loaded;
  };

  const isAlike = (directory: string): boolean => {
    const [own, parent] = [directory, path.dirname(directory)].map((each) => statsOf(inputs, each));
    return own?.uid === parent?.uid && own?.mode === parent?.mode && isPassedThrough(path.dirname(directory));
  };

  const run: Load = (from, conditions) => {
    conditions.awaited?.startPass();
    return runStages(createContext(settings, inputs, { ...conditions, from, began: 0, sharedCalls }), { make });
  };

  /** Finders that find the same files in the same app directory have the same config, but each its own search. */
  function make(context: Context, located: Located): Loaded {
    const files = located.items.map((item) => ('file' in item ? item : null));
    const key = JSON.stringify([files, appDirectory(context), settings.directives && located.directories]);
    const made = byFiles.get(key) ?? makeConfig(context, located);
    byFiles.set(key, made);
    return { ...made, located };
  }

  return load;
}
