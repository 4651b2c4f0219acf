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

/** Either may be reached through a link, so they are told by their inodes, and only then by their real paths. */
export function isSameDirectory({ inputs }: Context, directory: string, other: string | undefined): boolean {
  if (other === undefined || statsOf(inputs, other)?.ino !== statsOf(inputs, directory)?.ino) return false;
  return realPathOf(inputs, directory) === realPathOf(inputs, other);
}
