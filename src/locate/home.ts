import { userHome } from '../base/paths.js';
import type { Context } from '../context/context.js';
import { variableOf } from '../context/variables.js';
import { look, realPath } from '../inputs/disk.js';
import { observe, statsOf } from '../inputs/record.js';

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
  const inode = observe(inputs, `\0inode ${home}`, () => String(look(home).stats?.ino));
  return inode === String(statsOf(inputs, directory)?.ino) && realPath(directory) === realPath(home);
}
