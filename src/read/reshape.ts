// A file's data: folded, filtered, converted and placed under its key.

import { frozenCopy, isMapping, type Mapping, nestUnder, valueAt } from '../base/tree.js';
import { type Call, editedByUser } from '../base/user-code.js';
import type { Context } from '../context/context.js';
import type { Filter } from '../options/types.js';
import { foldComponents } from './components.js';
import { type ConvertKey, convertKeys, keyConverter } from './key-case.js';
import { sealerOf } from './parse.js';
import type { FileRequest } from './request.js';

export interface Reshaped {
  readonly data: unknown;
  readonly convertKey?: ConvertKey;
  readonly folded?: ReadonlyMap<string, string[]>;
}

/** Refuses data that the file may not have. */
type Check = (data: unknown, subject: string) => unknown;

export function reshape(context: Context, request: FileRequest, parsed: unknown, check: Check): Reshaped {
  const { settings } = context;
  const { file, derived = 0 } = request;
  let data = parsed;
  let folded: Map<string, string[]> | undefined;
  if (settings.foldComponents && (!request.at || request.atTop) && isMapping(data)) {
    const result = foldComponents(data);
    [data, folded] = [frozenCopy(result.data, { file }), result.written];
  }
  if (request.filter) data = filtered(context, request, request.filter, data, check);
  if (settings.filter) data = filtered(context, request, settings.filter, data, check);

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

function filtered(
  { settings, conditions, notes }: Context,
  request: FileRequest,
  filter: Filter,
  whole: unknown,
  check: Check,
): unknown {
  const { file } = request;
  const { seal } = sealerOf(settings, { ...request, pick: undefined });
  const presets = filter === settings.filter && settings.extends;
  notes.ranCode = true;

  /** A mapping among the presets goes through the filter as a preset's file would. */
  const visit = (input: unknown, key: string): unknown => {
    const call: Call = { what: 'the filter', code: 'PARSE', where: { file }, key, input };
    const result = editedByUser(call, (copy) => filter(copy, file), conditions.awaited);
    const data = check(frozenCopy(seal(result), { file }), 'the filter returned');
    const list = presets && valueAt(data, [presets]);
    if (!presets || !Array.isArray(list) || !list.some(isMapping)) return data;
    const items = list.map((item, index) => (isMapping(item) ? visit(item, `${index} ${key}`) : item));
    return frozenCopy({ ...(data as Mapping), [presets]: items }, { file });
  };
  // Two sources may read one file, each with a filter of its own.
  const owner = settings.sources.findIndex((source) => 'filter' in source && source.filter === filter);
  return visit(whole, `${owner} ${file}`);
}
