// Between processes, the edits of one file take turns by a lock.
//
// An edit puts marks beside the file, named `.confind-<file>@<time>@<pid>@<host>@<random>.<kind>`:
//
//   wait   Its place in the line. Without a line, a process that edits in a loop would never let another in.
//   lock   Its claim. It has the lock if, after making this, it sees no other's `lock` or `new`.
//   new    The new text, until that is renamed to the file.
//
// A stale mark is removed by its name, which cannot hit a newer one. So of several waiters that find a holder dead, only
// one gets the lock. And a holder that only stood still cannot store afterwards, because its `new` is gone too.

import os from 'node:os';
import path from 'node:path';
import { fs } from '../base/fs.js';
import { upwardFrom } from '../base/paths.js';
import { requirePermission } from '../files/replace.js';
import { type Patience, pause, timeLeft } from './queue.js';

const STALE_MS = 5000;
const REFRESH_MS = 1000;
/** A waiter looks again after this long for each mark that is ahead of it. */
const POLL_MS = 4;
/** So much of a file's or a host's name goes into a mark's, which may have 255 bytes. */
const NAME_LENGTH = 36;

const AFTER_PREFIX = /^\d+@(?<pid>\d+)@(?<host>[\w.-]*)@\w*\.(?<kind>wait|lock|new)$/;
const ANY_FAILURE = /^/;

export interface Lock {
  /** Where to write the new text. It is cleared away with the lock if its writer is killed. */
  readonly temporary: string;
  /** False if this process stood still for so long that another has taken over. */
  isHeld(): boolean;
  release(): void;
}

/** One edit's try for the lock. */
interface Bid {
  readonly directory: string;
  /** How the names of all marks for this file begin. */
  readonly prefix: string;
  /** The paths of its own marks. */
  readonly own: Readonly<Record<Mark['kind'], string>>;
  /** The highest directory that it had to make. */
  firstMade?: string;
}

interface Mark {
  readonly path: string;
  readonly pid: string;
  readonly host: string;
  readonly kind: 'wait' | 'lock' | 'new';
}

/**
 * Undefined if patience runs out. It makes the directories that are missing, with this `mode`, and throws the system's
 * error if it may not write there.
 */
export async function acquire(file: string, patience: Patience, mode: number | undefined): Promise<Lock | undefined> {
  const bid = bidFor(file);
  const { own } = bid;
  requirePermission(own.lock);
  const timer = setInterval(refresh, REFRESH_MS, bid).unref();
  const release = (): void => {
    clearInterval(timer);
    withdraw(bid);
  };
  let isWon = false;
  try {
    isWon = await waitInLine(bid, patience, mode);
  } finally {
    if (!isWon) release();
  }
  return isWon ? { temporary: own.new, isHeld: () => fs.existsSync(own.lock), release } : undefined;
}

function bidFor(file: string): Bid {
  const directory = path.dirname(file);
  const prefix = `.confind-${[...path.basename(file)].slice(0, NAME_LENGTH).join('')}@`;
  const name = prefix + [Date.now(), process.pid, thisHost(), Math.random().toString(36).slice(2)].join('@');
  const stem = path.join(directory, name);
  return { directory, prefix, own: { wait: `${stem}.wait`, lock: `${stem}.lock`, new: `${stem}.new` } };
}

async function waitInLine(bid: Bid, patience: Patience, mode: number | undefined): Promise<boolean> {
  const { directory, own } = bid;
  for (;;) {
    let ahead = 0;
    try {
      if (!fs.existsSync(directory)) bid.firstMade = fs.mkdirSync(directory, { recursive: true, mode });
      // Names begin with the time, so they sort in the order of arrival.
      ahead = withoutStale(marksOfOthers(bid)).filter((mark) => mark.kind !== 'wait' || mark.path < own.wait).length;
      if (ahead === 0 && claim(bid)) return true;
      unless(/EEXIST/, () => create(own.wait));
    } catch (error) {
      // Another edit made the directory, stored nothing, and has just removed it.
      if (codeOf(error) !== 'ENOENT' || timeLeft(patience) <= 0) throw error;
    }
    if (timeLeft(patience) <= 0) return false;
    await pause(Math.min(POLL_MS * ahead, 100));
  }
}

/** Two that claim at once may both step back. Then the line decides. */
function claim(bid: Bid): boolean {
  create(bid.own.lock);
  const isAlone = marksOfOthers(bid).every(({ kind }) => kind === 'wait');
  if (!isAlone) remove(bid.own.lock);
  return isAlone;
}

function refresh({ own }: Bid): void {
  const now = new Date();
  for (const mark of [own.wait, own.lock]) unless(ANY_FAILURE, () => fs.lutimesSync(mark, now, now));
}

/** A directory that was made for the edit goes too, unless something is in it by now. */
function withdraw({ directory, own, firstMade }: Bid): void {
  for (const mark of [own.wait, own.lock]) if (fs.existsSync(mark)) unless(ANY_FAILURE, () => remove(mark));
  if (!firstMade) return;
  for (const each of upwardFrom(directory)) {
    if (path.toNamespacedPath(each).length < path.toNamespacedPath(firstMade).length) return;
    unless(ANY_FAILURE, () => fs.rmdirSync(each));
  }
}

function marksOfOthers({ directory, prefix, own }: Bid): Mark[] {
  return fs
    .readdirSync(directory)
    .filter((name) => name.startsWith(prefix))
    .map(
      (name) => ({ ...AFTER_PREFIX.exec(name.slice(prefix.length))?.groups, path: path.join(directory, name) }) as Mark,
    )
    .filter((mark) => mark.kind && mark.path !== own[mark.kind]);
}

/** Removes the stale ones from the disk too. */
function withoutStale(marks: readonly Mark[]): Mark[] {
  const stale = marks.filter(isStale);
  for (const mark of stale) remove(mark.path);
  return marks.filter((mark) => !stale.includes(mark));
}

function isStale(mark: Mark): boolean {
  const refreshed = fs.lstatSync(mark.path, { throwIfNoEntry: false })?.mtimeMs;
  if (refreshed === undefined || Math.abs(Date.now() - refreshed) > STALE_MS) return true;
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

function create(mark: string): void {
  fs.closeSync(fs.openSync(mark, 'wx'));
}

function remove(mark: string): void {
  unless(/ENOENT/, () => fs.unlinkSync(mark));
}

/** Undefined in place of an error whose code is expected. */
function unless<T>(expected: RegExp, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (expected.test(codeOf(error))) return undefined;
    throw error;
  }
}

function codeOf(error: unknown): string {
  return String((error as NodeJS.ErrnoException).code);
}
