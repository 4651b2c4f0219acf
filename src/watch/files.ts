// `watchFiles`: one watcher for all that the finders of `at` have looked at.

import { followLooks } from '../at/followed.js';
import type { Watcher, WatchOptions } from '../options/watching.js';
import type { AtCache, State } from '../reload/state.js';
import { createAlarm } from './alarm.js';
import { openDoorsForEdits } from './doors.js';
import { HINT_MS, listenForHints } from './hints.js';
import { guard, watchSettings } from './options.js';
import { createSchedule } from './schedule.js';

export function watchFiles(
  state: State,
  listener: (change: { files: string[] }) => unknown,
  options: WatchOptions,
): Watcher {
  const { report, debounce, interval, persistent } = watchSettings(listener, options);
  openDoorsForEdits(state.settings, state.atCache?.looks.all);
  const followed = followLooks(state);
  /** The caches that may have looked at more since the last ring. */
  const caches = new Set<AtCache>();
  /** The files that have changed since the listener was last called. The version counts each time that one did. */
  const pending = { files: new Set<string>(), version: 0 };
  const schedule = createSchedule(pending, 0, { debounce, interval });
  let stopHints = (): void => {};

  const alarm = createAlarm(persistent, () => {
    if (state.atCache) caches.add(state.atCache);
    const { files, hasMoved, hasOtherVariables } = followed.lookAgain(caches);
    caches.clear();
    if (hasMoved) listen();
    if (hasOtherVariables) state.atCache = undefined;
    for (const file of files) pending.files.add(file);
    pending.version += files.length;
    alarm.ringIn(Math.min(announce(), interval));
  });

  /** Follows the directories as they are now, and looks again for what happened before the watches were in place. */
  function listen(): void {
    const stopOld = stopHints;
    stopHints = listenForHints(followed.inputs, () => alarm.ringIn(HINT_MS), persistent);
    stopOld();
    alarm.ringIn(HINT_MS);
  }

  /** Tells of the changes once they have settled. Gives the time until the next look. */
  function announce(): number {
    const attempt = schedule.next();
    if (typeof attempt === 'number') return attempt;
    schedule.end(attempt);
    schedule.conclude(attempt, false);
    const files = [...pending.files].sort();
    pending.files.clear();
    state.atCache = undefined;
    guard(() => listener({ files }), report);
    return interval;
  }

  function onLoad(cache: AtCache): void {
    caches.add(cache);
    alarm.ringIn(HINT_MS);
  }

  // The parent may reload, and so drop its cache, before the first ring.
  if (state.atCache) caches.add(state.atCache);
  state.atListeners ??= new Set();
  state.atListeners.add(onLoad);
  alarm.ringIn(0);
  return {
    close() {
      state.atListeners?.delete(onLoad);
      alarm.stop();
      stopHints();
    },
  };
}
