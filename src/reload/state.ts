// What a finder keeps between loads.

import type { Answers } from '../context/context.js';
import type { Inputs } from '../inputs/record.js';
import { createInputs } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import type { Settings } from '../options/settings.js';
import { finderSettings } from '../options/settings.js';
import type { Options } from '../options/types.js';

export interface State {
  readonly settings: Settings;
  readonly inputs: Inputs;
  /** The last good load. */
  loaded: Loaded | undefined;
  /** Counts the loads and the calls of providers, to tell which of two began later. */
  clock: number;
  /** Set once the finder has been asked to wait. Its watches then wait too. */
  waiting?: Waits;
  /** To be told when a load is kept. */
  listeners: readonly (() => void)[];
}

/** The loads that wait. */
export interface Waits {
  /** What the providers gave each load that is under way. */
  readonly open: Set<{ readonly answers: Answers }>;
  /** The first load, while it is under way. */
  first?: Promise<Loaded>;
  /** How it last failed, and with which version of the inputs. */
  failure?: { readonly error: unknown; readonly version: number; readonly hasWaited: boolean };
}

export function createState(options: Options<unknown>): State {
  const settings = finderSettings(options);
  return { settings, inputs: createInputs(settings.env), loaded: undefined, clock: 0, listeners: [] };
}

export function keep(state: State, loaded: Loaded): Loaded {
  state.loaded = loaded;
  for (const tell of state.listeners) tell();
  return loaded;
}

/** Gives a way to stop. */
export function onKeep(state: State, listener: () => void): () => void {
  state.listeners = [...state.listeners, listener];
  return () => {
    state.listeners = state.listeners.filter((each) => each !== listener);
  };
}
