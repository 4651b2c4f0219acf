// Notices a change, waits for it to settle, and hands it on.

import { type Inputs, refresh } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { BOOLEAN, checkOptions, checkValue, FUNCTION, type Rule } from '../options/rule.js';
import type { Change, Watcher, WatchOptions } from '../options/watching.js';
import type { State } from '../reload/state.js';
import { current, examine, keep } from '../reload/state.js';
import { createAlarm } from './alarm.js';
import { changedPaths } from './changes.js';
import type { Doubt } from './doubts.js';
import { doubtOf, doubtTimer, sameDoubt } from './doubts.js';
import { listenForHints } from './hints.js';

/** Events that come this close together share one look. */
const HINT_MS = 20;
/** Files that never stop changing are loaded this long after the debounce would have ended. */
const OVERDUE_MS = 1000;

const milliseconds = (least: number): Rule => [
  `a number of milliseconds from ${least} to 2 ** 31 - 1`,
  (value) => typeof value === 'number' && value >= least && value < 2 ** 31,
];
const RULES = { onError: FUNCTION, debounce: milliseconds(0), interval: milliseconds(1), persistent: BOOLEAN };

/** `onMended` is told when a reported error is over. */
export function watch<T>(
  state: State,
  listener: (change: Change<T>) => unknown,
  options: WatchOptions,
  onMended?: () => void,
): Watcher {
  checkValue('listener', listener, FUNCTION);
  checkOptions(options, RULES);
  const { onError = warn, debounce = 50, interval = 1000, persistent = true } = options;
  const { inputs } = state;

  /** The last load that the listener knows of, and the files that had content then. */
  let told = current(state);
  let filled = filledFiles(inputs);
  let seen = told.version;
  /** When the change that is not yet handed on was first and last seen. */
  let pending: { first: number; last: number } | undefined;
  /** The error that was reported, until a good load ends it. */
  let reported: Doubt | undefined;
  let stopHints = (): void => {};
  const timeToBelieve = doubtTimer();
  const alarm = createAlarm(persistent, () => {
    announce();
    refresh(inputs);
    alarm.ringIn(Math.min(check(), interval));
  });

  /** Follows the inputs as they are now, and looks again for what happened before the watches were in place. */
  function listen(): void {
    if (alarm.stopped) return;
    const stopOld = stopHints;
    stopHints = listenForHints(inputs, () => alarm.ringIn(HINT_MS), persistent);
    stopOld();
    alarm.ringIn(HINT_MS);
  }

  /** Acts on a change that has settled. Gives the time until the next look. */
  function check(): number {
    const now = performance.now();
    if (inputs.version !== seen) pending = { first: pending?.first ?? now, last: now };
    seen = inputs.version;
    if (!pending) return interval;
    const overdue = now - pending.first > debounce + OVERDUE_MS;
    if (now - pending.last < debounce && !overdue) return pending.last + debounce - now;

    const outcome = attempt();
    // Loading takes a look of its own, which may have caught the next edit half done.
    if (inputs.version !== seen && !overdue) return 0;
    const doubt = doubtOf(outcome, filled, inputs);
    const wait = timeToBelieve(doubt);
    if (wait > 0) return wait;

    pending = undefined;
    if (!(outcome instanceof Error)) keep(state, outcome);
    else if (doubt && !sameDoubt(reported, doubt)) {
      reported = doubt;
      report(outcome);
    }
    announce();
    listen();
    return interval;
  }

  function attempt(): Loaded | Error {
    try {
      return examine(state, { guarded: true });
    } catch (error) {
      return error as Error;
    }
  }

  /** Tells the listener what the finder has now, whether this watch loaded it, another one, or `reload()`. */
  function announce(): void {
    const next = current(state);
    if (next === told || alarm.stopped) return;
    const previous = told.config;
    told = next;
    filled = filledFiles(inputs);
    listen();
    if (reported) onMended?.();
    reported = undefined;
    const changed = changedPaths(previous, next.config)
      .map((path) => path.join('.'))
      .sort();
    if (changed.length > 0) guard(() => listener({ config: next.config, previous, changed } as Change<T>), report);
  }

  function report(error: unknown): void {
    guard(() => onError(error as Error), warn);
  }

  const onKept = (): void => {
    if (state.loaded !== told) alarm.ringIn(0);
  };
  state.watches = [...state.watches, onKept];
  listen();
  return {
    close() {
      state.watches = state.watches.filter((each) => each !== onKept);
      alarm.stop();
      stopHints();
    },
  };
}

function filledFiles({ paths }: Inputs): string[] {
  return [...paths].filter(([, { entry }]) => entry.content?.bytes.length).map(([file]) => file);
}

/** Neither a throw nor a rejection from the caller's function may end the watch. */
function guard(action: () => unknown, onFailure: (error: unknown) => void): void {
  new Promise((resolve) => resolve(action())).catch(onFailure);
}

function warn(error: unknown): void {
  process.emitWarning(error instanceof Error ? error : String(error));
}
