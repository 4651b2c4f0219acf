// The file on the disk, from when an edit locks and reads it until the edit replaces it.

import type { Stats } from 'node:fs';
import path from 'node:path';
import { ConfigError } from '../base/errors.js';
import { fs } from '../base/fs.js';
import { upwardFrom } from '../base/paths.js';
import { cannotWrite, followLinks, replaceFile } from '../files/replace.js';
import { createInputs, entryOf, readContent } from '../inputs/record.js';
import { isIrreplaceable, writeInPlace } from './in-place.js';
import { acquire, type Lock } from './lock.js';
import { busy, type Patience } from './queue.js';

export interface StoredFile {
  readonly file: string;
  /** The path of the file itself, if a link leads to it. */
  readonly real: string;
  /** Undefined if there is no such file yet. */
  readonly bytes: Buffer | undefined;
  /** Or why there is none. A directory that may not be written to is an error only once there is something to write. */
  readonly lock: Lock | ConfigError;
  /** Set if root writes in another user's place: whose all must be that it makes there. */
  readonly owner: Stats | undefined;
  /** That of the lock, if there is one. */
  noteStep(): void;
}

export function realPathOf(file: string): string {
  return writing(file, () => followLinks(file));
}

/** Reads the file under its lock, and keeps that until the action has ended. */
export async function withStoredFile<T>(
  file: string,
  { patience, isUsers }: { patience: Patience; isUsers: boolean },
  action: (stored: StoredFile) => Promise<T>,
): Promise<T> {
  const real = realPathOf(file);
  const owner = isUsers ? writing(file, () => ownerForRoot(real)) : undefined;
  // The XDG specification asks for private directories.
  const directories = { mode: isUsers ? 0o700 : undefined, owner };
  const lock = await acquire(real, patience, directories).catch((cause: unknown) => cannotLock(file, cause));
  if (!lock) throw busy(file);
  try {
    const noteStep = lock instanceof ConfigError ? () => {} : lock.noteStep;
    return await action({ file, real, lock, owner, noteStep, bytes: bytesOf(file) });
  } finally {
    if (!(lock instanceof ConfigError)) lock.release();
  }
}

/** Under `sudo -E`, the home is still the user's, who could not read a private file of root's. */
function ownerForRoot(file: string): Stats | undefined {
  if (process.geteuid?.() !== 0) return undefined;
  const nearest = [...upwardFrom(path.dirname(file))].find((directory) => fs.existsSync(directory));
  const stats = fs.statSync(nearest as string);
  return stats.uid === 0 ? undefined : stats;
}

function cannotLock(file: string, cause: unknown): ConfigError {
  const { code = '' } = cause as NodeJS.ErrnoException;
  if (!/^E(?:ACCES|PERM|ROFS)$/.test(code)) return cannotWrite(file, cause);
  const reason = `its directory is not writable (${code}), and an edit needs that; in Docker, mount the directory and not the file`;
  return new ConfigError('WRITE', reason, { file }, { cause });
}

/** False if an editor, which knows nothing of the lock, has saved the file, or if a link leads elsewhere now. */
export function isUntouched({ file, real, bytes }: StoredFile): boolean {
  if (realPathOf(file) !== real) return false;
  const now = bytesOf(file);
  return bytes && now ? now.equals(bytes) : now === bytes;
}

/** Gives the lock that it takes to write the file. */
export function requireWritable({ file, real, lock }: StoredFile): Lock {
  if (lock instanceof ConfigError) throw lock;
  const stats = writing(file, () => fs.statSync(real, { throwIfNoEntry: false }));
  if (stats && (stats.mode & 0o222) === 0)
    throw new ConfigError('WRITE', 'it is read-only; make it writable with chmod', { file });
  return lock;
}

/** False, with nothing written, if the file was touched or the lock was lost. `mode` is for a new file. */
export function replaceStored(stored: StoredFile, bytes: Buffer, mode: number | undefined): boolean {
  const { file, real, owner, bytes: old } = stored;
  const { temporary, backup, isHeld } = requireWritable(stored);
  const mayProceed = (): boolean => isHeld() && isUntouched(stored);
  const store = (): boolean => {
    try {
      return replaceFile(real, bytes, { mode, owner, temporary, mayProceed });
    } catch (error) {
      if (!old || !isIrreplaceable(error)) throw error;
      return writeInPlace(real, { old, bytes }, { backup, temporary, mayProceed });
    }
  };
  return writing(file, () => {
    try {
      return store();
    } catch (error) {
      // Whoever takes the lock over removes the temporary file.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return false;
      throw error;
    }
  });
}

/** Undefined if there is no such file, even at the end of a link. */
function bytesOf(file: string): Buffer | undefined {
  const inputs = createInputs(undefined);
  const { kind, problem } = entryOf(inputs, file);
  if (kind === 'missing' || problem === 'dangling') return undefined;
  if (kind === 'directory' || problem === 'special') throw cannotWrite(file, new Error('it is not a regular file'));
  return readContent(inputs, file).bytes;
}

function writing<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw cause instanceof ConfigError ? cause : cannotWrite(file, cause);
  }
}
