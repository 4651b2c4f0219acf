// The file system: Node's, unless a test has replaced all of it, as Jest does with memfs.

import real from 'node:fs';

const lazy = {
  asRequired: (): typeof import('node:fs') => require('node:fs'),
};

/** A mock that lacks one of these, or fakes it, would have us read from one place and write to another. */
const ESSENTIAL = ['statSync', 'openSync', 'readSync', 'writeSync', 'renameSync'] as const;

function chosen(): typeof real {
  try {
    const given = lazy.asRequired();
    const isReplaced = (name: (typeof ESSENTIAL)[number]): boolean =>
      typeof given[name] === 'function' && given[name] !== real[name] && !('_isMockFunction' in given[name]);
    return ESSENTIAL.every(isReplaced) ? given : real;
  } catch {
    // A bundle that is an ES module has no `require`.
    return real;
  }
}

export const fs: typeof real = chosen();
