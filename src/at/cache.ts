// `finder.at(path)`. Until they reload, the finders of one parent share a record of inputs, which never looks at
// anything twice, and the results of their work.

import path from 'node:path';
import { absolutePath, type Path } from '../base/paths.js';
import type { Entry } from '../inputs/disk.js';
import { createInputs } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { nearestDirectory } from '../locate/starts.js';
import { checkValue, PATH } from '../options/rule.js';
import { type AtCache, type State, stateOf } from '../reload/state.js';
import { createSharedLoads } from './loads.js';
import { createOnce } from './once.js';
import { createSharedRecord } from './record.js';

export function createAtCache(parent: State): AtCache {
  const { settings, inputs } = parent;
  const { env, pipes } = inputs;
  const shared = createSharedRecord(inputs);
  const once = createOnce();
  const loads = createSharedLoads(settings, shared, once);
  /** A finder gets a record of its own only when it leaves the cache. */
  const noInputs = createInputs(env, pipes);
  const byStart = new Map<string, Loaded>();
  /** By the directory's name as it was given. Making that absolute takes longer than all else that is done for a file. */
  const listings = new Map<string, Entry>();
  const reloadedListings = new Map<string, Entry>();

  /** The directory of a file, and else the path itself. One listing tells for all files of a directory. */
  function startOf(given: Path): string {
    const cut = typeof given === 'string' ? given.lastIndexOf(path.sep) + 1 : 0;
    if (cut > 0) {
      const written = (given as string).slice(0, cut);
      let listing = listings.get(written);
      if (!listing) {
        listing = shared.listing(absolutePath(settings.cwd, written));
        listings.set(written, listing);
      }
      if (listing.types?.get((given as string).slice(cut))?.isFile()) return listing.path;
    }
    return absolutePath(settings.cwd, given);
  }

  const cache: AtCache = {
    once,
    looks: { all: shared.inputs, ofConfigs: loads.ofConfigs, starts: loads.starts },
    stateAt(given) {
      checkValue('path', given, PATH);
      return stateOf(settings, noInputs, startOf(given), cache);
    },
    load(from, conditions) {
      let loaded = byStart.get(from);
      if (!loaded) {
        for (const tell of parent.atListeners ?? []) tell(cache);
        loaded = loads.load(nearestDirectory(shared.inputs, from), conditions);
        byStart.set(from, loaded);
      }
      return loaded;
    },
    release(state) {
      // The load may have been made for another directory. Making it again from the cache runs nothing.
      state.loaded &&= loads.loadExactly(state.from as string, { answers: state.loaded.context.conditions.answers });
      // Another finder may have waited for this config, and a watch must then wait too.
      if (state.loaded?.context.conditions.awaited) state.waiting ??= { open: new Set() };
      state.inputs = state.loaded?.context.inputs ?? createInputs(env, pipes);
      state.inputs.shared = undefined;
      state.inputs.listings = reloadedListings;
    },
  };
  return cache;
}
