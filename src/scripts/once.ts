import type { MaybePromise } from '../base/user-code.js';
import type { Unit } from './exports.js';

/** Later calls get the outcome of the first. One that comes round in a circle, while the first runs, returns at once. */
export function once(action: Unit['evaluate']): Unit['evaluate'] {
  let outcome: (() => MaybePromise<void>) | undefined;
  return (above) => {
    if (outcome) return outcome();
    outcome = () => {};
    try {
      const result = action(above);
      outcome = () => result;
    } catch (error) {
      outcome = () => {
        throw error;
      };
    }
    return outcome();
  };
}
