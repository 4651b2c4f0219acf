// For a file that may be written but not replaced: one that is mounted alone, or whose owner a new file cannot be given.

import { ConfigError, messageOf } from '../base/errors.js';
import { fs } from '../base/fs.js';
import { type Replacement, replaceFile } from '../files/replace.js';
import { unworded } from './refusals.js';

/** The one failure of an edit after which the file is not as it was. */
export class HalfWrittenError extends ConfigError {}

/** Whether this failure of `replaceFile` is one that writing in place gets round. */
export function isIrreplaceable(error: unknown): boolean {
  const { syscall = '', code = '' } = error as NodeJS.ErrnoException;
  return syscall === 'rename'
    ? /^E(?:BUSY|XDEV|PERM|ACCES)$/.test(code)
    : /ch(?:own|mod)$/.test(syscall) && code !== 'ENOENT';
}

/** Says whether it did proceed. The old text lies in `backup` until the file is whole again, so a crash loses nothing. */
export function writeInPlace(
  file: string,
  { old, bytes }: { old: Buffer; bytes: Buffer },
  { backup, temporary, mayProceed }: Replacement & { readonly backup: string },
): boolean {
  const descriptor = fs.openSync(file, 'r+');
  try {
    if (!replaceFile(backup, old, { mode: 0o600, temporary, mayProceed })) return false;
    try {
      overwrite(descriptor, bytes);
    } catch (error) {
      putBack(descriptor, old, file, backup);
      fs.rmSync(backup, { force: true });
      throw error;
    }
  } finally {
    fs.closeSync(descriptor);
  }
  fs.rmSync(backup, { force: true });
  return true;
}

/** It is cut last, so that it is never empty, and the old text keeps its room on a full disk. */
function overwrite(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length; ) done += fs.writeSync(descriptor, bytes, done, bytes.length - done, done);
  fs.ftruncateSync(descriptor, bytes.length);
  if (!process.permission) fs.fsyncSync(descriptor);
}

function putBack(descriptor: number, old: Buffer, file: string, backup: string): void {
  try {
    overwrite(descriptor, old);
  } catch (cause) {
    const reason = `it may be half written (${messageOf(cause)}); its old text is in ${backup}`;
    throw unworded(new HalfWrittenError('WRITE', reason, { file }, { cause }));
  }
}
