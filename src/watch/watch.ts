// Notices a change, waits for it to settle, and hands it on.

import { OwnFilesError } from '../base/errors.js';
import type { Answers } from '../context/context.js';
import { type Inputs, refresh } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { givenOut } from '../options/gate.js';
import type { Change, Watcher, WatchOptions } from '../options/watching.js';
import { current, loadCandidate } from '../reload/candidate.js';
import { newest, providersOf } from '../reload/providers.js';
import { commitLoad, onCommit, type State, startAfresh } from '../reload/state.js';
import type { Notes } from '../reload/waiting.js';
import { createAlarm } from './alarm.js';
import { type BadState, badStateOf, graceTimer, sameBadState } from './bad-states.js';
import { changedPaths } from './changes.js';
import { openDoorsForEdits } from './doors.js';
import { HINT_MS, listenForHints } from './hints.js';
import { guard, watchSettings } from './options.js';
import { followProvider } from './providers.js';
import { type Attempt, createSchedule } from './schedule.js';

const lazy = {
  waiting: (): typeof import('../reload/waiting.js') => require('../reload/waiting.js'),
};

/** `onMended` is told when a reported error is over. */
export function watch<T>(
  state: State,
  listener: (change: Change<T>) => unknown,
  options: WatchOptions,
  onMended?: () => void,
): Watcher {
  const { report, debounce, interval, persistent } = watchSettings(listener, options);

  current(state);
  // A finder that `at` made has no inputs of its own to follow yet.
  startAfresh(state);
  const { inputs } = state;
  /** The last load that the listener knows of, and the files that had content then. */
  let told = current(state);
  let filled = filledFiles(inputs);
  openDoorsForEdits(state.settings, inputs);
  const schedule = createSchedule(inputs, told.version, { debounce, interval });
  /** The error that was reported, until a good load ends it. */
  let reported: BadState | undefined;
  const closing = new AbortController();
  let stopHints = (): void => {};
  const timeToBelieve = graceTimer();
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

  /** Loads a change that has settled. Gives the time until the next look. */
  function check(): number {
    const attempt = schedule.next();
    if (typeof attempt === 'number') return attempt;
    const notes: Notes = {};
    const look = {
      guarded: true,
      answers: newest([current(state).context.conditions.answers, attempt.answers]),
      signal: closing.signal,
      notes,
    };
    const finish = (outcome: Loaded | Error): void => conclude(attempt, outcome, notes);
    if (state.waiting) lazy.waiting().loadCandidateLater(state, look, finish).catch(finish);
    else finish(neverThrowing(() => loadCandidate(state, look)));
    return interval;
  }

  function conclude(attempt: Attempt, outcome: Loaded | Error, { wasRejected = false }: Notes): void {
    if (!schedule.end(attempt) || alarm.stopped) return;
    // Loading takes a look of its own, which may have caught the next edit half done.
    const isBehind = inputs.version !== attempt.version;
    const needsRetry = outcome instanceof OwnFilesError || (outcome instanceof Error && wasRejected);
    // An outage is reported once, even if each try gives another message.
    const isSameOutage = needsRetry && attempt.isRetry && reported !== undefined;
    const badState = isSameOutage ? undefined : badStateOf(outcome, filled, inputs);
    const wait = isBehind && !attempt.overdue ? 1 : timeToBelieve(badState);
    if (wait > 0) {
      alarm.ringIn(wait);
      return;
    }

    schedule.conclude(attempt, needsRetry);
    if (!(outcome instanceof Error)) commitLoad(state, outcome);
    else if (badState && !sameBadState(reported, badState)) {
      reported = badState;
      report(outcome);
    }
    announce();
    listen();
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
    if (changed.length > 0)
      guard(
        () =>
          listener({
            config: givenOut(next.config, state.settings),
            previous: givenOut(previous, state.settings),
            changed,
          } as Change<T>),
        report,
      );
  }

  const stopListening = onCommit(state, () => {
    if (state.loaded !== told) alarm.ringIn(0);
  });
  const stops: (() => unknown)[] = [];
  function close(): void {
    stopListening();
    alarm.stop();
    closing.abort();
    stopHints();
    for (const stop of stops.splice(0)) guard(stop, report);
  }

  function answered(fresh: Answers): void {
    schedule.answered(fresh);
    alarm.ringIn(0);
  }

  listen();
  try {
    for (const source of providersOf(state))
      stops.push(followProvider(state, source, { interval, persistent, answered, failed: report }));
  } catch (error) {
    close();
    throw error;
  }
  return { close };
}

/** No caller is there to catch an error, of whatever kind. */
function neverThrowing(load: () => Loaded): Loaded | Error {
  try {
    return load();
  } catch (error) {
    return error as Error;
  }
}

function filledFiles({ paths }: Inputs): string[] {
  return [...paths].filter(([, { entry }]) => entry.content?.bytes.length).map(([file]) => file);
}
