// The whole load, tried with the new text before that is stored.

import { ConfigError } from '../base/errors.js';
import { equal, isMapping, type KeyPath, valueOnPath } from '../base/tree.js';
import { type Answers, type Context, createContext } from '../context/context.js';
import { untilDone } from '../inputs/awaited.js';
import { createInputs } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { runStages } from '../load.js';
import type { Settings } from '../options/settings.js';
import type { Layer } from '../read/layer.js';
import type { State } from '../reload/state.js';
import { askAll } from '../reload/waiting.js';
import { withBytes } from './overlay.js';

const lazy = {
  lists: (): typeof import('../base/lists.js') => require('../base/lists.js'),
  masked: (): typeof import('../inspect/masked.js') => require('../inspect/masked.js'),
};

/** The loads of one edit. They ask each provider once, and leave the finder as it is. */
export interface Trials {
  /** Runs stages of a load. Without `bytes`, the file is as it is on the disk. */
  run<T>(stages: (context: Context) => T, bytes?: Buffer, changes?: Partial<Settings>): Promise<T>;
  /** Whether a provider failed, and so is left out. The config does not load then, whatever the file has. */
  readonly lacksProviders: boolean;
}

export async function startTrials(state: State, file: string): Promise<Trials> {
  const { inputs, from } = state;
  const answers: Answers | ConfigError = await refusalOr(askAll(state, {}));
  const lacksProviders = answers instanceof ConfigError;
  const sources = state.settings.sources.filter((source) => !(lacksProviders && 'provider' in source));
  return {
    lacksProviders,
    async run(stages, bytes, changes) {
      const settings = { ...state.settings, sources, ...changes };
      const record = bytes ? withBytes(inputs, file, bytes) : createInputs(inputs.env, inputs.pipes);
      const conditions = { from, answers: answers instanceof ConfigError ? undefined : answers };
      return untilDone((awaited) => stages(createContext(settings, record, { ...conditions, awaited })));
    },
  };
}

export function refusalOr<T>(promise: Promise<T>): Promise<T | ConfigError> {
  return promise.catch((error: unknown) => (error instanceof ConfigError ? error : Promise.reject(error)));
}

/** The load as far as the merge, which is enough to tell who sets what while the schema still refuses the config. */
export async function mergedLoad(trials: Trials, bytes: Buffer): Promise<Loaded | undefined> {
  const unchecked = { schema: undefined, finalize: undefined, strict: false };
  const outcome = await refusalOr(trials.run(runStages, bytes, unchecked));
  return outcome instanceof ConfigError ? undefined : outcome;
}

/** A config that loaded must go on loading. One that did not may be filled or mended key by key. */
export async function refuseHarm(trials: Trials, error: ConfigError, keysSet: readonly KeyPath[]): Promise<void> {
  const dotted = new Set(keysSet.map((path) => path.join('.')));
  const isAtOrBelow = (key = ''): boolean =>
    dotted.has(key) || (key.includes('.') && isAtOrBelow(key.slice(0, key.lastIndexOf('.'))));
  if ([error, ...(error.problems ?? [])].some(({ key }) => isAtOrBelow(key))) throw error;
  if (!trials.lacksProviders && !((await refusalOr(trials.run(runStages))) instanceof ConfigError)) throw error;
}

/** The highest layer above the file that leaves nothing of what the file has at the path. */
export function layerHiding({ layers, context }: Loaded, file: string, path: KeyPath): Layer | undefined {
  const { settings } = context;
  const index = layers.findLastIndex(({ read }) => read?.request.file === file);
  const own = valueOnPath(layers[index]?.data, path, isMapping);
  return layers.slice(index + 1).findLast(({ data }) => {
    const value = valueOnPath(data, path, isMapping);
    const joins =
      Array.isArray(value) && Array.isArray(own) && !!settings.lists && lazy.lists().joinsLower(value, path, settings);
    return value !== undefined && !joins && !(isMapping(value) && isMapping(own));
  });
}

/** If the config does not load far enough to tell, it may. */
export function mayHoldSecret(loaded: Loaded | undefined, file: string): boolean {
  if (!loaded) return true;
  const { asData, maskFor } = lazy.masked();
  const data = asData(loaded.layers.findLast(({ read }) => read?.request.file === file)?.data);
  return !equal(maskFor(loaded)(data, []), data);
}
