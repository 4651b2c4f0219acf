// Follows providers for a watch. Each goes its own way, so one that is down holds back neither the others nor the files.

import { after, isPromise, startCall } from '../base/user-code.js';
import type { Answers } from '../context/context.js';
import type { ProviderSource } from '../options/nested.js';
import { ask, providerCall } from '../reload/providers.js';
import type { State } from '../reload/state.js';
import { createAlarm } from './alarm.js';

interface Follower {
  readonly interval: number;
  readonly persistent: boolean;
  answered(answers: Answers): void;
  /** Told once for each outage. */
  failed(error: unknown): void;
}

/** Gives a way to stop. */
export function followProvider(state: State, source: ProviderSource, follower: Follower): () => unknown {
  const { provider } = source;
  const { interval, persistent } = follower;
  const controller = new AbortController();
  let calls = 0;
  /** The number of the latest call that has come back. */
  let settled = 0;
  let isWanted = false;
  let isFailing = false;

  const alarm = createAlarm(persistent, async () => {
    const call = ++calls;
    isWanted = false;
    let outcome: { answers: Answers } | { error: unknown };
    try {
      outcome = { answers: await ask(state, source, controller.signal) };
    } catch (error) {
      outcome = { error };
    }
    if (alarm.stopped || call < settled) return;
    settled = call;
    const wasFailing = isFailing;
    isFailing = 'error' in outcome;
    if (isWanted || isFailing) alarm.ringIn(isWanted ? 0 : interval);
    if ('answers' in outcome) follower.answered(outcome.answers);
    else if (!wasFailing) follower.failed(outcome.error);
  });

  // Notices that come during a call share the next one. That waits for this one, unless it seems to hang.
  const notify = (): void => {
    isWanted = true;
    alarm.ringIn(settled === calls ? 0 : interval);
  };
  const subscription = startCall(providerCall(provider), () => provider.watch?.(notify));
  if (isPromise(subscription)) subscription.then(undefined, follower.failed);
  return () => {
    alarm.stop();
    controller.abort();
    return startCall(providerCall(provider), () => after(subscription, (end) => end?.()));
  };
}
