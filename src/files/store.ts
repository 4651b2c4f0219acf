// Writes a file so that a reader, or a crash at any moment, finds the whole old file or the whole new one.

import fs from 'node:fs';
import path from 'node:path';
import { ConfigError, messageOf } from '../base/errors.js';
import type { Path } from '../base/paths.js';
import { absolutePath, extensionOf, workingDirectory } from '../base/paths.js';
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
  try {
    withFile(temporary, 'wx', old ? 0o600 : 0o666, (descriptor) => {
      fs.writeFileSync(descriptor, text);
      if (old) {
        const { uid, gid } = fs.fstatSync(descriptor);
        // The owner first, because changing it clears some bits of the mode.
        if (uid !== old.uid || gid !== old.gid) fs.fchownSync(descriptor, old.uid, old.gid);
        fs.fchmodSync(descriptor, old.mode & 0o7777);
      }
      fs.fsyncSync(descriptor);
    });
    rename(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
  try {
    withFile(path.dirname(file), 'r', 0, fs.fsyncSync);
  } catch {
    // The file is in place. Windows and some file systems cannot flush a directory.
  }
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

function withFile(file: string, flags: string, mode: number, action: (descriptor: number) => void): void {
  const descriptor = fs.openSync(file, flags, mode);
  try {
    action(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
