// The caller's own loaders.

import { ConfigError, messageOf } from '../base/errors.js';
import type { Call } from '../base/user-code.js';
import { callForFile } from '../context/calls.js';
import type { Context } from '../context/context.js';
import type { SourceText } from '../formats/source.js';
import type { Loader } from '../options/types.js';

export function runLoader(context: Context, loader: Loader, { file, text, format }: SourceText): unknown {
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
  return callForFile(context, call, () => loader(file, text));
}
