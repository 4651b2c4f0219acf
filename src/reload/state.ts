// What a finder keeps between loads.

import type { Path } from '../base/paths.js';
import type { Answers, LoadConditions, Once } from '../context/context.js';
import { createInputs, type Inputs } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { finderSettings, type Settings } from '../options/settings.js';
import type { Options } from '../options/types.js';

/** What the finders of `at` share. */
export interface AtCache {
  readonly once: Once;
  readonly looks: {
    /** All that the finders have looked at. */
    readonly all: Inputs;
    /** The record of each config that they have made. */
    readonly ofConfigs: readonly Inputs[];
    /** For each path, the start of the first load that looked at it. */
    readonly starts: ReadonlyMap<string, string>;
  };
  stateAt(path: Path): State;
  load(from: string, conditions: LoadConditions): Loaded;
  /** Gives a finder a record of its own, with what its load has looked at. */
  release(state: State): void;
}

export interface State {
  readonly settings: Settings;
  inputs: Inputs;
  /** The path that `at` was given, if it made this finder. */
  readonly from: string | undefined;
  /** The finder whose `at` made it. */
  parent: State | undefined;
  /** The last good load. */
  loaded: Loaded | undefined;
  isLoading: boolean;
  /** Set once the finder has been asked to wait. Its watches then wait too. */
  waiting?: PendingLoads;
  /** The cache of the finders that its `at` makes, until it reloads. */
  atCache: AtCache | undefined;
  /** The cache that it loads from, if `at` made it, until it reloads. */
  parentCache: AtCache | undefined;
  /** To be told when a finder of its `at` has looked at more. */
  atListeners?: Set<(cache: AtCache) => void>;
  /** To be told when a load is kept. */
  listeners: readonly (() => void)[];
}

/** The loads that wait. */
export interface PendingLoads {
  /** What the providers gave each load that is under way. */
  readonly open: Set<{ readonly answers: Answers }>;
  /** The first load, while it is under way. */
  first?: Promise<Loaded>;
  /** How it last failed, and with which version of the inputs. */
  failure?: { readonly error: unknown; readonly version: number; readonly hasWaited: boolean };
}

/** All that it takes to make the same finder again, in any copy of confind. */
export interface Recipe {
  readonly options: Options<unknown>;
  readonly cwd?: string;
  readonly from?: string;
}

/** The finder's method that gives its recipe, for `confind --from`. Other versions call it too, so its form must stay. */
export const RECIPE = Symbol.for('confind.recipe');

export function createState({ options, cwd, from }: Recipe): State {
  const settings = finderSettings(options, cwd);
  return stateOf(settings, createInputs(settings.env), from);
}

export function stateOf(settings: Settings, inputs: Inputs, from?: string, cache?: AtCache): State {
  return {
    settings,
    inputs,
    from,
    parent: undefined,
    loaded: undefined,
    isLoading: false,
    atCache: cache,
    parentCache: cache,
    listeners: [],
  };
}

let clock = 0;

/** Numbers the loads and the calls of providers, to tell which of two began later. */
export function tick(): number {
  return ++clock;
}

/** From now on this finder, and those that it makes, look at the disk anew. */
export function startAfresh(state: State): void {
  state.parentCache?.release(state);
  state.parentCache = undefined;
  state.atCache = undefined;
}

export function commitLoad(state: State, loaded: Loaded): Loaded {
  if (state.loaded) startAfresh(state);
  state.loaded = loaded;
  for (const tell of state.listeners) tell();
  return loaded;
}

/** Gives a way to stop. */
export function onCommit(state: State, listener: () => void): () => void {
  state.listeners = [...state.listeners, listener];
  return () => {
    state.listeners = state.listeners.filter((each) => each !== listener);
  };
}
