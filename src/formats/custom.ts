// The caller's own loaders.

import { ConfigError, messageOf } from '../base/errors.js';
import { refusePromise } from '../base/user-code.js';
import type { Text } from './source.js';

/** Turns a file's text into data. cosmiconfig's synchronous loaders fit. */
export type Loader = (filepath: string, content: string) => unknown;

export function runLoader(loader: Loader, { file, text }: Text): unknown {
  try {
    return refusePromise(loader(file, text), 'PARSE', 'the loader', { file });
  } catch (cause) {
    if (cause instanceof ConfigError) throw cause;
    // Many parsers quote what they could not read. So words of the file are struck out, and with them the cause.
    const message = messageOf(cause);
    const discreet = message.replace(/[\p{L}\p{N}]{3,}/gu, (word) => (text.includes(word) ? '…' : word));
    const harmless = discreet === message && cause instanceof Error && !cause.cause && Object.keys(cause).length === 0;
    throw new ConfigError('PARSE', `the loader failed: ${discreet}`, { file }, harmless ? { cause } : undefined);
  }
}
