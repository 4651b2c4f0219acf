// When a watch loads: once a change has settled or a failure is due another try, and one load at a time.

import type { Answers } from '../context/context.js';
import type { Inputs } from '../inputs/record.js';
import { newest } from '../reload/providers.js';

/** Files that never stop changing are loaded this long after the debounce would have ended. */
const OVERDUE_MS = 1000;

/** One load by a watch, and what it knew when it began. */
export interface Attempt {
  readonly began: number;
  readonly version: number;
  readonly answers: Answers | undefined;
  readonly overdue: boolean;
  /** Nothing has changed since the load before it. */
  readonly isRetry: boolean;
}

interface Schedule {
  /** The load to begin now, or the milliseconds until it is worth asking again. */
  next(): Attempt | number;
  answered(fresh: Answers): void;
  /** The load has an outcome. False if that of a later one was handed on already. */
  end(attempt: Attempt): boolean;
  /** Its outcome is handed on. Until then the change that led to it is loaded again. */
  conclude(attempt: Attempt, needsRetry: boolean): void;
}

/** `loadedVersion` is the version of the inputs that needs no load. */
export function createSchedule(
  inputs: Pick<Inputs, 'version'>,
  loadedVersion: number,
  { debounce, interval }: { debounce: number; interval: number },
): Schedule {
  let seen = loadedVersion;
  /** When the change that is not yet handed on was first and last seen. */
  let pending: { first: number; last: number } | undefined;
  /** What providers have given since the watch began. */
  let answers: Answers | undefined;
  /** The load that is under way, and when the last one began whose outcome was handed on. */
  let running: Attempt | undefined;
  let concluded = 0;
  /** When to load even if nothing has changed. */
  let retryAt = Number.POSITIVE_INFINITY;

  return {
    next() {
      const now = performance.now();
      if (inputs.version !== seen) pending = { first: pending?.first ?? now, last: now };
      seen = inputs.version;
      const overdue = !!pending && now - pending.first > debounce + OVERDUE_MS;
      const due = pending ? pending.last + debounce : retryAt;
      if (now < due && !overdue) return due - now;
      // One load at a time, unless it seems to hang and there is something new.
      if (running && (now - running.began < OVERDUE_MS || (running.version === seen && running.answers === answers)))
        return OVERDUE_MS;
      running = { began: now, version: seen, answers, overdue, isRetry: !pending };
      return running;
    },
    // A provider gives whole data, so there is nothing to wait for as there is with a file.
    answered(fresh) {
      answers = newest([answers, fresh]);
      pending ??= { first: performance.now(), last: Number.NEGATIVE_INFINITY };
    },
    end(attempt) {
      if (running === attempt) running = undefined;
      return attempt.began >= concluded;
    },
    conclude(attempt, needsRetry) {
      const now = performance.now();
      concluded = attempt.began;
      retryAt = needsRetry ? now + interval : Number.POSITIVE_INFINITY;
      if (inputs.version !== attempt.version) pending = { first: now, last: now };
      else if (attempt.answers === answers) pending = undefined;
    },
  };
}
