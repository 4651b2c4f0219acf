// The steps that `load`, `reload` and `watch` are made of.

import { ConfigError } from '../base/errors.js';
import { equal } from '../base/tree.js';
import { type Answers, createContext, type LoadConditions } from '../context/context.js';
import { consistently, refresh } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { runStages } from '../load.js';
import { commitLoad, type State, tick } from './state.js';
import { keepUnchanged } from './unchanged.js';

const lazy = {
  providers: (): typeof import('./providers.js') => require('./providers.js'),
};

export interface ReloadRequest {
  /** Compare every file's bytes. */
  readonly force?: boolean;
  /** Refuse an emptied file, and the loss of the main files. */
  readonly guarded?: boolean;
  /** The providers' answers. Without them, all are asked. */
  readonly answers?: Answers;
}

export function current(state: State): Loaded {
  return state.loaded ?? commitLoad(state, loadCandidate(state, {}));
}

/** What the config is now, at the least cost. The state keeps its last good load. */
export function loadCandidate(state: State, { force, guarded, answers }: ReloadRequest): Loaded {
  const hasProviders = state.settings.sources.some((source) => 'provider' in source);
  const conditions = {
    guarded,
    began: tick(),
    answers: answers ?? (hasProviders ? lazy.providers().askNow(state) : undefined),
  };
  if (!state.parentCache) refresh(state.inputs, force);
  return runPass(state, conditions);
}

export function runPass(state: State, conditions: LoadConditions): Loaded {
  if (state.isLoading) throw new ConfigError('CYCLE', 'the finder was asked for its config while it was loading it');
  state.isLoading = true;
  try {
    return state.parentCache?.load(state.from as string, conditions) ?? runOwnPass(state, conditions);
  } finally {
    state.isLoading = false;
  }
}

/** Runs the stages over the inputs as they were last seen, unless the result cannot differ from the last. */
function runOwnPass({ settings, inputs, from, loaded: last }: State, given: LoadConditions): Loaded {
  if (last?.version === inputs.version && !last.context.notes.ranCode && !given.answers?.size) return last;
  const conditions = { from, earlierFiles: last?.context.notes.files, ...given };
  const next = consistently(inputs, () => {
    conditions.awaited?.startPass();
    return runStages(createContext(settings, inputs, conditions), { guard: conditions.guarded ? last : undefined });
  });
  if (!last) return next;
  // Most reloads change nothing, which is far quicker to see than what is left of a change.
  const isSame = equal(last.config, next.config, true);
  return { ...next, config: isSame ? last.config : keepUnchanged(last, next.config) };
}
