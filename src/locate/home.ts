import { userHome } from '../base/paths.js';
import type { Context } from '../context/context.js';
import { variableOf } from '../context/variables.js';

/** A service may run as a user who has none. */
export function homeOfUser(context: Context): string | undefined {
  try {
    return variableOf(context, process.platform === 'win32' ? 'USERPROFILE' : 'HOME') || userHome();
  } catch {
    return undefined;
  }
}
