// The disk as a load would see it if one file had other bytes.

import path from 'node:path';
import { type Entry, look, open } from '../inputs/disk.js';
import { createInputs, type Inputs } from '../inputs/record.js';

export function withBytes({ env, pipes }: Inputs, file: string, bytes: Buffer): Inputs {
  const { stats } = look(file);
  const content = { bytes };
  const entry = (asked: string): Entry => {
    const seen = pipes.get(asked) ?? look(asked);
    // A link may lead to it under another name.
    const isFile = asked === file || (!!stats && seen.stats?.ino === stats.ino && seen.stats.dev === stats.dev);
    if (isFile) return { ...seen, kind: 'file', problem: undefined, opened: true, content };
    if (asked === path.dirname(file) && !stats) {
      open(seen);
      seen.names &&= [...new Set([...seen.names, path.basename(file)])];
    }
    return seen;
  };
  return createInputs(env, pipes, { entry });
}
