// `loadAsync` and `reloadAsync`: the same pass as a synchronous load's, run again after each wait.

import { type CallCache, isPromise } from '../base/user-code.js';
import type { Answers } from '../context/context.js';
import { createCallCache, WaitSignal } from '../inputs/awaited.js';
import { refresh } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import { BOOLEAN, checkOptions, type Rule } from '../options/rule.js';
import { type ReloadRequest, runPass } from './candidate.js';
import { ask, newest, providersOf } from './providers.js';
import { commitLoad, onCommit, type PendingLoads, type State, startAfresh, tick } from './state.js';

const SIGNAL: Rule = ['an AbortSignal', (value) => typeof Object(value).throwIfAborted === 'function'];

interface WaitingRequest extends ReloadRequest {
  readonly signal?: AbortSignal;
  readonly notes?: Notes;
}

/** What a load notes for its caller as it goes, to tell what a failure means. */
export interface Notes {
  hasWaited?: boolean;
  /** The last promise that it waited for was rejected. The same inputs may load another time. */
  wasRejected?: boolean;
}

/** The passes that share the results of the caller's functions. */
interface Round {
  readonly began: number;
  /** What the finder had when it began. */
  readonly replaces: Loaded | undefined;
  readonly answers: Answers;
  readonly awaited: CallCache;
}

function waitingOf(state: State): PendingLoads {
  state.waiting ??= { open: new Set() };
  return state.waiting;
}

export async function loadAsync(state: State, options: { signal?: AbortSignal } = {}): Promise<Loaded> {
  checkOptions(options, { signal: SIGNAL });
  const { signal } = options;
  signal?.throwIfAborted();
  const waiting = waitingOf(state);
  // Calls that overlap share one load. If its own caller aborts it, the next takes over.
  while (!state.loaded && waiting.first) {
    await unlessAborted(waiting.first, signal).catch((error: unknown) => {
      if (signal?.aborted || error === waiting.failure?.error) throw error;
    });
  }
  if (state.loaded) return state.loaded;

  waiting.first = loadFirst(state, signal).finally(() => {
    waiting.first = undefined;
  });
  return waiting.first;
}

/** Ends as soon as the finder has a config, whichever call loaded it. */
async function loadFirst(state: State, signal: AbortSignal | undefined): Promise<Loaded> {
  const controller = new AbortController();
  const giveUp = (): void => controller.abort(signal?.reason);
  signal?.addEventListener('abort', giveUp);
  const stopListening = onCommit(state, giveUp);
  const notes: Notes = {};
  try {
    return await loadCandidateLater(state, { signal: controller.signal, notes }, (loaded) => commitLoad(state, loaded));
  } catch (error) {
    if (signal?.aborted) throw error;
    if (state.loaded) return state.loaded;
    waitingOf(state).failure = { error, version: state.inputs.version, hasWaited: !!notes.hasWaited };
    throw error;
  } finally {
    signal?.removeEventListener('abort', giveUp);
    stopListening();
  }
}

export async function reloadAsync(
  state: State,
  options: { force?: boolean; signal?: AbortSignal } = {},
): Promise<Loaded> {
  checkOptions(options, { force: BOOLEAN, signal: SIGNAL });
  waitingOf(state);
  startAfresh(state);
  return loadCandidateLater(state, { ...options, guarded: state.settings.required }, (loaded) =>
    commitLoad(state, loaded),
  );
}

/**
 * As `loadCandidate`. `finish` gets the result in the very tick that made it, so that nothing newer can come between.
 *
 * Of two loads that overlap, nobody can tell whose macro or script saw the newer value. So a load replaces only the
 * config that was there when it began. If another has come since, it takes that one, or else begins again.
 */
export async function loadCandidateLater<T>(
  state: State,
  request: WaitingRequest,
  finish: (loaded: Loaded) => T,
): Promise<T> {
  const { signal, guarded, force, notes = {} } = request;
  signal?.throwIfAborted();
  // Before any wait, so that a later load, which may answer for this one, sees what it finds.
  if (force) refresh(state.inputs, true);
  const called = tick();
  const own = request.answers ?? (await askAll(state, request));
  const { open } = waitingOf(state);
  const entry = { answers: own };
  open.add(entry);
  try {
    let round = beginRound(state, [own]);
    for (;;) {
      signal?.throwIfAborted();
      const installed = state.loaded;
      if (installed && isAsFresh(installed, called, own)) return finish(installed);
      const outcome = tryPass(state, round, guarded);
      if (outcome instanceof WaitSignal) {
        notes.hasWaited = true;
        notes.wasRejected = (await unlessAborted(outcome.settled, signal)) === 'rejected';
        continue;
      }
      signal?.throwIfAborted();
      if (installed === round.replaces || outcome.config === installed?.config) return finish(outcome);
      // With the answers of all who wait, one more round serves them all.
      round = beginRound(
        state,
        Array.from(open, ({ answers }) => answers),
      );
    }
  } finally {
    open.delete(entry);
  }
}

function beginRound(state: State, answers: readonly Answers[]): Round {
  return { began: tick(), replaces: state.loaded, answers: newest(answers), awaited: createCallCache() };
}

function tryPass(state: State, { began, answers, awaited }: Round, guarded: boolean | undefined): Loaded | WaitSignal {
  refresh(state.inputs);
  try {
    return runPass(state, {
      guarded,
      began,
      awaited,
      answers: newest([state.loaded?.context.conditions.answers, answers]),
    });
  } catch (error) {
    if (error instanceof WaitSignal) return error;
    throw error;
  }
}

/** Whether a load began after the time `called`, and has these answers or newer ones. */
function isAsFresh({ context: { conditions } }: Loaded, called: number, answers: Answers): boolean {
  return (
    Number(conditions.began) > called &&
    [...answers].every(([source, { asked }]) => Number(conditions.answers?.get(source)?.asked) >= asked)
  );
}

/** Side by side. If one fails, the signal tells the others to give up. */
export async function askAll(state: State, { signal, notes = {} }: WaitingRequest): Promise<Answers> {
  const controller = new AbortController();
  const asking = providersOf(state).map(async (source) => {
    const answer = ask(state, source, controller.signal);
    notes.hasWaited ||= isPromise(answer);
    return answer;
  });
  try {
    return newest(await unlessAborted(Promise.all(asking), signal));
  } catch (error) {
    controller.abort(error);
    throw error;
  }
}

function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
