// What a finder keeps between loads, and the steps that `load`, `reload` and `watch` are made of.

import type { Problem } from '../base/errors.js';
import { ConfigError } from '../base/errors.js';
import { equal } from '../base/tree.js';
import type { Inputs } from '../inputs/record.js';
import { consistently, createInputs, refresh } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { lazy } from '../lazy.js';
import { runStages } from '../load.js';
import type { Settings } from '../options/settings.js';
import { finderSettings } from '../options/settings.js';
import type { Options } from '../options/types.js';
import { createContext } from '../read/context.js';

export interface State {
  readonly settings: Settings;
  readonly inputs: Inputs;
  /** The last good load. */
  loaded: Loaded | undefined;
  /** The running watches, to be told when it is replaced. */
  watches: readonly (() => void)[];
}

export interface Look {
  /** Compare every file's bytes. */
  readonly force?: boolean;
  /** Refuse an emptied file, and the loss of the main files. */
  readonly guarded?: boolean;
}

export function createState(options: Options<unknown>): State {
  const settings = finderSettings(options);
  return { settings, inputs: createInputs(settings.env), loaded: undefined, watches: [] };
}

export function current(state: State): Loaded {
  return state.loaded ?? keep(state, examine(state, {}));
}

/** What the config is now, at the least cost. The state keeps its last good load. */
export function examine({ settings, inputs, loaded: last }: State, { force, guarded }: Look): Loaded {
  refresh(inputs, force);
  if (last?.version === inputs.version && !last.volatile) return last;
  const terms = { earlierFiles: last?.located.search.pass.files, guarded };
  const next = consistently(inputs, () =>
    runStages(createContext(settings, inputs, terms), guarded ? last : undefined),
  );
  return last && equal(last.config, next.config, true) ? { ...next, config: last.config } : next;
}

export function keep(state: State, loaded: Loaded): Loaded {
  state.loaded = loaded;
  for (const tell of state.watches) tell();
  return loaded;
}

/** The problems of the current config. What `strict` refuses is returned like any other. */
export function problemsOf(state: State): Problem[] {
  try {
    return lazy.inspect().findProblems(current(state));
  } catch (error) {
    const problems = error instanceof ConfigError ? error.problems : undefined;
    if (!problems || problems.every(({ kind }) => kind === 'schema')) throw error;
    return [...problems];
  }
}

export function missingKey({ located }: Loaded, path: readonly string[]): ConfigError {
  const key = path.join('.');
  const files = located.files.join(', ') || 'no config file was found';
  return new ConfigError('MISSING_KEY', `the key ${key} is not set (${files})`, { key });
}
