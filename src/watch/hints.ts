// File events. They are only hints to look at the fingerprints, so none has to be exact, and any may be lost.

import path from 'node:path';
import { fs } from '../base/fs.js';
import { realPath } from '../inputs/disk.js';
import { createInputs, type Inputs } from '../inputs/record.js';
import { nearestDirectory } from '../locate/starts.js';

/** Events that come this close together share one look. */
export const HINT_MS = 20;

/** Watches directories, because a watch on a file is lost with the first rename over it. Gives a way to stop. */
export function listenForHints(inputs: Inputs, hint: () => void, persistent: boolean): () => void {
  // A record of its own, so that these looks do not become inputs of the load.
  const now = createInputs(undefined);
  const directories = new Set<string>();
  for (const { entry } of inputs.paths.values()) {
    directories.add(nearestDirectory(now, path.dirname(entry.path)));
    if (entry.kind === 'directory') directories.add(entry.path);
    if (entry.kind === 'file') directories.add(path.dirname(realPath(entry.path)));
  }
  const watchers = [...directories].flatMap((directory) => {
    try {
      const watcher = fs.watch(directory, { persistent }, hint);
      // Under Yarn's Plug'n'Play, the watcher of a directory in an archive gives nothing back from `on`.
      watcher.on('error', hint);
      return watcher;
    } catch {
      // It is gone, may not be listed, or the system is out of watches. The poll covers it.
      return [];
    }
  });
  return () => {
    for (const watcher of watchers) watcher.close();
  };
}
