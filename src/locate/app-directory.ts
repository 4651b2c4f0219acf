import path from 'node:path';
import { resolveFrom } from '../base/paths.js';
import type { Context } from '../context/context.js';
import { realVariable } from '../context/variables.js';
import { kindOf } from '../inputs/record.js';
import { followPath } from './paths.js';
import { startSearch } from './search.js';
import { pathsOf } from './starts.js';
import { configVariable } from './variables.js';

/**
 * `pathTo`, else the directory of the first `path`, else that of `file`, else the working directory. `$<NAME>_CONFIG`
 * does not move it, though it ends the climb through parents.
 */
export function appDirectory(context: Context): string {
  if (context.appDirectory) return context.appDirectory;
  const { settings, inputs } = context;
  const { pathTo, file, cwd, places } = settings;
  if (pathTo) return pathTo;
  const paths = pathsOf(context);
  if (paths.length === 0 && file) return path.dirname(file.path);
  const first = paths[0] ?? resolveFrom(cwd, '.');
  const mayClimb = !!places?.includes('parents') && !file && !configVariable(context, 'CONFIG', realVariable);
  if (!mayClimb && (paths.length === 0 || kindOf(inputs, first) === 'directory')) return first;
  return followPath(startSearch(context), first, mayClimb).directory;
}
