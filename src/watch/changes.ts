import { equal, isMapping, valueAt } from '../base/tree.js';

/** The paths at which two configs differ, sorted. A list counts as one value, as does a mapping that comes or goes. */
export function changedPaths(before: unknown, after: unknown, path: string[] = []): string[][] {
  if (before === after) return [];
  if (!isMapping(before) || !isMapping(after)) return equal(before, after) ? [] : [path];
  return [...new Set([...Object.keys(before), ...Object.keys(after)])]
    .sort()
    .flatMap((key) => changedPaths(valueAt(before, [key]), valueAt(after, [key]), [...path, key]));
}
