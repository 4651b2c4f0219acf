// What `watch` and `watchFiles` are given, and how they call the caller's functions.

import { BOOLEAN, checkOptions, checkValue, FUNCTION, type Rule } from '../options/rule.js';
import type { WatchOptions } from '../options/watching.js';

const milliseconds = (least: number): Rule => [
  `a number of milliseconds from ${least} to 2 ** 31 - 1`,
  (value) => typeof value === 'number' && value >= least && value < 2 ** 31,
];
const RULES = { onError: FUNCTION, debounce: milliseconds(0), interval: milliseconds(1), persistent: BOOLEAN };

export interface WatchSettings extends Required<Omit<WatchOptions, 'onError'>> {
  /** Hands an error to `onError`. */
  report(error: unknown): void;
}

export function watchSettings(listener: unknown, options: WatchOptions): WatchSettings {
  checkValue('listener', listener, FUNCTION);
  checkOptions(options, RULES);
  const { onError = warn, debounce = 50, interval = 1000, persistent = true } = options;
  return { debounce, interval, persistent, report: (error) => guard(() => onError(error as Error), warn) };
}

/** Neither a throw nor a rejection from the caller's function may end the watch. */
export function guard(action: () => unknown, onFailure: (error: unknown) => void): void {
  new Promise((resolve) => resolve(action())).catch(onFailure);
}

function warn(error: unknown): void {
  process.emitWarning(error instanceof Error ? error : String(error));
}
