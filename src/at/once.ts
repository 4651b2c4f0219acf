// Work that is done once for all finders of `at`, also if their loads overlap.

import { OwnFilesError } from '../base/errors.js';
import { isPromise, type MaybePromise, raise } from '../base/user-code.js';
import type { Once, Sharing } from '../context/context.js';

interface Outcome {
  readonly mayShare: () => boolean;
  /** Set until the promise has settled. It never rejects. */
  pending?: Promise<void>;
  /** Gives the value, or throws the failure. */
  take(): unknown;
}

export function createOnce(): Once {
  const outcomes = new Map<unknown, Outcome>();

  function once<T>(id: unknown, action: () => MaybePromise<T>, sharing: Sharing): MaybePromise<T> {
    const known = outcomes.get(id);
    if (!known?.mayShare()) return start(id, action, sharing);
    if (!known.pending) return known.take() as T;
    // A load that cannot wait must fail as it would alone.
    if (!sharing.canWait) return action();
    return known.pending.then(() => (known.mayShare() ? (known.take() as T) : once(id, action, sharing)));
  }

  function start<T>(id: unknown, action: () => MaybePromise<T>, sharing: Sharing): MaybePromise<T> {
    const { canWait, keepsThrow, mayShare = () => true } = sharing;
    let result: MaybePromise<T>;
    try {
      result = action();
    } catch (error) {
      if (keepsThrow && !(error instanceof OwnFilesError)) outcomes.set(id, { mayShare, take: () => raise(error) });
      throw error;
    }
    const outcome: Outcome = { mayShare, take: () => result };
    if (isPromise(result)) {
      if (!canWait) return result;
      outcome.pending = Promise.resolve(result).then(
        (value) => {
          outcome.pending = undefined;
          outcome.take = () => value;
        },
        () => {
          // Those who wait already get the rejection, and the next one tries again.
          if (outcomes.get(id) === outcome) outcomes.delete(id);
        },
      );
    }
    outcomes.set(id, outcome);
    return result;
  }

  return once;
}
