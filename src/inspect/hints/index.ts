// What probably caused a failure, for the end of its message. No hint shows a value.

import type { KeyPath } from '../../base/tree.js';
import type { Search } from '../../locate/search.js';
import type { Origins } from '../loaded.js';
import { blankSection } from './blanks.js';
import { missesOfConfig, showMiss, unreadFiles } from './files.js';
import { typosFor } from './typos.js';

/** An issue of the schema's at a key that is not set, or is null. */
export interface Lack {
  readonly path: KeyPath;
  readonly value: unknown;
  readonly reason: string;
}

/** A message lists no more issues than these. */
const MOST_LACKS = 50;

export function whyNoFile(search: Search): string[] {
  return missesOfConfig({ search, items: [], files: [] }, search).map(showMiss);
}

/** `config` is what the schema was given. A typo that explains each missing key leaves no need to suspect a file. */
export function whyLacking(lacks: readonly Lack[], config: unknown, origins: Origins): string[] {
  const listed = lacks.slice(0, MOST_LACKS);
  const typos = listed.filter(({ value }) => value === undefined).map(({ path }) => typosFor(path, config, origins));
  return [
    ...listed.flatMap(({ path, value, reason }) => (value === null && blankSection(path, reason, origins)) || []),
    ...typos.flat(),
    ...(typos.some((found) => found.length === 0) ? unreadFiles(origins) : []),
  ];
}
