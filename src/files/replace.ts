// Writes a file so that a reader, or a crash at any moment, finds the whole old file or the whole new one.

import type { OpenMode, Stats } from 'node:fs';
import path from 'node:path';
import { ConfigError, messageOf } from '../base/errors.js';
import { fs } from '../base/fs.js';

const lazy = {
  sleep: (): typeof import('../base/sleep.js') => require('../base/sleep.js'),
};

/** Unlike a real path, this also works when the last target is yet to be made. */
export function followLinks(file: string): string {
  // Throws if the links form a loop.
  if (fs.statSync(file, { throwIfNoEntry: false })) return fs.realpathSync.native(file);
  const directory = path.dirname(file);
  if (fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink())
    return followLinks(path.resolve(fs.realpathSync.native(directory), fs.readlinkSync(file)));
  if (directory === file || process.permission?.has('fs.read', directory) === false) return file;
  return path.join(followLinks(directory), path.basename(file));
}

export interface Replacement {
  /** That of a file which does not exist yet. By default, the umask decides. */
  readonly mode?: number;
  /** That of such a file. By default, it is this process's. */
  readonly owner?: Stats;
  /** Where the new file lies until it takes the place of the old one. */
  readonly temporary?: string;
  /** Asked at the last moment. */
  readonly mayProceed?: () => boolean;
}

/** Expects a path whose links are followed. Says whether it did proceed. */
export function replaceFile(file: string, content: string | Buffer, replacement: Replacement): boolean {
  // No search matches this name, should a crash leave it behind.
  const { temporary = path.join(path.dirname(file), `.confind-${crypto.randomUUID()}.tmp`) } = replacement;
  const old = fs.statSync(file, { throwIfNoEntry: false });
  if (old && !old.isFile()) throw new Error('it is not a regular file');
  requirePermission(temporary);
  let isReplaced = false;
  try {
    const traits = { owner: old ?? replacement.owner, mode: old ? old.mode & 0o7777 : replacement.mode };
    if (process.permission) createByName(temporary, content, traits);
    else create(temporary, content, traits);
    if (replacement.mayProceed?.() === false) return false;
    rename(temporary, file);
    isReplaced = true;
  } finally {
    if (!isReplaced) fs.rmSync(temporary, { force: true });
  }
  try {
    withFile(path.dirname(file), 'r', 0, fs.fsyncSync);
  } catch {
    // The file is in place. Windows, some file systems and Node's permission model cannot flush a directory.
  }
  return true;
}

/** Node's own refusal would not say what to allow. */
export function requirePermission(temporary: string): void {
  if (process.permission?.has('fs.write', temporary) === false)
    throw new Error('it is replaced by way of a temporary file, so --allow-fs-write must name its directory');
}

/** For whatever the system throws while a file is written. */
export function cannotWrite(file: string, cause: unknown): ConfigError {
  return new ConfigError('WRITE', `cannot be written: ${messageOf(cause)}`, { file }, { cause });
}

interface Traits {
  readonly owner: Stats | undefined;
  readonly mode: number | undefined;
}

/** Makes a flushed file. Until it has its mode, nobody else may open it. */
function create(file: string, content: string | Buffer, { owner, mode }: Traits): void {
  withFile(file, 'wx', mode === undefined ? 0o666 : 0o600, (descriptor) => {
    fs.writeFileSync(descriptor, content);
    // The owner first, because changing it clears some bits of the mode.
    if (owner && !haveSameOwner(fs.fstatSync(descriptor), owner)) fs.fchownSync(descriptor, owner.uid, owner.gid);
    if (mode !== undefined) fs.fchmodSync(descriptor, mode);
    fs.fsyncSync(descriptor);
  });
}

/**
 * The same under Node's permission model, which has no fsync, fchown or fchmod. O_SYNC does the flushing. This is the
 * second choice, because a name, unlike a descriptor, can come to mean another file.
 */
function createByName(file: string, content: string | Buffer, { owner, mode }: Traits): void {
  const { O_WRONLY, O_CREAT, O_EXCL, O_SYNC } = fs.constants;
  const flags = O_WRONLY | O_CREAT | O_EXCL | O_SYNC;
  withFile(file, flags, mode === undefined ? 0o666 : 0o600, (descriptor) => fs.writeFileSync(descriptor, content));
  if (owner && !haveSameOwner(fs.lstatSync(file), owner)) fs.lchownSync(file, owner.uid, owner.gid);
  if (mode !== undefined) fs.chmodSync(file, mode);
}

function haveSameOwner(one: Stats, other: Stats): boolean {
  return one.uid === other.uid && one.gid === other.gid;
}

/** Windows refuses while a reader, an indexer or a virus scanner has the file open, which is seldom for long. */
function rename(from: string, to: string): void {
  for (let delay = 1; ; delay *= 2) {
    try {
      fs.renameSync(from, to);
      return;
    } catch (error) {
      const isBusy =
        process.platform === 'win32' && /^E(?:PERM|ACCES|BUSY)$/.test(String((error as NodeJS.ErrnoException).code));
      if (!isBusy || delay > 1024) throw error;
      lazy.sleep().sleep(delay);
    }
  }
}

function withFile(file: string, flags: OpenMode, mode: number, action: (descriptor: number) => void): void {
  const descriptor = fs.openSync(file, flags, mode);
  try {
    action(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
