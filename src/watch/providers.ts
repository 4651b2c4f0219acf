// Follows providers for a watch. Each goes its own way, so one that is down holds back neither the others nor the files.

import { ConfigError } from '../base/errors.js';
import { after, isPromise, startCall } from '../base/user-code.js';
import type { Answers } from '../context/context.js';
import type { ProviderSource } from '../options/nested.js';
import { ask, providerCall } from '../reload/providers.js';
import type { State } from '../reload/state.js';
import { type Alarm, createAlarm } from './alarm.js';

/** A call that has not answered by then counts as failed, though it may still answer. */
const PATIENCE_SECONDS = 30;

/** A call of the provider that has not come back. */
interface OpenCall {
  readonly number: number;
  readonly controller: AbortController;
  readonly deadline: Alarm;
  isOverdue: boolean;
}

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
  /** Oldest first, and never more than two. */
  const open = new Set<OpenCall>();
  /** The numbers of the latest call that was made, that answered, and that failed. */
  const latest = { made: 0, answered: 0, failed: 0 };
  let isWanted = false;
  const alarm = createAlarm(persistent, () => {
    if (makeRoom()) call();
    else isWanted = true;
  });

  // Notices that come during a call share the next one. That waits for this one, unless it seems to hang.
  function want(): void {
    isWanted = true;
    const isBusy = [...open].some(({ number, isOverdue }) => number === latest.made && !isOverdue);
    alarm.ringIn(isBusy ? interval : 0);
  }

  /** The older call stays while its answer would count, so that a provider that is merely slow gets through. */
  function makeRoom(): boolean {
    const [older, newer] = open;
    if (!older || !newer) return true;
    const spare = older.number < latest.answered ? older : newer;
    if (spare.isOverdue) abandon(spare);
    return spare.isOverdue;
  }

  async function call(): Promise<void> {
    isWanted = false;
    const made: OpenCall = {
      number: ++latest.made,
      controller: new AbortController(),
      deadline: createAlarm(persistent, () => becomeOverdue(made)),
      isOverdue: false,
    };
    open.add(made);
    made.deadline.ringIn(PATIENCE_SECONDS * 1000);
    try {
      const answers = await ask(state, source, made.controller.signal);
      if (end(made)) succeed(made, answers);
    } catch (error) {
      if (end(made)) fail(made, error);
    }
    if (isWanted) want();
  }

  function becomeOverdue(late: OpenCall): void {
    late.isOverdue = true;
    const reason = `the provider ${provider.name} has not answered for ${PATIENCE_SECONDS} seconds`;
    if (isWanted || late.number === latest.made) want();
    fail(late, new ConfigError('UNREADABLE', reason));
  }

  function succeed({ number }: OpenCall, answers: Answers): void {
    if (number < latest.answered) return;
    latest.answered = number;
    follower.answered(answers);
  }

  function fail({ number }: OpenCall, error: unknown): void {
    if (number < latest.answered) return;
    const wasFailing = latest.failed > latest.answered;
    latest.failed = Math.max(latest.failed, number);
    // An older call needs no retry: the one after it is that.
    if (number === latest.made) alarm.ringIn(interval);
    if (!wasFailing) follower.failed(error);
  }

  /** False if the call was abandoned before. */
  function end(ended: OpenCall): boolean {
    ended.deadline.stop();
    return open.delete(ended);
  }

  function abandon(unwanted: OpenCall): void {
    end(unwanted);
    unwanted.controller.abort();
  }

  const subscription = startCall(providerCall(state, provider), () => provider.watch?.(want));
  if (isPromise(subscription)) subscription.then(undefined, follower.failed);
  return () => {
    alarm.stop();
    for (const each of open) abandon(each);
    return startCall(providerCall(state, provider), () => after(subscription, (unsubscribe) => unsubscribe?.()));
  };
}
