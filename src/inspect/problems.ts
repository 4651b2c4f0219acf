// Problems, and the error that lists them.
import { ConfigError, type Problem, showPosition } from '../base/errors.js';
import type { Explanation } from '../options/results.js';
import { maskKeysIn } from '../secrets/forms.js';

/** A message lists no more than these. `problems` has all. */
const MOST_LISTED = 50;

export function problemAt(
  kind: Problem['kind'],
  message: string,
  path: readonly string[],
  origin?: Partial<Explanation>,
): Problem {
  const { file, line, variable, flag, name } = origin ?? {};
  const provider = name && kind !== 'schema' ? ` (from the provider ${name})` : '';
  const key = path.join('.');
  return {
    kind,
    message: maskKeysIn(flag ? `--${flag}: ${message}` : message + provider, path),
    ...(key && { key }),
    ...(file && { file }),
    ...(line && { line }),
    ...(variable && { variable }),
  };
}

export function showProblem({ message, file, line, variable }: Problem): string {
  if (file) return `${showPosition({ file, line })}: ${message}`;
  return variable && !message.includes(variable) ? `$${variable}: ${message}` : message;
}

/** `lines` has one for each problem. The error's place is that of `first`. */
export function problemsError(reason: string, problems: Problem[], lines: string[], first = problems[0]): ConfigError {
  const more = lines.length > MOST_LISTED ? [`and ${lines.length - MOST_LISTED} more`] : [];
  const list = [...lines.slice(0, MOST_LISTED), ...more].map((line) => `\n  ${line}`).join('');
  const { file, line, key } = first ?? {};
  return Object.assign(new ConfigError('INVALID', `${reason}:${list}`, { file, line, key }), { problems });
}
