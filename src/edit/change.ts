// One edit, from taking the lock to the reload.

import fs from 'node:fs';
import { ConfigError, outcomeOf } from '../base/errors.js';
import { frozenCopy, isMapping, type Mapping, mutableCopy, valueAt } from '../base/tree.js';
import { type Context, createContext } from '../context/context.js';
import { cannotWrite, followLinks, replaceFile } from '../files/replace.js';
import { untilDone } from '../inputs/awaited.js';
import { createInputs, entryOf, readContent } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { runStages } from '../load.js';
import type { EditedFile } from '../options/results.js';
import type { Layer } from '../read/layer.js';
import type { FileRequest } from '../read/request.js';
import { type State, startAfresh } from '../reload/state.js';
import { reloadAsync } from '../reload/waiting.js';
import { changedPaths } from '../watch/changes.js';
import { readDocument } from './document.js';
import { converterOf } from './keys.js';
import { acquire, busy, inTurn, type Lock, type Patience } from './lock.js';
import { isEditable, targetOf, uneditable } from './target.js';
import { layerHiding, mayHoldSecret, mergedLoad, refusalOr, refuseHarm, startTrials, type Trials } from './trial.js';

type Path = readonly string[];

/** What a change can ask about the config, with the file as it was read. */
export interface Draft {
  readonly file: string;
  /** A mutable copy of the file's data. */
  readonly data: Mapping;
  run<T>(stages: (context: Context) => T): Promise<T>;
  merged(): Promise<Loaded | undefined>;
}

/** What the data alone does not tell of a change. The paths have the file's own spelling. */
export interface Intent {
  readonly set?: Path;
  readonly removedItem?: Path;
}

export type Change = (draft: Draft) => Promise<Intent>;

export interface Outcome {
  readonly file: string;
  readonly changed: string[];
  readonly hidden: readonly { readonly key: string; readonly by: Layer }[];
}

interface Job {
  readonly state: State;
  readonly where: EditedFile;
  readonly request: FileRequest;
  /** The path of the file itself, if the request's is a link. */
  readonly real: string;
  readonly change: Change;
}

export function freshContext({ settings, inputs, from }: State, awaited?: Context['conditions']['awaited']): Context {
  return createContext(settings, createInputs(inputs.env, inputs.pipes), { from, awaited });
}

export async function applyChange(state: State, where: EditedFile, change: Change): Promise<Outcome> {
  const request = await untilDone((awaited) => targetOf(freshContext(state, awaited), where));
  if (!isEditable(state.settings, request)) throw uneditable(freshContext(state), where, request);
  const job = { state, where, request, change, real: writing(request.file, () => followLinks(request.file)) };
  return inTurn(job.real, async (patience) => {
    startAfresh(state);
    const outcome = await untilStored(job, patience);
    // The file is stored. If the config does not load yet, the finder keeps its last good one.
    await refusalOr(reloadAsync(state));
    return outcome;
  });
}

async function untilStored(job: Job, patience: Patience): Promise<Outcome> {
  const trials = await startTrials(job.state, job.request.file);
  for (;;) {
    const lock = await lockOrRefusal(job, patience);
    try {
      const outcome = await attempt(job, trials, lock);
      if (outcome) return outcome;
    } finally {
      if (!(lock instanceof ConfigError)) lock.release();
    }
    if (performance.now() > patience.deadline) throw busy(job.request.file);
    // The function of an edit may never give way by itself.
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

/** A directory that may not be written to is an error only once there is something to write. */
async function lockOrRefusal({ where, request, real }: Job, patience: Patience): Promise<Lock | ConfigError> {
  try {
    // The XDG specification asks for private directories.
    return await acquire(real, patience, where === 'user' ? 0o700 : undefined);
  } catch (cause) {
    if (cause instanceof ConfigError) throw cause;
    return cannotWrite(request.file, cause);
  }
}

/** Undefined if the file was saved meanwhile, or the lock was lost. */
async function attempt(job: Job, trials: Trials, lock: Lock | ConfigError): Promise<Outcome | undefined> {
  const { state, where, request, real, change } = job;
  const { file } = request;
  const stored = bytesOf(file);
  const before = stored ?? Buffer.alloc(0);
  const isUntouched = (): boolean => {
    const now = bytesOf(file);
    return stored ? !!now?.equals(stored) : !now;
  };

  const document = readDocument(state.settings, state.inputs, request, before);
  if (!document) throw uneditable(freshContext(state), where, request);
  const data = mutableCopy(document.data);
  const intent = await change({
    file,
    data,
    run: (stages) => trials.run(stages, before),
    merged: () => mergedLoad(trials, before),
  });
  const wanted = finished(data, file);
  const after = document.with(wanted, intent.removedItem);
  const isChanged = after !== before;
  if (isChanged && lock instanceof ConfigError) throw lock;
  if (isChanged && stored && (writing(file, () => fs.statSync(real).mode) & 0o222) === 0)
    throw new ConfigError('WRITE', 'it is read-only; make it writable with chmod', { file });

  const convert = converterOf(state.settings);
  const changed = changedPaths(document.data, wanted);
  const keysSet = (intent.set ? [intent.set] : changed.flatMap((each) => leavesAt(wanted, each))).map((each) =>
    each.map(convert),
  );
  const tried = await refusalOr(trials.run(runStages, after));
  if (isChanged && tried instanceof ConfigError) await refuseHarm(trials, tried, keysSet);
  const loaded = tried instanceof ConfigError ? await mergedLoad(trials, after) : tried;
  if (isChanged && loaded && !loaded.located.files.includes(file))
    throw new ConfigError('OPTION', 'this finder would not read the file', { file });

  if (isChanged && !(lock instanceof ConfigError)) {
    const mode = !stored && (where === 'user' || mayHoldSecret(loaded, file)) ? 0o600 : undefined;
    const mayProceed = (): boolean => isUntouched() && lock.isHeld();
    // If another has taken the lock over, the place of the temporary file may be gone too.
    const store = (): boolean =>
      lock.isHeld() && replaceFile(real, after, { mode, temporary: lock.temporary, mayProceed });
    if (!writing(file, store)) return undefined;
  } else if (!isUntouched()) return undefined;

  const hidden = keysSet.flatMap((each) => {
    const by = loaded && layerHiding(loaded, file, each);
    return by ? { key: each.join('.'), by } : [];
  });
  return { file, changed: changed.map((each) => each.map(convert).join('.')).sort(), hidden };
}

/** Undefined if there is no such file, even at the end of a link. */
function bytesOf(file: string): Buffer | undefined {
  const inputs = createInputs(undefined);
  const { kind, problem } = entryOf(inputs, file);
  if (kind === 'missing' || problem === 'dangling') return undefined;
  if (kind === 'directory' || problem === 'special') throw cannotWrite(file, new Error('it is not a regular file'));
  return readContent(inputs, file).bytes;
}

/** A key whose value is `undefined` is not set, as in any layer. */
export function finished(data: Mapping, file: string): Mapping {
  const copy = outcomeOf(() => frozenCopy(data));
  if (isMapping(copy)) return copy;
  throw new ConfigError('WRITE', copy instanceof ConfigError ? copy.message : 'the data must stay a plain object', {
    file,
  });
}

/** The keys that have a value at or below the path. A list is one value. */
function leavesAt(data: Mapping, keys: Path): Path[] {
  const value = valueAt(data, keys);
  if (value === undefined) return [];
  const inner = isMapping(value) ? Object.keys(value) : [];
  return inner.length > 0 ? inner.flatMap((key) => leavesAt(data, [...keys, key])) : [keys];
}

function writing<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw cause instanceof ConfigError ? cause : cannotWrite(file, cause);
  }
}
