// Writes a file so that a reader, or a crash at any moment, finds the whole old file or the whole new one.

import fs from 'node:fs';
import path from 'node:path';
import { ConfigError, messageOf } from '../base/errors.js';
import { absolutePath, extensionOf, type Path, workingDirectory } from '../base/paths.js';
import { sleep } from '../base/sleep.js';
import { isMapping } from '../base/tree.js';
import { writeText } from '../formats/write.js';
import { checkValue, PATH } from '../options/rule.js';

export function store(given: Path, data: object): void {
  checkValue('file', given, PATH);
  const file = absolutePath(workingDirectory(), given);
  if (!isMapping(data)) throw new ConfigError('WRITE', 'the data must be a plain object', { file });
  const text = writeText(data, extensionOf(file), { file });
  try {
    replace(followLinks(file), text);
  } catch (cause) {
    throw new ConfigError('WRITE', `cannot be written: ${messageOf(cause)}`, { file }, { cause });
  }
}

/** Unlike a real path, this also works when the last target is yet to be made. */
function followLinks(file: string): string {
  // Throws if the links form a loop.
  if (fs.statSync(file, { throwIfNoEntry: false })) return fs.realpathSync.native(file);
  if (!fs.lstatSync(file, { throwIfNoEntry: false })) return file;
  return followLinks(path.resolve(fs.realpathSync.native(path.dirname(file)), fs.readlinkSync(file)));
}

function replace(file: string, text: string): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  if (old && !old.isFile()) throw new Error('it is not a regular file');
  // No search matches this name, should a crash leave it behind.
  const temporary = path.join(path.dirname(file), `.confind-${crypto.randomUUID()}.tmp`);
  if (process.permission?.has('fs.write', temporary) === false) {
    throw new Error('it is replaced by way of a temporary file, so --allow-fs-write must name its directory');
  }
  try {
    if (process.permission) createByName(temporary, text, old);
    else create(temporary, text, old);
    rename(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
  try {
    withFile(path.dirname(file), 'r', 0, fs.fsyncSync);
  } catch {
    // The file is in place. Windows, some file systems and Node's permission model cannot flush a directory.
  }
}

/** Makes a flushed file with the owner and mode of `old`. */
function create(file: string, text: string, old: fs.Stats | undefined): void {
  withFile(file, 'wx', old ? 0o600 : 0o666, (descriptor) => {
    fs.writeFileSync(descriptor, text);
    if (old) {
      // The owner first, because changing it clears some bits of the mode.
      if (!haveSameOwner(fs.fstatSync(descriptor), old)) fs.fchownSync(descriptor, old.uid, old.gid);
      fs.fchmodSync(descriptor, old.mode & 0o7777);
    }
    fs.fsyncSync(descriptor);
  });
}

/**
 * The same under Node's permission model, which has no fsync, fchown or fchmod. O_SYNC does the flushing. This is the
 * second choice, because a name, unlike a descriptor, can come to mean another file.
 */
function createByName(file: string, text: string, old: fs.Stats | undefined): void {
  const { O_WRONLY, O_CREAT, O_EXCL, O_SYNC } = fs.constants;
  const flags = O_WRONLY | O_CREAT | O_EXCL | O_SYNC;
  withFile(file, flags, old ? 0o600 : 0o666, (descriptor) => fs.writeFileSync(descriptor, text));
  if (!old) return;
  if (!haveSameOwner(fs.lstatSync(file), old)) fs.lchownSync(file, old.uid, old.gid);
  fs.chmodSync(file, old.mode & 0o7777);
}

function haveSameOwner(one: fs.Stats, other: fs.Stats): boolean {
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
      sleep(delay);
    }
  }
}

function withFile(file: string, flags: fs.OpenMode, mode: number, action: (descriptor: number) => void): void {
  const descriptor = fs.openSync(file, flags, mode);
  try {
    action(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
