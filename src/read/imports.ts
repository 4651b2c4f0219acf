// The `$import` of an rc file, as cosmiconfig has it: a file or a list of files, merged below the one that names them.

import path from 'node:path';
import type { ErrorCode } from '../base/errors.js';
import { ConfigError } from '../base/errors.js';
import type { Mapping } from '../base/tree.js';
import { frozenCopy, isMapping, merge, valueAt } from '../base/tree.js';
import type { Context } from '../context/context.js';
import { isFileLike } from '../inputs/record.js';
import { isText } from '../options/rule.js';
import type { Layer } from './layer.js';
import { readLayer } from './layer.js';
import { placeIn } from './lines.js';
import { rcRequest } from './request.js';

const KEY = '$import';
const MOST_FILES = 1000;

/** One layer for each file, lowest first. */
export function withImports(context: Context, first: Layer): Layer[] {
  const layers: Layer[] = [];
  const visit = (layer: Layer, chain: readonly string[]): void => {
    const { [KEY]: names, ...data } = layer.data as Mapping;
    const fail = (code: ErrorCode, reason: string): Error =>
      new ConfigError(code, reason, { ...placeIn(layer, [KEY]), key: KEY });
    for (const name of [names ?? []].flat()) {
      if (!isText(name)) throw fail('PARSE', `${KEY} must be a file or a list of files`);
      const file = path.resolve(path.dirname(String(layer.origin.file)), name);
      if (chain.includes(file)) throw fail('CYCLE', `these imports form a loop: ${[...chain, file].join(' → ')}`);
      if (!isFileLike(context.inputs, file)) throw fail('NOT_FOUND', `the imported file ${file} does not exist`);
      if (layers.length + chain.length > MOST_FILES) throw fail('LIMIT', 'more than 1,000 files are imported');
      visit(readLayer(context, rcRequest(context, file)), [...chain, file]);
    }
    layers.push({ ...layer, data: Object.freeze(data) });
  };
  visit(first, [String(first.origin.file)]);
  return context.settings.arrays === 'append' ? layers : withJoinedLists(layers);
}

/** Among these files lists are appended, though together they still replace a list of a lower layer. */
function withJoinedLists(layers: readonly Layer[]): Layer[] {
  const join = (low: unknown, high: unknown): unknown => {
    if (Array.isArray(low) && Array.isArray(high)) return low.concat(high);
    if (!isMapping(low) || !isMapping(high)) return high;
    return Object.fromEntries(Object.entries(high).map(([key, item]) => [key, join(valueAt(low, [key]), item)]));
  };
  let below: unknown;
  return layers.map((layer) => {
    const data = frozenCopy(join(below, layer.data), layer.origin);
    below = merge([below, data]);
    return { ...layer, data };
  });
}
