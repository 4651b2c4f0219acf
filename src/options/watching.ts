// The types of `watch`.
import type { Frozen } from './results.js';

export interface Change<T> {
  readonly config: Frozen<T>;
  readonly previous: Frozen<T>;
  /** The dotted keys that differ, sorted. */
  readonly changed: string[];
}

export interface WatchOptions {
  /** Gets each bad edit once, as a `ConfigError`, and whatever the listener throws. Default: a process warning. */
  onError?: (error: Error) => void;
  /** Milliseconds for which the files must hold still before they are loaded. Default 50. */
  debounce?: number;
  /** Milliseconds between the looks that cover missed file events. Default 1000. */
  interval?: number;
  /** Whether the watch keeps the process alive. Default true. */
  persistent?: boolean;
}

export interface Watcher {
  /** Ends the watch, and releases all that it holds. */
  close(): void;
}
