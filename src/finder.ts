import { ConfigError, type Problem } from './base/errors.js';
import type { Path } from './base/paths.js';
import { type Key, keyPath, mutableCopy, valueAt } from './base/tree.js';
import type { Editable } from './base/user-code.js';
import { createContext } from './context/context.js';
import { createInputs } from './inputs/record.js';
import type { Loaded } from './inspect/loaded.js';
import { findFiles } from './load.js';
import { givenOut } from './options/gate.js';
import type { AnyKey, DeclaredKey, ValueAt } from './options/keys.js';
import type { Config, Edited, EditedFile, Explanation, Frozen } from './options/results.js';
import { BOOLEAN, checkOptions } from './options/rule.js';
import type { Options } from './options/types.js';
import type { Change, Watcher, WatchOptions } from './options/watching.js';
import { current, loadCandidate } from './reload/candidate.js';
import { commitLoad, createState, RECIPE, type Recipe, type State, startAfresh } from './reload/state.js';

const lazy = {
  at: (): typeof import('./at/cache.js') => require('./at/cache.js'),
  edit: (): typeof import('./edit/index.js') => require('./edit/index.js'),
  masked: (): typeof import('./inspect/masked.js') => require('./inspect/masked.js'),
  waiting: (): typeof import('./reload/waiting.js') => require('./reload/waiting.js'),
  inspect: (): typeof import('./inspect/index.js') => require('./inspect/index.js'),
  problems: (): typeof import('./reload/problems.js') => require('./reload/problems.js'),
  watchFiles: (): typeof import('./watch/files.js') => require('./watch/files.js'),
  watch: (): typeof import('./watch/watch.js') => require('./watch/watch.js'),
};

/** How `at` hands a new finder its state, in place of options. */
class Inherited {
  constructor(readonly state: State) {}
}

/**
 * Finds an application's configuration from its name.
 *
 * ```ts
 * const finder = new ConfigFinder({ name: 'shop', path: '/srv/shop' });
 * const config = finder.load(); // shop.*, with shop_local.* merged over it
 * ```
 */
export class ConfigFinder<T = Config> {
  readonly #state: State;

  static {
    Object.defineProperty(ConfigFinder.prototype, RECIPE, {
      value(this: ConfigFinder): Recipe {
        const { settings, from } = this.#state;
        return { options: settings.rawOptions, cwd: settings.cwd, from };
      },
    });
  }

  /** Checks the options and fixes relative paths. Reads nothing. */
  constructor(options: Options<T>) {
    this.#state = options instanceof Inherited ? options.state : createState({ options });
  }

  /** The config for these options or this one file, or undefined when no file is found. */
  static open<T = Config>(optionsOrFile: Options<T> | Path): Frozen<T> | undefined {
    const isFile = typeof optionsOrFile === 'string' || optionsOrFile instanceof URL;
    const finder = new ConfigFinder<T>(isFile ? { file: optionsOrFile } : optionsOrFile);
    return finder.#state.settings.required || finder.find().length > 0 ? finder.load() : undefined;
  }

  /** The normalized name: `my_app` for `My::App`. */
  get name(): string | undefined {
    return this.#state.settings.name;
  }

  /** The deeply frozen config. It is loaded once; later calls return the same object. */
  load(): Frozen<T> {
    return this.#configOf(current(this.#state));
  }

  /**
   * Looks at the environment and the disk anew, and returns the same object if the result is the same. On failure it
   * throws, and the last good config stays. `force` compares every file's bytes, for network file systems.
   */
  reload(options?: { force?: boolean | undefined }): Frozen<T> {
    if (options !== undefined) checkOptions(options, { force: BOOLEAN });
    const state = this.#state;
    startAfresh(state);
    return this.#configOf(
      commitLoad(state, loadCandidate(state, { force: options?.force, guarded: state.settings.required })),
    );
  }

  /**
   * `load` for a config that has to wait: for providers, a script's top-level `await`, or a promise from one of your
   * functions. Afterwards `load`, `get` and `explain` answer at once.
   */
  async loadAsync(options?: { signal?: AbortSignal | undefined }): Promise<Frozen<T>> {
    return this.#configOf(await lazy.waiting().loadAsync(this.#state, options));
  }

  /** `reload` for such a config. It asks every provider again. An aborted call changes nothing. */
  async reloadAsync(options?: { force?: boolean | undefined; signal?: AbortSignal | undefined }): Promise<Frozen<T>> {
    return this.#configOf(await lazy.waiting().reloadAsync(this.#state, options));
  }

  /**
   * A finder with the same options that searches from this directory, or from the directory of this file. The finders
   * of one parent share what they have seen, so it is cheap to ask for each file of a repository. They see edits after
   * their own `reload()`, and after the parent's, new ones start afresh.
   */
  at(path: Path): ConfigFinder<T> {
    const state = this.#state;
    state.atCache ??= lazy.at().createAtCache(state);
    const child = state.atCache.stateAt(path);
    child.parent = state;
    return new ConfigFinder(new Inherited(child) as Options<T>);
  }

  /** The whole config. */
  get(): Frozen<T>;
  /** The value at a key that the schema or `T` declares. Without a fallback, a missing key throws. */
  get<K extends string, V extends ValueAt<T, K>>(
    key: DeclaredKey<T, K>,
    ...fallback: [] | [fallback: V]
  ): ValueAt<T, K>;
  /** The same, with a fallback of another type. */
  get<K extends string, V>(key: DeclaredKey<T, K>, fallback: V): ValueAt<T, K> | V;
  /** The value at `'db.hosts.0'` or `['hosts', 'eu.example.org']`. Without a fallback, a missing key throws. */
  get<V = unknown, K extends string = string>(key: AnyKey<T, K>, fallback?: V): V;
  get(key?: Key, ...fallback: unknown[]): unknown {
    if (key === undefined) return this.load();
    const path = checkedPath(key);
    const value = valueAt(this.load(), path);
    if (value !== undefined) return value;
    if (fallback.length > 0) return fallback[0];
    throw lazy.inspect().missingKey(current(this.#state), path);
  }

  /** A mutable deep copy of the config. Opaque values are shared with it. */
  clone(): T {
    return mutableCopy(current(this.#state).config) as T;
  }

  /** The frozen config with `********` for each secret, as `confind show` prints it. It is meant for logs. */
  masked(): Frozen<Config> {
    return lazy.masked().maskedConfig(current(this.#state));
  }

  /** The absolute paths of the files that the last load merged, in order. Empty before the first load. */
  found(): string[] {
    return [...(this.#state.loaded?.located.files ?? [])];
  }

  /** The files that a load would merge now. What is loaded stays as it is. */
  find(): string[] {
    const { settings, inputs, from } = this.#state;
    return [...findFiles(createContext(settings, createInputs(settings.env, inputs.pipes), { from })).located.files];
  }

  /** Each layer that sets the key, winner first, with the value as that layer wrote it. Empty if none does. */
  explain(key: Key): Explanation[] {
    const path = checkedPath(key);
    const { explain, graphOf } = lazy.inspect();
    const explanations = explain(graphOf(current(this.#state)), path);
    return explanations.map((each) => ({ ...each, value: givenOut(each.value, this.#state.settings) }));
  }

  /** Loads, and returns what is legal but probably a mistake, such as a misspelt key. A sound config has none. */
  check(): Problem[] {
    return lazy.problems().problemsOf(this.#state);
  }

  /**
   * Loads, and then calls `listener` whenever the config changes. A bad edit goes to `onError`, the last good config
   * stays, and watching goes on until `close()`.
   */
  watch(listener: (change: Change<T>) => unknown, options: WatchOptions = {}): Watcher {
    return lazy.watch().watch(this.#state, listener, options);
  }

  /**
   * Follows all that the finders of `at` have looked at, or will. When a config file, a preset or an import changes, comes
   * or goes, later calls of `at` start afresh, and `listener` gets the absolute paths. It loads nothing.
   */
  watchFiles(listener: (change: { files: string[] }) => unknown, options: WatchOptions = {}): Watcher {
    return lazy.watchFiles().watchFiles(this.#state, listener, options);
  }

  /**
   * Sets a key in one file, keeps every other byte of it, and reloads. A string stays that string. With `parse`, the key
   * and the text are read as a flag's. An edit after which the config would no longer load is refused.
   */
  async set(
    key: Key,
    value: unknown,
    options?: { in?: EditedFile | undefined; parse?: boolean | undefined },
  ): Promise<Edited> {
    return lazy.edit().set(this.#state, key, value, options).then(lazy.edit().asEdited);
  }

  /** As `set`, but removes the key from that file. If the file lacks it, nothing changes. */
  async unset(key: Key, options?: { in?: EditedFile | undefined; parse?: boolean | undefined }): Promise<Edited> {
    return lazy.edit().unset(this.#state, key, options).then(lazy.edit().asEdited);
  }

  /**
   * As `set`, for any changes that `change` makes to a copy of the file's data, as it is written. It may be called more
   * than once. Its result is awaited and ignored.
   */
  async edit(change: (data: Editable) => unknown, options?: { in?: EditedFile | undefined }): Promise<Edited> {
    return lazy.edit().edit(this.#state, change, options).then(lazy.edit().asEdited);
  }

  /** The absolute path of the file that `set` would change, whether it exists or not. */
  fileFor(where?: EditedFile): string {
    return lazy.edit().fileFor(this.#state, where);
  }

  #configOf({ config }: Loaded): Frozen<T> {
    return givenOut(config, this.#state.settings) as Frozen<T>;
  }
}

function checkedPath(key: Key): string[] {
  if (typeof key === 'string' || Array.isArray(key)) return keyPath(key);
  throw new ConfigError('OPTION', 'a key must be a dotted string or a list of its parts');
}
