// `loadAsync` and `reloadAsync`: the same pass as a synchronous load's, run again after each wait.

import type { Answers } from '../context/context.js';
import { createReplay, Waiting } from '../inputs/awaited.js';
import { refresh } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';
import type { Rule } from '../options/rule.js';
import { BOOLEAN, checkOptions } from '../options/rule.js';
import type { ReloadRequest } from './examine.js';
import { runPass } from './examine.js';
import { ask, newest, providersOf } from './providers.js';
import type { State } from './state.js';
import { keep } from './state.js';

const SIGNAL: Rule = ['an AbortSignal', (value) => typeof Object(value).throwIfAborted === 'function'];

export async function loadAsync(state: State, options: { signal?: AbortSignal } = {}): Promise<Loaded> {
  checkOptions(options, { signal: SIGNAL });
  const { signal } = options;
  signal?.throwIfAborted();
  state.waiting ??= {};
  const { waiting } = state;
  // Calls that overlap share one load. If its own caller aborts it, the next takes over.
  while (!state.loaded && waiting.first) {
    await unlessAborted(waiting.first, signal).catch((error: unknown) => {
      if (signal?.aborted || error === waiting.failure) throw error;
    });
  }
  if (state.loaded) return state.loaded;

  waiting.first = examineLater(state, { signal }, (loaded) => state.loaded ?? keep(state, loaded))
    .catch((error: unknown) => {
      if (!signal?.aborted) waiting.failure = error;
      throw error;
    })
    .finally(() => {
      waiting.first = undefined;
    });
  return waiting.first;
}

export async function reloadAsync(
  state: State,
  options: { force?: boolean; signal?: AbortSignal } = {},
): Promise<Loaded> {
  checkOptions(options, { force: BOOLEAN, signal: SIGNAL });
  state.waiting ??= {};
  return examineLater(state, { ...options, guarded: state.settings.required }, (loaded) => keep(state, loaded));
}

/** As `examine`. `finish` gets the result in the very tick that made it, so that nothing newer can come between. */
export async function examineLater<T>(
  state: State,
  look: ReloadRequest & { signal?: AbortSignal },
  finish: (loaded: Loaded) => T,
): Promise<T> {
  const { signal, guarded, force } = look;
  signal?.throwIfAborted();
  let began = ++state.clock;
  const own = look.answers ?? (await askAll(state, signal));
  let awaited = createReplay();
  for (let isFirst = true; ; isFirst = false) {
    signal?.throwIfAborted();
    const installed = state.loaded;
    const answers = newest([installed?.conditions.answers, own]);
    if (installed && Number(installed.conditions.began) > began) {
      // A later call has finished first, so what this one awaited may be older than what is installed.
      if ([...answers].every(([source, answer]) => installed.conditions.answers?.get(source) === answer))
        return finish(installed);
      [began, awaited] = [++state.clock, createReplay()];
    }
    refresh(state.inputs, force && isFirst);
    let loaded: Loaded;
    try {
      loaded = runPass(state, { guarded, began, answers, awaited });
    } catch (error) {
      if (!(error instanceof Waiting)) throw error;
      await unlessAborted(error.settled, signal);
      continue;
    }
    signal?.throwIfAborted();
    return finish(loaded);
  }
}

/** Side by side. If one fails, the signal tells the others to give up. */
async function askAll(state: State, signal: AbortSignal | undefined): Promise<Answers> {
  const controller = new AbortController();
  const asking = providersOf(state).map(async (source) => ask(state, source, controller.signal));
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
