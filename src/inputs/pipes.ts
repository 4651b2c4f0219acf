// Pipes, such as /dev/stdin and the /dev/fd/63 of `<(sops -d shop.yaml)`.

import type { Stats } from 'node:fs';
import { fs } from '../base/fs.js';
import { MAX_LENGTH } from '../base/limits.js';
import { sleep } from '../base/sleep.js';

/** A second finder would find such a pipe empty, and take that for the config. A named FIFO can be written again. */
const drained = new Map<string, Buffer | undefined>();

export function readPipe(
  file: string,
  { dev, ino }: Stats,
): { content?: { bytes: Buffer }; problem: string | undefined } {
  const inherited = /^\/(?:dev|proc\/self)\/(?:stdin|fd\/(\d+))$/.exec(file);
  const id = `${dev} ${ino}`;
  if (inherited && !drained.has(id)) drained.set(id, drain(Number(inherited[1] ?? 0)));
  const bytes = inherited ? drained.get(id) : drainNamed(file);
  return bytes ? { content: { bytes }, problem: undefined } : { problem: 'large' };
}

function drainNamed(file: string): Buffer | undefined {
  const descriptor = fs.openSync(file, 'r');
  try {
    return drain(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Undefined if there is more than a file may have. */
function drain(descriptor: number): Buffer | undefined {
  const bytes = Buffer.allocUnsafe(MAX_LENGTH + 1);
  for (let length = 0; length < bytes.length; ) {
    try {
      const count = fs.readSync(descriptor, bytes, length, bytes.length - length, null);
      if (count === 0) return Buffer.from(bytes.subarray(0, length));
      length += count;
    } catch (error) {
      // Touching process.stdin makes it non-blocking, and the writer may be slow.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      sleep(5);
    }
  }
  return undefined;
}
