// The one place where a file of ours, or a package, is loaded late. The build sends each such `require` through here.

import { OwnFilesError } from './errors.js';

/** What the build makes of each file but the core: its code as a function, which is given the core. */
type OwnFile = (core: unknown) => unknown;

/** Node must find a file again for each directory that asks for it, and Jest's `resetModules` would make a second copy. */
const opened = new Map<string, unknown>();

/** `name` is a path in dist/, or a package's name. */
export function openDoor(name: string, load: () => unknown, core: unknown): unknown {
  try {
    if (!opened.has(name)) opened.set(name, name.startsWith('./') ? (load() as OwnFile)(core) : load());
    return opened.get(name);
  } catch (cause) {
    throw cause instanceof OwnFilesError ? cause : new OwnFilesError(name, cause);
  }
}
