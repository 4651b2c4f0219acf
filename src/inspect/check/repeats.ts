// Keys that one file writes twice.

import type { Problem } from '../../base/errors.js';
import type { Layer } from '../../read/layer.js';
import { lostKeys } from '../../read/lines.js';
import type { Loaded } from '../loaded.js';
import { problemAt } from '../problems.js';
import { isNote } from './typos.js';

export function* repeatedKeys({ layers, graph }: Loaded): Generator<Problem> {
  for (const layer of [...layers, ...(graph?.directives?.included() ?? [])]) {
    if (isJsonWithoutRepeats(layer)) continue;
    for (const { path, position } of lostKeys(layer)) {
      // JSON has no comments, so people write them under a key that they repeat.
      if (isNote(String(path.at(-1)))) continue;
      yield problemAt(
        'repeated-key',
        `${path.join('.')} is written twice, and its first value is lost`,
        path,
        position,
      );
    }
  }
}

/** A repeat leaves a colon in the text that the data cannot account for. Counting spares a start the parser. */
function isJsonWithoutRepeats({ read }: Layer): boolean {
  const { source, data, format } = read?.parsed ?? {};
  if (!source || !format?.extensions.includes('json') || /\\[ux]/.test(source.text)) return false;
  return source.text.split(':').length === JSON.stringify(data ?? {}).split(':').length;
}
