// The error of an edit that stored nothing.

import { ConfigError, type Problem, reword } from '../base/errors.js';

/** Errors that reach the caller as they are. */
const exempt = new WeakSet<object>();

export function unworded<T>(error: T): T {
  if (error instanceof ConfigError) exempt.add(error);
  return error;
}

/** Runs a function of the caller's, whose errors are the caller's own. */
export async function asCallers(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    throw unworded(error);
  }
}

export function sayNothingChanged(error: unknown): never {
  if (error instanceof ConfigError && !exempt.has(error))
    reword(unworded(error), `nothing was changed: ${error.message}`);
  throw error;
}

/** For the error of a trial. The lines of the text that was tried are not those of the file. */
export function withoutLinesOf(file: string, error: unknown): unknown {
  if (!(error instanceof ConfigError)) return error;
  const lineless = (text: string): string =>
    text
      .split(file)
      .map((part, index) => (index === 0 ? part : part.replace(/^(?::\d+)+/, '')))
      .join(file);
  const withoutLine = ({ line, ...problem }: Problem): Problem => ({
    ...problem,
    message: lineless(problem.message),
    ...(line && problem.file !== file && { line }),
  });
  reword(error, lineless(error.message));
  if (error.file === file) for (const field of ['line', 'column']) Reflect.deleteProperty(error, field);
  return Object.assign(error, error.problems && { problems: error.problems.map(withoutLine) });
}
