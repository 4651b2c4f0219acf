// Edits of one file take turns: within a process in a queue, and between processes by a lock.
//
// The lock is a directory beside the file. Whoever wants it puts a claim there, a file with a name of its own, and has
// the lock if it then sees no other. A stale claim is removed by its name, which cannot hit a newer one. So of several
// waiters that find a holder dead, only one gets the lock.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ConfigError } from '../base/errors.js';
import { upwardFrom } from '../base/paths.js';

const PATIENCE_MS = 10_000;
const STALE_MS = 5000;
const REFRESH_MS = 1000;

export interface Lock {
  /** A path for the new text. It counts as a claim too, and so is cleared away if its writer is killed. */
  readonly temporary: string;
  /** False if this process stood still for so long that another has taken over. */
  isHeld(): boolean;
  release(): void;
}

/** The time until which an edit waits. */
export interface Patience {
  deadline: number;
}

/** For each file, the edits of this process that wait for it, or have it. */
const queues = new Map<string, { last: Promise<unknown>; readonly waiting: Set<Patience> }>();

/** Runs the action after those that were given for this file before. While those get on, it does not give up. */
export async function inTurn<T>(file: string, action: (patience: Patience) => Promise<T>): Promise<T> {
  const queue = queues.get(file) ?? { last: Promise.resolve(), waiting: new Set() };
  const patience = { deadline: performance.now() + PATIENCE_MS };
  const before = queue.last;
  const turn = untilDeadline(file, before, patience).then(() => action(patience));
  queue.last = Promise.allSettled([before, turn]);
  queue.waiting.add(patience);
  queues.set(file, queue);
  try {
    const result = await turn;
    for (const each of queue.waiting) each.deadline = performance.now() + PATIENCE_MS;
    return result;
  } finally {
    queue.waiting.delete(patience);
    if (queue.waiting.size === 0) queues.delete(file);
  }
}

function untilDeadline(file: string, before: Promise<unknown>, patience: Patience): Promise<void> {
  return new Promise((resolve, reject) => {
    let timer: NodeJS.Timeout | undefined;
    const wait = (): void => {
      const left = patience.deadline - performance.now();
      if (left > 0) timer = setTimeout(wait, left);
      else reject(busy(file));
    };
    wait();
    before.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

export function busy(file: string): ConfigError {
  return new ConfigError('WRITE', 'others have been changing it for ten seconds; try again later', { file });
}

/** It makes the directories that are missing, with this `mode`. Throws the system's error if it may not write there. */
export async function acquire(file: string, { deadline }: Patience, mode: number | undefined): Promise<Lock> {
  const directory = path.join(path.dirname(file), `.confind-${path.basename(file)}.lock`);
  const claim = path.join(directory, `${process.pid}@${hostOf()}@${Math.random().toString(36).slice(2)}`);
  let firstMade: string | undefined;
  for (;;) {
    firstMade = fs.mkdirSync(path.dirname(file), { recursive: true, mode }) ?? firstMade;
    if (tryClaim(directory, claim)) break;
    if (performance.now() > deadline) throw busy(file);
    // By chance, so that two who have met do not meet again.
    await new Promise((resolve) => setTimeout(resolve, 2 + Math.random() * 20));
  }
  const refresh = (): void => void unless(ANY_FAILURE, () => fs.utimesSync(claim, new Date(), new Date()));
  const timer = setInterval(refresh, REFRESH_MS).unref();
  return {
    temporary: `${claim}.new`,
    isHeld: () => fs.existsSync(claim),
    release() {
      clearInterval(timer);
      withdraw(directory, claim);
      // An edit that has stored nothing leaves no directory behind.
      const made = [...upwardFrom(path.dirname(file))].filter((each) => firstMade && each.length >= firstMade.length);
      for (const each of made) unless(ANY_FAILURE, () => fs.rmdirSync(each));
    },
  };
}

function tryClaim(directory: string, claim: string): boolean {
  const others = (): string[] =>
    (unless(/ENOENT/, () => fs.readdirSync(directory)) ?? [])
      .map((name) => path.join(directory, name))
      .filter((each) => each !== claim);
  unless(/EEXIST|ENOENT/, () => fs.mkdirSync(directory));
  for (const other of others()) {
    if (!isStale(other)) return false;
    fs.rmSync(other, { force: true });
  }
  try {
    fs.closeSync(fs.openSync(claim, 'wx'));
    if (others().length === 0) return true;
  } catch (error) {
    // The last holder has just removed the directory.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return false;
    withdraw(directory, claim);
    throw error;
  }
  withdraw(directory, claim);
  return false;
}

/** The directory stays if another has a claim in it. */
function withdraw(directory: string, claim: string): void {
  unless(ANY_FAILURE, () => fs.unlinkSync(claim));
  unless(ANY_FAILURE, () => fs.rmdirSync(directory));
}

function isStale(claim: string): boolean {
  const [pid, host] = path.basename(claim).split('@');
  const refreshed = fs.statSync(claim, { throwIfNoEntry: false })?.mtimeMs;
  if (refreshed === undefined || Math.abs(Date.now() - refreshed) > STALE_MS) return true;
  if (host !== hostOf()) return false;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

let host: string | undefined;

/** Where a process id means the same as here. Containers may share a host's name, and not its ids. */
function hostOf(): string {
  host ??= `${os.hostname()}-${unless(ANY_FAILURE, () => fs.readlinkSync('/proc/self/ns/pid'))}`.replace(
    /[^\w.-]/g,
    '',
  );
  return host;
}

const ANY_FAILURE = /^/;

/** Undefined in place of an error whose code is expected. */
function unless<T>(expected: RegExp, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (expected.test(String((error as NodeJS.ErrnoException).code))) return undefined;
    throw error;
  }
}
