// Between processes, the edits of one file take turns by a lock, which is made of the marks of marks.ts.
//
// A stale mark is removed by its name, which cannot hit a newer one. So of several waiters that find a holder dead, only
// one gets the lock. And a holder that only stood still cannot store afterwards, because its `new` is gone too.

import type { Stats } from 'node:fs';
import path from 'node:path';
import { fs } from '../base/fs.js';
import { upwardFrom } from '../base/paths.js';
import { requirePermission } from '../files/replace.js';
import {
  ANY_FAILURE,
  codeOf,
  create,
  isStale,
  type Mark,
  marksFor,
  marksOfOthers,
  type OwnMarks,
  refresh,
  remove,
  stepsOf,
  unless,
} from './marks.js';
import { type Patience, pause, renewAll, timeLeft } from './queue.js';

const REFRESH_MS = 1000;
/** A quicker step is not worth telling. */
const SLOW_STEP_MS = 100;
/** A waiter looks again after this long for each mark that is ahead of it. */
const POLL_MS = 4;

export interface Lock {
  /** Where to write the new text. It is cleared away with the lock if its writer is killed. */
  readonly temporary: string;
  /** Where to keep the old text. That stays if its writer is killed. */
  readonly backup: string;
  /** The time by the clock of the disk. */
  now(): number;
  /** To be called between the steps of an edit. No timer runs during those, and those who wait must see that it gets on. */
  noteStep(): void;
  /** False if this process stood still for so long that another has taken over. */
  isHeld(): boolean;
  release(): void;
}

/** For the directories that have to be made. */
interface Traits {
  readonly mode: number | undefined;
  readonly owner: Stats | undefined;
}

/** One edit's try for the lock. */
interface Bid extends OwnMarks {
  /** The directories that it had to make, the deepest first. */
  made: readonly string[];
}

/** Undefined if patience runs out. It throws the system's error if it may not write in the file's directory. */
export async function acquire(file: string, patience: Patience, traits: Traits): Promise<Lock | undefined> {
  const bid: Bid = { ...marksFor(file), made: [] };
  const { own } = bid;
  requirePermission(own.lock);
  const keepFresh = (): void => {
    for (const mark of [own.wait, own.lock]) unless(ANY_FAILURE, () => refresh(mark));
  };
  const timer = setInterval(keepFresh, REFRESH_MS).unref();
  const release = (): void => {
    clearInterval(timer);
    withdraw(bid);
  };
  let isWon = false;
  try {
    isWon = await waitInLine(file, bid, patience, traits);
  } finally {
    if (!isWon) release();
  }
  const now = (): number => unless(ANY_FAILURE, () => refresh(own.lock)) ?? Date.now();
  let [steps, notedAt] = [0, performance.now()];
  const noteStep = (): void => {
    if (performance.now() - notedAt < SLOW_STEP_MS) return;
    notedAt = performance.now();
    unless(ANY_FAILURE, () => refresh(own.lock, ++steps));
    renewAll(file);
  };
  const isHeld = (): boolean => fs.existsSync(own.lock);
  return isWon ? { temporary: own.new, backup: own.old, now, noteStep, isHeld, release } : undefined;
}

async function waitInLine(file: string, bid: Bid, patience: Patience, traits: Traits): Promise<boolean> {
  const { directory, own } = bid;
  const stepsSeen = new Map<string, number>();
  for (;;) {
    let ahead = 0;
    try {
      if (!fs.existsSync(directory)) makeDirectory(bid, traits);
      const others = marksOfOthers(bid);
      const stale = others.length > 0 ? removeStale(others, joinLine(bid)) : [];
      const counts = (mark: Mark): boolean => !stale.includes(mark.path);
      // Names begin with the time, so they sort in the order of arrival.
      ahead = others.filter(counts).filter((mark) => mark.kind !== 'wait' || mark.path < own.wait).length;
      if (ahead === 0 && claim(bid, counts)) return true;
      joinLine(bid);
      if (hasGotOn(others, stepsSeen)) renewAll(file);
    } catch (error) {
      // Another edit made the directory, stored nothing, and has just removed it. Windows denies a mark that is being removed.
      const passes = codeOf(error) === 'ENOENT' || (codeOf(error) === 'EPERM' && process.platform === 'win32');
      if (!passes || timeLeft(patience) <= 0) throw error;
    }
    if (timeLeft(patience) <= 0) return false;
    await pause(Math.min(POLL_MS * ahead, 100));
  }
}

/** Whether the holder has finished a slow step since the last look. */
function hasGotOn(marks: readonly Mark[], stepsSeen: Map<string, number>): boolean {
  const holder = marks.find(({ kind }) => kind === 'lock');
  const steps = holder ? stepsOf(holder) : 0;
  if (!holder || steps <= (stepsSeen.get(holder.path) ?? 0)) return false;
  stepsSeen.set(holder.path, steps);
  return true;
}

function makeDirectory(bid: Bid, { mode, owner }: Traits): void {
  const first = fs.mkdirSync(bid.directory, { recursive: true, mode });
  const lengthOf = (directory: string): number => path.toNamespacedPath(directory).length;
  bid.made = first ? [...upwardFrom(bid.directory)].filter((each) => lengthOf(each) >= lengthOf(first)) : [];
  if (owner) for (const each of bid.made) fs.lchownSync(each, owner.uid, owner.gid);
}

/** Gives the time by the clock of the disk. */
function joinLine({ own }: Bid): number {
  unless(/EEXIST/, () => create(own.wait));
  return refresh(own.wait);
}

/** Gives their paths. One that may not be removed, as another user's in /tmp, counts no more than one that is gone. */
function removeStale(marks: readonly Mark[], now: number): string[] {
  const stale = marks.filter((mark) => isStale(mark, now)).map((mark) => mark.path);
  for (const mark of stale) unless(process.platform === 'win32' ? /EACCES/ : /EACCES|EPERM/, () => remove(mark));
  return stale;
}

/** Two that claim at once may both step back. Then the line decides. */
function claim(bid: Bid, counts: (mark: Mark) => boolean): boolean {
  unless(/EEXIST/, () => create(bid.own.lock));
  const isAlone = marksOfOthers(bid).every((mark) => mark.kind === 'wait' || !counts(mark));
  if (!isAlone) remove(bid.own.lock);
  return isAlone;
}

/** A directory that was made for the edit goes too, unless something is in it by now. */
function withdraw({ own, made }: Bid): void {
  for (const mark of [own.wait, own.lock]) if (fs.existsSync(mark)) unless(ANY_FAILURE, () => remove(mark));
  for (const each of made) unless(ANY_FAILURE, () => fs.rmdirSync(each));
}
