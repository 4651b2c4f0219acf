// The file on the disk, from when an edit locks and reads it until the edit replaces it.

import { ConfigError } from '../base/errors.js';
import { fs } from '../base/fs.js';
import { cannotWrite, followLinks, replaceFile } from '../files/replace.js';
import { createInputs, entryOf, readContent } from '../inputs/record.js';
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
}

export function realPathOf(file: string): string {
  return writing(file, () => followLinks(file));
}

/** Reads the file under its lock, and keeps that until the action has ended. */
export async function withStoredFile<T>(
  file: string,
  { patience, directoryMode }: { patience: Patience; directoryMode: number | undefined },
  action: (stored: StoredFile) => Promise<T>,
): Promise<T> {
  const real = realPathOf(file);
  const lock = await acquire(real, patience, directoryMode).catch((cause: unknown) => cannotWrite(file, cause));
  if (!lock) throw busy(file);
  try {
    return await action({ file, real, lock, bytes: bytesOf(file) });
  } finally {
    if (!(lock instanceof ConfigError)) lock.release();
  }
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
  const { temporary, isHeld } = requireWritable(stored);
  const mayProceed = (): boolean => isHeld() && isUntouched(stored);
  return writing(stored.file, () => {
    try {
      return replaceFile(stored.real, bytes, { mode, temporary, mayProceed });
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
