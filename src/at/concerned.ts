// Which config files a change concerns. Only the search can tell whether a name matters to it, so it is run on the
// old state of the disk and on the new.

import path from 'node:path';
import { ConfigError, outcomeOf } from '../base/errors.js';
import { createContext } from '../context/context.js';
import type { Entry } from '../inputs/disk.js';
import type { Inputs } from '../inputs/record.js';
import { findFiles } from '../load.js';
import { nearestDirectory } from '../locate/starts.js';
import type { Settings } from '../options/settings.js';

export interface Finding {
  /** The same for two searches that lead to the same load. */
  readonly id: string;
  readonly files: readonly string[];
  readonly looks: Inputs;
  readonly hasFailed: boolean;
}

/** What a search from this path finds through `looks`. A failure is an outcome like any other. */
export function search(settings: Settings, looks: Inputs, start: string): Finding {
  const from = nearestDirectory(looks, start);
  const found = outcomeOf(() => findFiles(createContext(settings, looks, { from })));
  if (found instanceof ConfigError)
    return { id: found.message, files: found.file ? [found.file] : [], looks, hasFailed: true };
  const requests = found.located.items.filter((item) => 'file' in item);
  const files = [...found.located.files, ...(found.context.dotenv?.files ?? [])];
  return { id: JSON.stringify([requests, files]), files, looks, hasFailed: false };
}

/** The names that have come or gone in a directory. */
export function namesThatDiffer(old: Entry, now: Entry): string[] {
  const [before, after] = [new Set(old.names), new Set(now.names)];
  return [...before, ...after].filter((name) => before.has(name) !== after.has(name));
}

export interface Concerned {
  readonly configs: string[];
  /** What is no config file but leads the search to another, such as a package.json that ends the climb. */
  readonly others: string[];
}

/** Of the paths that have changed, and the files below them, those that matter to the search. */
export function concernedBySearch(changed: string[], before: Finding, after: Finding): Concerned {
  if (before.id === after.id) return { configs: changed.filter((file) => after.files.includes(file)), others: [] };
  const isAtOrBelow = (file: string, top: string): boolean => `${file}${path.sep}`.startsWith(top + path.sep);
  const configs = [...before.files, ...after.files].filter((file) => changed.some((top) => isAtOrBelow(file, top)));
  const lookedAt = changed.filter((file) => before.looks.paths.has(file) || after.looks.paths.has(file));
  // A search that failed does not say what it found before that.
  return { configs, others: lookedAt.length === 0 && (before.hasFailed || after.hasFailed) ? changed : lookedAt };
}
