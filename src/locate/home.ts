import { userHome } from '../base/paths.js';
import type { Context } from '../context/context.js';
import { variableOf } from '../context/variables.js';
import { realPathOf, statsOf } from '../inputs/record.js';

/** A service may run as a user who has none. */
export function homeOfUser(context: Context): string | undefined {
  try {
    return variableOf(context, process.platform === 'win32' ? 'USERPROFILE' : 'HOME') || userHome();
  } catch {
    return undefined;
  }
}

/** Home may be reached through a link, so it is known by its inode, and only then by its real path. */
export function isHome(context: Context, directory: string): boolean {
  const { inputs } = context;
  const home = homeOfUser(context);
  if (home === undefined) return false;
  const isSameInode = statsOf(inputs, home)?.ino === statsOf(inputs, directory)?.ino;
  return isSameInode && realPathOf(inputs, directory) === realPathOf(inputs, home);
}
