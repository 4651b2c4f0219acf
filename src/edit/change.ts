// One edit, from taking the lock to the reload.

import { ConfigError, isRefusal, outcomeOf } from '../base/errors.js';
import { frozenCopy, isMapping, type KeyPath, type Mapping, mutableCopy, valueAt } from '../base/tree.js';
import { raise } from '../base/user-code.js';
import { type Context, createContext } from '../context/context.js';
import { untilDone } from '../inputs/awaited.js';
import { createInputs } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { runStages } from '../load.js';
import type { EditedFile } from '../options/results.js';
import type { Layer } from '../read/layer.js';
import type { FileRequest } from '../read/request.js';
import { type State, startAfresh } from '../reload/state.js';
import { reloadAsync } from '../reload/waiting.js';
import { changedPaths } from '../watch/changes.js';
import { readDocument } from './document.js';
import { HalfWrittenError } from './in-place.js';
import { converterOf } from './keys.js';
import { busy, inTurn, type Patience, pause, renew, timeLeft } from './queue.js';
import { sayNothingChanged, withoutLinesOf } from './refusals.js';
import { requireRoomToEdit } from './room.js';
import { type Saves, savesInProgress } from './saves.js';
import { isUntouched, realPathOf, replaceStored, requireWritable, type StoredFile, withStoredFile } from './stored.js';
import { isEditable, targetOf, uneditable } from './target.js';
import {
  holdsSecret,
  layerHiding,
  mergedLoad,
  refusalOr,
  refuseHarm,
  refuseHiddenMisfits,
  startTrials,
  type Trials,
} from './trial.js';

/** What a change can ask about the config, with the file as it was read. */
export interface Draft {
  readonly file: string;
  /** A mutable copy of the file's data. */
  readonly data: Mapping;
  run<T>(stages: (context: Context) => T): Promise<T>;
  merged(): Promise<Loaded | undefined>;
}

/** What the data alone does not tell of a change. The last two have the file's own spelling. */
export interface Intent {
  /** The key that was named, as the config has it. */
  readonly key?: KeyPath;
  readonly set?: KeyPath;
  readonly removedItem?: KeyPath;
}

export type Change = (draft: Draft) => Promise<Intent>;

export interface Outcome {
  readonly file: string;
  readonly changed: string[];
  readonly hidden: readonly { readonly key: string; readonly by: Layer }[];
  /** The key of a `set` or an `unset`, as the config has it. */
  readonly key: KeyPath | undefined;
  /** Whether what the file has at that key is secret. */
  holdsSecret(): boolean;
}

interface Job {
  readonly state: State;
  readonly where: EditedFile;
  readonly request: FileRequest;
  readonly change: Change;
  readonly trials: Trials;
  readonly saves: Saves;
}

/** What a change makes of the file. The paths are spelt as in the config. */
interface Revision {
  readonly bytes: Buffer;
  readonly isChanged: boolean;
  readonly changed: readonly KeyPath[];
  readonly keysSet: readonly KeyPath[];
  readonly key: KeyPath | undefined;
}

/** The time that an editor gets to finish its save, before the edit starts again. */
const RESTART_MS = 10;

export function freshContext({ settings, inputs, from }: State, awaited?: Context['conditions']['awaited']): Context {
  return createContext(settings, createInputs(inputs.env, inputs.pipes), { from, awaited });
}

export function applyChange(state: State, where: EditedFile, change: Change): Promise<Outcome> {
  return inChosenFile(state, where, change, savesInProgress(state)).catch(sayNothingChanged);
}

async function inChosenFile(state: State, where: EditedFile, change: Change, saves: Saves): Promise<Outcome> {
  const request = await chooseFile(state, where);
  const outcome = await inTurn(realPathOf(request.file), async (patience) => {
    startAfresh(state);
    const trials = await startTrials(state, request.file);
    const stored = await untilStored({ state, where, request, change, trials, saves }, patience);
    if (!stored) return undefined;
    for (let above = state.parent; above; above = above.parent) above.atCache = undefined;
    // The file is stored. If the config does not load yet, the finder keeps its last good one.
    await reloadAsync(state).catch((error: unknown) => error instanceof ConfigError || Promise.reject(error));
    return stored;
  });
  return outcome ?? inChosenFile(state, where, change, saves);
}

async function chooseFile(state: State, where: EditedFile): Promise<FileRequest> {
  const request = await untilDone((awaited) => targetOf(freshContext(state, awaited), where));
  if (!isEditable(state.settings, request)) throw uneditable(freshContext(state), where, request);
  return request;
}

/** Undefined if the edit is for another file by now. */
async function untilStored(job: Job, patience: Patience): Promise<Outcome | undefined> {
  const { state, where, request, saves } = job;
  const { file } = request;
  // Slow steps renew `patience`, so they could keep an edit starting again for ever.
  const restarts: Patience = { deadline: 0 };
  for (let isFirst = true; ; isFirst = false) {
    await saves.awaitMissing();
    if ((await chooseFile(state, where)).file !== file) return undefined;
    const outcome = await withStoredFile(file, { patience, isUsers: where === 'user' }, async (stored) => {
      if (await saves.mustStartAgain(stored)) return undefined;
      return attempt(job, stored).catch((error: unknown) => {
        // What was refused may have been half of an editor's save.
        if (isRefusal(error) && !(error instanceof HalfWrittenError) && !isUntouched(stored)) return undefined;
        throw error;
      });
    });
    if (outcome) return outcome;
    // However long the first attempt took, there is time for another.
    if (isFirst) [patience, restarts].forEach(renew);
    if (timeLeft(restarts) <= 0) throw busy(file);
    await pause(RESTART_MS);
  }
}

/** Undefined if the file was saved meanwhile, or the lock was lost. */
async function attempt(given: Job, stored: StoredFile): Promise<Outcome | undefined> {
  const { file, noteStep } = stored;
  const run: Trials['run'] = (...args) => given.trials.run(...args).finally(noteStep);
  const job = { ...given, trials: { ...given.trials, run } };
  const revision = await revise(job, stored);
  if (revision.isChanged) requireWritable(stored);
  const { loaded, hidden } = await tryOut(job, revision).catch((error: unknown) => raise(withoutLinesOf(file, error)));
  const isPrivate = (): boolean => !stored.bytes && (job.where === 'user' || !loaded || holdsSecret(loaded, file, []));
  const isDone = revision.isChanged
    ? replaceStored(stored, revision.bytes, isPrivate() ? 0o600 : undefined)
    : isUntouched(stored);
  if (!isDone) return undefined;
  const { key } = revision;
  const changed = [...new Set(revision.changed.map((path) => path.join('.')))].sort();
  return { file, changed, hidden, key, holdsSecret: () => !!loaded && holdsSecret(loaded, file, key ?? []) };
}

/** Lets the change work on a copy of the file's data. */
async function revise({ state, where, request, change, trials }: Job, stored: StoredFile): Promise<Revision> {
  const { file, noteStep, bytes: before = Buffer.alloc(0) } = stored;
  requireRoomToEdit(state.settings, request, before);
  const document = readDocument({ settings: state.settings, inputs: state.inputs, request, noteStep }, before);
  if (!document) throw uneditable(freshContext(state), where, request);
  const data = mutableCopy(document.data);
  const intent = await change({
    file,
    data,
    run: (stages) => trials.run(stages, before),
    merged: () => mergedLoad(trials, before),
  });
  const wanted = finished(data, file);
  noteStep();
  const bytes = document.with(wanted, intent.removedItem);
  const changed = bytes === before ? [] : changedPaths(document.data, wanted);
  const keysSet = intent.set ? [intent.set] : changed.flatMap((path) => leavesAt(wanted, path));
  const convert = converterOf(state.settings);
  const converted = (path: KeyPath): KeyPath => path.map(convert);
  return {
    bytes,
    isChanged: bytes !== before,
    changed: changed.map(converted),
    keysSet: keysSet.map(converted),
    key: intent.key && converted(intent.key),
  };
}

/** Gives the load with the new bytes, as far as it gets. Throws if they must not be stored. */
async function tryOut(
  { state, request: { file }, trials }: Job,
  { bytes, isChanged, keysSet }: Revision,
): Promise<{ loaded: Loaded | undefined; hidden: Outcome['hidden'] }> {
  const tried = await refusalOr(trials.run(runStages, bytes));
  if (isChanged && tried instanceof ConfigError) await refuseHarm(trials, tried, keysSet);
  const loaded = tried instanceof ConfigError ? await mergedLoad(trials, bytes) : tried;
  if (isChanged && loaded && !loaded.located.files.includes(file))
    throw new ConfigError('OPTION', 'this finder would not read the file', { file });
  const hidden = keysSet.flatMap((path) => {
    const by = loaded && layerHiding(loaded, file, path);
    return by ? { path, key: path.join('.'), by } : [];
  });
  const paths = hidden.map(({ path }) => path);
  if (isChanged && paths.length > 0 && state.settings.schema) await refuseHiddenMisfits(trials, file, bytes, paths);
  return { loaded, hidden };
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
function leavesAt(data: Mapping, keys: KeyPath): KeyPath[] {
  const value = valueAt(data, keys);
  if (value === undefined) return [];
  const inner = isMapping(value) ? Object.keys(value) : [];
  return inner.length > 0 ? inner.flatMap((key) => leavesAt(data, [...keys, key])) : [keys];
}
