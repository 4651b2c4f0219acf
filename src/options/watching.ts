// The types of `watch`.
import type { Config, Frozen } from './results.js';

/** What a watch's listener gets. */
export interface Change<T = Config> {
  /** The new config, which the finder now has. */
  readonly config: Frozen<T>;
  /** The last good config before it. */
  readonly previous: Frozen<T>;
  /** The dotted keys that differ, sorted. */
  readonly changed: string[];
}

/** The second argument of `watch`. */
export interface WatchOptions {
  /** Gets each bad edit once, as a `ConfigError`, and whatever the listener throws. Default: a process warning. */
  onError?: ((error: Error) => void) | undefined;
  /** Milliseconds for which the files must hold still before they are loaded. Default 50. */
  debounce?: number | undefined;
  /** Milliseconds between the looks that cover missed file events. Default 1000. */
  interval?: number | undefined;
  /** Whether the watch keeps the process alive. Default true. */
  persistent?: boolean | undefined;
}

/** A running watch. */
export interface Watcher {
  /** Ends the watch, and releases all that it holds. */
  close(): void;
}
