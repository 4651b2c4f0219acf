// The caller's own loaders.

import { ConfigError, messageOf } from '../base/errors.js';
import type { AwaitedCalls, Call } from '../base/user-code.js';
import { callUser } from '../base/user-code.js';
import type { SourceText } from './source.js';

/** Turns a file's text into data. cosmiconfig's loaders fit. A promise needs `loadAsync`. */
export type Loader = (filepath: string, content: string) => unknown;

export function runLoader(
  loader: Loader,
  { file, text, format }: SourceText,
  awaited: AwaitedCalls | undefined,
): unknown {
  const failure = (cause: unknown): ConfigError => {
    if (cause instanceof ConfigError) return cause;
    // Many parsers quote what they could not read. So words of the file are struck out, and with them the cause.
    const message = messageOf(cause);
    const discreet = message.replace(/[\p{L}\p{N}]{3,}/gu, (word) => (text.includes(word) ? '…' : word));
    const harmless = discreet === message && cause instanceof Error && !cause.cause && Object.keys(cause).length === 0;
    return new ConfigError('PARSE', `the loader failed: ${discreet}`, { file }, harmless ? { cause } : undefined);
  };
  const call: Call = {
    what: 'the loader',
    code: 'PARSE',
    where: { file },
    key: `${format} ${file}`,
    input: text,
    failure,
  };
  return callUser(call, () => loader(file, text), awaited);
}
