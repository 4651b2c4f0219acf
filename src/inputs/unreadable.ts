// The error for a file or a directory that cannot be read.

import { ConfigError, positionFrom, type Where } from '../base/errors.js';
import { tooLong } from '../base/limits.js';
import type { Entry } from './disk.js';

const PROBLEMS: Record<string, string> = {
  missing: 'it does not exist',
  dangling: 'it is a symbolic link whose target is missing',
  special: 'it is not a regular file',
  EACCES: 'permission denied (EACCES)',
  ERR_ACCESS_DENIED: "Node's permission model forbids it; see --allow-fs-read",
  ELOOP: 'its symbolic links form a loop (ELOOP)',
};

export function unreadable(
  { path, kind, problem = kind === 'missing' ? kind : 'special' }: Entry,
  askedAt?: Where,
): ConfigError {
  if (problem === 'large') return tooLong('the file', { file: path });
  const reason = `cannot be read: ${PROBLEMS[problem] ?? problem}`;
  return new ConfigError('UNREADABLE', askedAt ? `${path} ${reason}` : reason, positionFrom(askedAt ?? { file: path }));
}
