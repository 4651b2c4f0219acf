// The record that the finders of one parent share. It never looks at anything twice.

import { type Entry, look, open } from '../inputs/disk.js';
import { createInputs, entryOf, type Inputs, observe, type SharedLooks } from '../inputs/record.js';

export interface SharedRecord extends SharedLooks {
  /** All that any of the finders has looked at. */
  readonly inputs: Inputs;
  /** A directory's names with their types. Whatever else the path is, it has no names and stays unread. */
  listing(path: string): Entry;
  /** A record for one load, which draws on this one. */
  forLoad(): Inputs;
}

export function createSharedRecord({ env, pipes }: Inputs): SharedRecord {
  const inputs = createInputs(env, pipes);
  const record: SharedRecord = {
    inputs,
    forLoad: () => createInputs(env, pipes, record),
    lookUp: (id, lookNow) => observe(inputs, id, lookNow),
    entry(path) {
      const entry = entryOf(inputs, path);
      if (entry.kind === 'directory') entry.stats ??= look(path).stats;
      return entry;
    },
    // Of most directories only the listing is ever needed, so their stats wait until `entry` is asked.
    listing(path) {
      const known = inputs.paths.get(path)?.entry;
      const entry: Entry = known ?? { path, kind: 'directory', settled: false, opened: false };
      if (entry.kind === 'directory' && !entry.opened) open(entry, true);
      if (!known && entry.names) inputs.paths.set(path, { entry, tests: [], generation: inputs.generation });
      return entry;
    },
  };
  return record;
}
