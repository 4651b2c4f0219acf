// Notices a change, waits for it to settle, and hands it on.

import { ConfigError } from '../base/errors.js';
import { type Inputs, refresh } from '../inputs/record.js';
import type { Loaded } from '../load.js';
import { BOOLEAN, checkOptions, checkValue, FUNCTION, type Rule } from '../options/rule.js';
import type { Change, Watcher, WatchOptions } from '../options/watching.js';
import { changedPaths } from './changes.js';
import { listenForHints } from './hints.js';

/** What a watch needs of its finder. */
export interface Watched {
  readonly inputs: Inputs;
  current(): Loaded;
  /** Loads without keeping the result. */
  examine(): Loaded;
  keep(loaded: Loaded): void;
}

/** Events that come this close together share one look. */
const HINT_MS = 20;
/** How long a file may be missing, empty or broken before it is believed: a save can pass through all three. */
const GRACE_MS = 500;
/** Files that never stop changing are loaded this long after the debounce would have ended. */
const OVERDUE_MS = 1000;

const milliseconds = (least: number): Rule => [
  `a number of milliseconds from ${least} to 2 ** 31 - 1`,
  (value) => typeof value === 'number' && value >= least && value < 2 ** 31,
];
const RULES = { onError: FUNCTION, debounce: milliseconds(0), interval: milliseconds(1), persistent: BOOLEAN };

export function watch<T>(finder: Watched, listener: (change: Change<T>) => unknown, options: WatchOptions): Watcher {
  checkValue('listener', listener, FUNCTION);
  checkOptions(options, RULES);
  const { onError = warn, debounce = 50, interval = 1000, persistent = true } = options;
  const { inputs } = finder;

  let good = finder.current();
  /** The files that had content when `good` was loaded. */
  let filled = filledFiles(inputs);
  let seen = good.version;
  /** When the change that is not yet handed on was first and last seen. */
  let pending: { first: number; last: number } | undefined;
  let timer: NodeJS.Timeout | undefined;
  let timerDue = Number.POSITIVE_INFINITY;
  let stopHints = (): void => {};
  let closed = false;

  function checkIn(delay: number): void {
    const due = performance.now() + delay;
    if (closed || due >= timerDue) return;
    clearTimeout(timer);
    timerDue = due;
    timer = setTimeout(() => {
      timerDue = Number.POSITIVE_INFINITY;
      refresh(inputs);
      checkIn(Math.min(check(), interval));
    }, Math.ceil(delay));
    if (!persistent) timer.unref();
  }

  /** Follows the inputs as they are now, and looks again for what happened before the watches were in place. */
  function listen(): void {
    if (closed) return;
    const stopOld = stopHints;
    stopHints = listenForHints(inputs, () => checkIn(HINT_MS), persistent);
    stopOld();
    checkIn(HINT_MS);
  }

  /** Acts on a change that has settled. Gives the time until the next look. */
  function check(): number {
    const now = performance.now();
    if (inputs.version !== seen) pending = { first: pending?.first ?? now, last: now };
    seen = inputs.version;
    if (!pending) return interval;
    const overdue = now - pending.first > debounce + OVERDUE_MS;
    if (now - pending.last < debounce && !overdue) return pending.last + debounce - now;

    const next = attempt();
    // Loading takes a look of its own, which may have caught the next edit half done.
    if (inputs.version !== seen) pending.last = now;
    if (inputs.version !== seen && !overdue) return debounce;
    const nowFilled = filledFiles(inputs);
    const doubtful = next instanceof Error || [...filled].some((file) => !nowFilled.has(file));
    if (doubtful && now - pending.last < GRACE_MS) return pending.last + GRACE_MS - now;

    pending = undefined;
    listen();
    if (next instanceof Error) report(next);
    else deliver(next, nowFilled);
    return interval;
  }

  function attempt(): Loaded | Error {
    try {
      const next = finder.examine();
      if (next.files.length > 0 || good.files.length === 0) return next;
      return new ConfigError('NOT_FOUND', `every config file is gone: ${good.files.join(', ')}`);
    } catch (error) {
      return error as Error;
    }
  }

  function deliver(next: Loaded, nowFilled: Set<string>): void {
    const previous = good.config;
    good = next;
    filled = nowFilled;
    finder.keep(next);
    const changed = changedPaths(previous, next.config)
      .map((path) => path.join('.'))
      .sort();
    if (changed.length === 0 || closed) return;
    guard(() => listener({ config: next.config, previous, changed } as Change<T>), report);
  }

  function report(error: unknown): void {
    guard(() => onError(error as Error), warn);
  }

  listen();
  return {
    close() {
      closed = true;
      clearTimeout(timer);
      stopHints();
    },
  };
}

function filledFiles({ paths }: Inputs): Set<string> {
  return new Set([...paths].filter(([, { entry }]) => entry.content?.bytes.length).map(([file]) => file));
}

/** Neither a throw nor a rejection from the caller's function may end the watch. */
function guard(action: () => unknown, onFailure: (error: unknown) => void): void {
  new Promise((resolve) => resolve(action())).catch(onFailure);
}

function warn(error: unknown): void {
  process.emitWarning(error instanceof Error ? error : String(error));
}
