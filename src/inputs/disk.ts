// One path, as it was last seen. Every data file and directory of a load is read here.

import type { Dirent, Stats } from 'node:fs';
import { fs } from '../base/fs.js';
import { MAX_LENGTH } from '../base/limits.js';

const lazy = {
  pipes: (): typeof import('./pipes.js') => require('./pipes.js'),
};

/** `unreadable` is anything that is there, or may be, and is neither a regular file nor a directory. */
export type Kind = 'file' | 'directory' | 'missing' | 'unreadable';

export interface Content {
  readonly bytes: Buffer;
  /** A place for what was made of these bytes. */
  parsed?: unknown;
}

export interface Entry {
  readonly path: string;
  kind: Kind;
  /** Why it could not be read: a system error code, or `dangling`, `special` or `large`. */
  problem?: string;
  stats?: Stats;
  /** Whether unchanged stats prove unchanged content. */
  settled: boolean;
  /** The content, once it has been asked for. It stays the same object while the bytes are the same. */
  content?: Content;
  names?: string[];
  /** What each of the names is, if it was listed `withTypes`. */
  types?: Map<string, Dirent>;
  opened: boolean;
  /** It is a pipe that may be read. What it gave is kept, since it gives that only once. */
  isPipe?: boolean;
}

/** Time stamps are as coarse as two seconds, so a second edit that soon may leave the fingerprint as it was. */
const RACY_MS = 2000;

export function look(path: string): Entry {
  const entry: Entry = { path, kind: 'missing', settled: false, opened: false };
  const now = Date.now();
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (stats) {
      entry.stats = stats;
      entry.settled = now - Math.max(stats.mtimeMs, stats.ctimeMs) > RACY_MS;
      entry.kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'directory' : 'unreadable';
      if (entry.kind === 'unreadable') entry.problem = 'special';
    } else if (fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
      entry.kind = 'unreadable';
      entry.problem = 'dangling';
    }
  } catch (error) {
    const problem = (error as NodeJS.ErrnoException).code;
    if (problem !== 'ENOTDIR' && problem !== 'ENAMETOOLONG') Object.assign(entry, { kind: 'unreadable', problem });
  }
  return entry;
}

/** Reads the content. It comes after the stats, so an edit between the two shows as a change on the next look. */
export function open(entry: Entry, withTypes = false): void {
  entry.opened = true;
  try {
    if (entry.kind === 'directory') list(entry, withTypes);
    else if (entry.isPipe) Object.assign(entry, lazy.pipes().readPipe(entry.path, entry.stats as Stats));
    else if (entry.kind !== 'file') return;
    else if (Number(entry.stats?.size) > MAX_LENGTH) entry.problem = 'large';
    else entry.content = { bytes: readWhole(entry.path, Number(entry.stats?.size)) };
  } catch (error) {
    entry.problem = (error as NodeJS.ErrnoException).code;
    // Such a failure can pass, as running out of descriptors does, without any change to the file.
    entry.settled = false;
  }
}

/** Types spare a system call for each file whose kind is asked for, but slow the listing of a crowded directory. */
function list(entry: Entry, withTypes: boolean): void {
  if (withTypes) {
    entry.types = new Map();
    for (const each of fs.readdirSync(entry.path, { withFileTypes: true })) entry.types.set(each.name, each);
  }
  entry.names = entry.types ? [...entry.types.keys()] : fs.readdirSync(entry.path);
}

/** The size is known already, which saves a system call. One byte more shows a file that has grown since. */
function readWhole(path: string, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size + 1);
  const descriptor = fs.openSync(path, 'r');
  try {
    return fs.readSync(descriptor, bytes, 0, size + 1, 0) === size
      ? bytes.subarray(0, size)
      : fs.readFileSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function sameFingerprint({ stats: a }: Entry, { stats: b }: Entry): boolean {
  if (!a || !b) return false;
  return a.ino === b.ino && a.dev === b.dev && a.size === b.size && a.mtimeMs === b.mtimeMs && a.ctimeMs === b.ctimeMs;
}

export function realPath(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch {
    return path;
  }
}
