// What a script throws, as an error with its place.

import { ConfigError, messageOf, type Position, showPosition } from '../base/errors.js';

/** `real` is the config script's real path, and `ownFiles` has those of all that it may have imported. */
export function failureOf(cause: unknown, file: string, real: string, ownFiles: Iterable<string>): ConfigError {
  if (cause instanceof ConfigError) return cause;
  const stack = String(Object(cause).stack);
  const frames = [...new Set([real, ...ownFiles])]
    .map((each) => ({ each, at: stack.indexOf(`${each}:`) }))
    .filter(({ at }) => at >= 0)
    .sort((a, b) => a.at - b.at)
    .map(({ each, at }) => ({
      file: each === real ? file : each,
      line: Number.parseInt(stack.slice(at + each.length + 1), 10) || undefined,
    }));
  const [innermost = { file }] = frames;
  // A helper that refuses its arguments is not where the mistake is.
  const caller = innermost.file === file ? undefined : (frames.find((frame) => frame.file === file) ?? { file });
  return scriptFailure(cause, innermost, caller ? ` (reached from ${showPosition(caller)})` : '');
}

export function scriptFailure(cause: unknown, position: Position, note = ''): ConfigError {
  const { stack, name } = Object(cause) as Partial<Error>;
  // Node puts the line of a package's syntax error before the stack.
  const quotesSource = name === 'SyntaxError' && !String(stack).startsWith(name);
  const reason = `the script failed: ${messageOf(cause).split('\n')[0]?.trim()}${note}`;
  return new ConfigError('PARSE', reason, position, quotesSource ? undefined : { cause });
}
