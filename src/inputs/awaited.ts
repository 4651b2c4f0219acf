// How a synchronous pipeline waits. A call that gives a promise stops the pass. Once the promise has settled the pass
// is run again, and each call that it made before gets the result that it had.

import { addTo, equal } from '../base/tree.js';
import { type Call, type CallCache, isPromise, type MaybePromise, raise } from '../base/user-code.js';

/** Thrown to stop a pass. It never reaches a caller. */
export class WaitSignal {
  constructor(readonly settled: Promise<'fulfilled' | 'rejected'>) {}
}

interface Outcome {
  readonly input: unknown;
  /** Gives the value, or throws: the failure, or `WaitSignal`. */
  take(): unknown;
}

/** How often a promise is made anew because its input changed during the wait. The last one then has to do. */
const MOST_RENEWALS = 5;

export function createCallCache(): CallCache {
  const promised = new Map<string, Outcome[]>();
  /** A function that answers at once is called for each use, as in a synchronous load, so each use has its own. */
  const immediate = new Map<string, Outcome>();
  const uses = new Map<string, number>();
  const waitedFor = new Set<string>();

  function resultOf<T>(call: Call, action: () => MaybePromise<T>): T {
    const id = `${call.what}\0${call.key}`;
    const fits = ({ input }: Outcome): boolean => call.isSame?.(input) ?? equal(input, call.input, true);
    const use = uses.get(id) ?? 0;
    uses.set(id, use + 1);
    const promises = promised.get(id) ?? [];
    const earlier = promises.concat(immediate.get(`${id}\0${use}`) ?? []).find(fits) ?? promises[MOST_RENEWALS];
    if (earlier) return earlier.take() as T;

    const outcome: Outcome = { input: call.input, take: action };
    const result = action();
    if (isPromise(result)) {
      const waiting = new WaitSignal(
        Promise.resolve(result).then(
          (value) => {
            outcome.take = () => value;
            return 'fulfilled';
          },
          (error) => {
            outcome.take = () => raise(error);
            return 'rejected';
          },
        ),
      );
      outcome.take = () => raise(waiting);
      addTo(promised, id, outcome);
      waitedFor.add(call.what);
    } else {
      outcome.take = () => result;
      immediate.set(`${id}\0${use}`, outcome);
    }
    return outcome.take() as T;
  }

  return { resultOf, hasWaitedFor: (what) => waitedFor.has(what), startPass: () => uses.clear() };
}

/** Runs the pass again after each wait, until it gets through. It gives a promise only if it has to wait. */
export function untilDone<T>(pass: (awaited: CallCache) => T, awaited = createCallCache()): MaybePromise<T> {
  awaited.startPass();
  try {
    return pass(awaited);
  } catch (error) {
    if (error instanceof WaitSignal) return error.settled.then(() => untilDone(pass, awaited));
    throw error;
  }
}
