// Many programs save a file by emptying or removing it first. An edit must not take that moment for an empty config.

import { fs } from '../base/fs.js';
import type { State } from '../reload/state.js';
import { GRACE_MS } from '../watch/bad-states.js';
import { pause } from './queue.js';
import type { StoredFile } from './stored.js';

export interface Saves {
  /** Waits if a file is gone that the finder's load had, or this edit. */
  awaitMissing(): Promise<void>;
  /** Waits if the file has just been emptied. Then, or if it has just gone, the edit must start again. */
  mustStartAgain(stored: StoredFile): Promise<boolean>;
}

/** For one edit. */
export function savesInProgress({ loaded }: State): Saves {
  const expected = new Set(loaded?.located.files);
  let emptiedAt: number | undefined;
  return {
    async awaitMissing() {
      const missing = [...expected].filter((file) => !fs.existsSync(file));
      for (const file of missing) expected.delete(file);
      if (missing.length > 0) await pause(GRACE_MS);
    },
    async mustStartAgain({ file, bytes, lock }) {
      if (!bytes) return expected.has(file);
      expected.add(file);
      if (bytes.length > 0 || lock instanceof Error) return false;
      const changedAt = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? emptiedAt;
      if (changedAt === emptiedAt || lock.now() - Number(changedAt) > GRACE_MS) return false;
      emptiedAt = changedAt;
      await pause(GRACE_MS);
      return true;
    },
  };
}
