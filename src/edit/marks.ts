// The files by which edits take turns. They lie beside the file, as `.confind-<file>@<time>@<pid>@<host>@<random>.<kind>`:
//
//   wait   An edit's place in the line. Without a line, a process that edits in a loop would never let another in.
//   lock   Its claim. It has the lock if, after making this, it sees no other's `lock` or `new`.
//   new    The new text, until that is renamed to the file.
//   old    The old text, while the file is written in place. It is no mark, so no other edit removes it.

import os from 'node:os';
import path from 'node:path';
import { fs } from '../base/fs.js';

const STALE_MS = 5000;
/** So much of a file's or a host's name goes into a mark's, which may have 255 bytes. */
const NAME_LENGTH = 36;

const AFTER_PREFIX = /^\d+@(?<pid>\d+)@(?<host>[\w.-]*)@\w*\.(?<kind>wait|lock|new)$/;
export const ANY_FAILURE = /^/;

export interface Mark {
  readonly path: string;
  readonly pid: string;
  readonly host: string;
  readonly kind: 'wait' | 'lock' | 'new';
}

/** The marks of one edit. */
export interface OwnMarks {
  readonly directory: string;
  /** How the names of all marks for this file begin. */
  readonly prefix: string;
  readonly own: Readonly<Record<Mark['kind'] | 'old', string>>;
}

export function marksFor(file: string): OwnMarks {
  const directory = path.dirname(file);
  const prefix = `.confind-${[...path.basename(file)].slice(0, NAME_LENGTH).join('')}@`;
  const name = prefix + [Date.now(), process.pid, thisHost(), Math.random().toString(36).slice(2)].join('@');
  const stem = path.join(directory, name);
  return {
    directory,
    prefix,
    own: { wait: `${stem}.wait`, lock: `${stem}.lock`, new: `${stem}.new`, old: `${stem}.old` },
  };
}

export function marksOfOthers({ directory, prefix, own }: OwnMarks): Mark[] {
  return fs
    .readdirSync(directory)
    .filter((name) => name.startsWith(prefix))
    .map(
      (name) => ({ ...AFTER_PREFIX.exec(name.slice(prefix.length))?.groups, path: path.join(directory, name) }) as Mark,
    )
    .filter((mark) => mark.kind && mark.path !== own[mark.kind]);
}

/** Refreshes a mark of our own, and gives the time by the clock of the disk, which on a file server is not ours. */
export function refresh(mark: string, steps = 0): number {
  const descriptor = fs.openSync(mark, 'r+');
  try {
    fs.writeSync(descriptor, '.', steps);
  } finally {
    fs.closeSync(descriptor);
  }
  return fs.lstatSync(mark).mtimeMs;
}

/** The slow steps that a holder has finished. It tells them by the size of its mark. */
export function stepsOf(mark: Mark): number {
  return Math.max(0, (fs.lstatSync(mark.path, { throwIfNoEntry: false })?.size ?? 0) - 1);
}

export function isStale(mark: Mark, now: number): boolean {
  const refreshed = fs.lstatSync(mark.path, { throwIfNoEntry: false })?.mtimeMs;
  if (refreshed === undefined || Math.abs(now - refreshed) > STALE_MS) return true;
  if (mark.host !== thisHost()) return false;
  try {
    process.kill(Number(mark.pid), 0);
    return false;
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

let host: string | undefined;

/** Where a process id means the same as here. Containers may share a host's name, and not its ids. */
function thisHost(): string {
  if (host === undefined) {
    const namespace = unless(ANY_FAILURE, () => fs.readlinkSync('/proc/self/ns/pid')) ?? '';
    host = (os.hostname().slice(0, NAME_LENGTH) + namespace).replace(/[^\w.-]/g, '-');
  }
  return host;
}

export function create(mark: string): void {
  fs.closeSync(fs.openSync(mark, 'wx'));
}

export function remove(mark: string): void {
  unless(/ENOENT/, () => fs.unlinkSync(mark));
}

/** Undefined in place of an error whose code is expected. */
export function unless<T>(expected: RegExp, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (expected.test(codeOf(error))) return undefined;
    throw error;
  }
}

export function codeOf(error: unknown): string {
  return String((error as NodeJS.ErrnoException).code);
}
