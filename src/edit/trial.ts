// The whole load, tried with the new text before that is stored.

import { ConfigError, isRefusal } from '../base/errors.js';
import { equal, isMapping, type KeyPath, valueOnPath } from '../base/tree.js';
import { type Answers, type Context, createContext } from '../context/context.js';
import { untilDone } from '../inputs/awaited.js';
import { createInputs } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { makeConfig, runStages } from '../load.js';
import type { Located } from '../locate/search.js';
import type { Settings } from '../options/settings.js';
import type { Layer } from '../read/layer.js';
import type { FoundItem } from '../read/layers.js';
import type { State } from '../reload/state.js';
import { askAll } from '../reload/waiting.js';
import { withBytes } from './overlay.js';

const lazy = {
  problems: (): typeof import('../inspect/problems.js') => require('../inspect/problems.js'),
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
  return promise.catch((error: unknown) => (isRefusal(error) ? error : Promise.reject(error)));
}

/** The load as far as the merge, which is enough to tell who sets what while the schema still refuses the config. */
export async function mergedLoad(trials: Trials, bytes: Buffer): Promise<Loaded | undefined> {
  const unchecked = { schema: undefined, finalize: undefined, strict: false };
  const outcome = await refusalOr(trials.run(runStages, bytes, unchecked));
  return outcome instanceof ConfigError ? undefined : outcome;
}

/** A config that loaded must go on loading. One that did not may be filled or mended key by key. */
export async function refuseHarm(trials: Trials, error: ConfigError, keysSet: readonly KeyPath[]): Promise<void> {
  if ([error, ...(error.problems ?? [])].some(atOrBelow(keysSet))) throw error;
  if (!trials.lacksProviders && !((await refusalOr(trials.run(runStages))) instanceof ConfigError)) throw error;
}

/** The schema never sees a value that is overridden. So it is shown a load in which the file lies above all others. */
export async function refuseHiddenMisfits(
  trials: Trials,
  file: string,
  bytes: Buffer,
  hidden: readonly KeyPath[],
): Promise<void> {
  const isOwn = (item: FoundItem): number => Number('file' in item && item.file === file);
  const make = (context: Context, located: Located): Loaded =>
    makeConfig(context, { ...located, items: located.items.toSorted((a, b) => isOwn(a) - isOwn(b)) });
  const nothingAbove = { envOverrides: undefined, flags: undefined, overrides: undefined, strict: false };
  const outcome = await refusalOr(trials.run((start) => runStages(start, { make }), bytes, nothingAbove));
  const misfits = outcome instanceof ConfigError && outcome.problems?.filter(atOrBelow(hidden));
  if (misfits && misfits.length > 0)
    throw lazy.problems().problemsError(
      'the config would not be valid once this value applies',
      misfits,
      misfits.map(({ message }) => message),
    );
}

/** Gives a test of whether a fault lies at or below one of the paths. */
function atOrBelow(paths: readonly KeyPath[]): (fault: { key?: string }) => boolean {
  const dotted = new Set(paths.map((path) => path.join('.')));
  const has = (key: string): boolean =>
    dotted.has(key) || (key.includes('.') && has(key.slice(0, key.lastIndexOf('.'))));
  return ({ key = '' }) => has(key);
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

/** Whether `masked()` would hide any of what the file has at the path. Of a list, that is all of it. */
export function holdsSecret(loaded: Loaded, file: string, path: KeyPath): boolean {
  const { asData, maskFor } = lazy.masked();
  const data = asData(loaded.layers.findLast(({ read }) => read?.request.file === file)?.data);
  return !equal(valueOnPath(maskFor(loaded)(data, []), path, isMapping), valueOnPath(data, path, isMapping));
}
