// Asking providers. It happens before a pass, which then has their answers like any other data.

import { ConfigError, messageOf } from '../base/errors.js';
import { isMapping, nestUnder } from '../base/tree.js';
import { after, type Call, callUser, type MaybePromise, startCall } from '../base/user-code.js';
import { type Answers, createContext } from '../context/context.js';
import { takenIn } from '../options/gate.js';
import type { ProviderSource } from '../options/nested.js';
import type { Provider } from '../options/types.js';
import { type State, tick } from './state.js';

const lazy = {
  messages: (): typeof import('../secrets/messages.js') => require('../secrets/messages.js'),
};

export function providersOf({ settings }: State): ProviderSource[] {
  return settings.sources.filter((source) => 'provider' in source);
}

/** The finders of `at` share one answer, unless the one that asked has given up. */
export function ask(state: State, source: ProviderSource, signal: AbortSignal, canWait = true): MaybePromise<Answers> {
  const action = (): MaybePromise<Answers> => callProvider(state, source, signal);
  return state.parentCache?.once(source, action, { canWait, mayShare: () => !signal.aborted }) ?? action();
}

function callProvider(state: State, source: ProviderSource, signal: AbortSignal): MaybePromise<Answers> {
  const { provider, at } = source;
  const asked = tick();
  return after(
    startCall(providerCall(state, provider), () => provider.load({ signal })),
    (value) => {
      if (at.length === 0 && !isMapping(value))
        throw new ConfigError(
          'UNREADABLE',
          `the provider ${provider.name} gave no mapping; place other values under a key, with at`,
        );
      return new Map([[source, { data: takenIn(nestUnder(at, value), state.settings), asked }]]);
    },
  );
}

/** For a caller that cannot wait. */
export function askNow(state: State): Answers {
  const controller = new AbortController();
  const answers = providersOf(state).map((source) => {
    const refusal = (): ConfigError => {
      controller.abort();
      return new ConfigError(
        'OPTION',
        `the provider ${source.provider.name} gave a promise; use loadAsync() and reloadAsync()`,
      );
    };
    return callUser({ ...providerCall(state, source.provider), failure: undefined, refusal }, () =>
      ask(state, source, controller.signal, false),
    );
  });
  return newest(answers);
}

export function providerCall(state: State, { name }: Provider): Call {
  const what = `the provider ${name}`;
  // Also for a ConfigError, which a provider that uses a finder of its own may throw.
  const failure = (cause: unknown): ConfigError => {
    const error = new ConfigError('UNREADABLE', `${what} failed: ${messageOf(cause)}`, {}, { cause });
    lazy.messages().hideSecrets(state.loaded?.context ?? createContext(state.settings), error);
    return error;
  };
  return { what, code: 'UNREADABLE', failure };
}

/** For each provider, the answer that was asked for last. */
export function newest(all: readonly (Answers | undefined)[]): Answers {
  return new Map(all.flatMap((answers) => [...(answers ?? [])]).sort(([, a], [, b]) => a.asked - b.asked));
}
