// A file's data: folded, filtered, converted and placed under its key.

import { frozenCopy, isMapping, nestUnder } from '../base/tree.js';
import { editedByUser } from '../base/user-code.js';
import type { Context } from '../context/context.js';
import { foldComponents } from './components.js';
import { type ConvertKey, convertKeys, keyConverter } from './key-case.js';
import { sealerOf } from './parse.js';
import type { FileRequest } from './request.js';

export interface Reshaped {
  readonly data: unknown;
  readonly convertKey?: ConvertKey;
  readonly folded?: ReadonlyMap<string, string[]>;
}

/** `check` refuses data that the file may not have. */
export function reshape(
  { settings, conditions, notes }: Context,
  request: FileRequest,
  parsed: unknown,
  check: (data: unknown, subject: string) => unknown,
): Reshaped {
  const { file, derived = 0 } = request;
  let data = parsed;
  let folded: Map<string, string[]> | undefined;
  if (settings.foldComponents && (!request.at || request.atTop) && isMapping(data)) {
    const result = foldComponents(data);
    [data, folded] = [frozenCopy(result.data, { file }), result.written];
  }
  for (const filter of [request.filter, settings.filter]) {
    if (!filter) continue;
    // Two sources may read one file, each with a filter of its own.
    const owner = settings.sources.findIndex((source) => 'filter' in source && source.filter === filter);
    notes.ranCode = true;
    const filtered = editedByUser(
      { what: 'the filter', code: 'PARSE', where: { file }, key: `${owner} ${file}`, input: data },
      (copy) => filter(copy, file),
      conditions.awaited,
    );
    data = check(
      frozenCopy(sealerOf(settings, { ...request, pick: undefined }).seal(filtered), { file }),
      'the filter returned',
    );
  }

  let convertKey: ConvertKey | undefined;
  const at = request.at ?? [];
  if (at.length > 0 || settings.keyCase) {
    data = nestUnder(at.slice(at.length - derived), data);
    if (settings.keyCase) {
      convertKey = keyConverter(settings.keyCase);
      data = convertKeys(data, convertKey, file);
    }
    data = frozenCopy(nestUnder(at.slice(0, at.length - derived), data), { file });
  }
  return { data, convertKey, folded };
}
