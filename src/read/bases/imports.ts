// `$import`: every name is a file, a file counts each time, and lists are appended.

import { frozenCopy, isMapping, merge, valueAt } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { isFileLike, kindOf } from '../../inputs/record.js';
import { type Layer, readLayer } from '../layer.js';
import {
  basesOf,
  type FileLayer,
  type Kind,
  pathOfKey,
  pathsFor,
  presetsKey,
  type Step,
  stepOf,
  withoutKey,
} from './names.js';

/** The files that the layer imports, lowest first, and then the layer itself. */
export function withImports(context: Context, first: Layer): FileLayer[] {
  const kind: Kind = {
    key: '$import',
    noun: 'imported file',
    takes: 'a file or a list of files',
    find: (name, from) => findImport(context, name, from),
    read: (request) => readLayer(context, request),
  };
  const layers: FileLayer[] = [];
  const visit = (layer: FileLayer, chain: readonly Step[]): void => {
    for (const base of basesOf(context, layer, kind, chain))
      visit(base.read(layers.length + chain.length), [...chain, base]);
    layers.push(withoutKey(layer, kind.key));
  };
  visit(first as FileLayer, [stepOf(context, first as FileLayer)]);
  return layers.length === 1 || context.settings.arrays === 'append' ? layers : withJoinedLists(context, layers);
}

function findImport(context: Context, name: string, from: string): ReturnType<Kind['find']> {
  const paths = pathsFor(context, name, from);
  const file = paths.find((each) => isFileLike(context.inputs, each));
  if (file) return file;
  const directory = paths.find((each) => kindOf(context.inputs, each) === 'directory');
  return { reason: directory ? `${directory} is a directory; name a file in it` : `${paths[0]} does not exist` };
}

/** Among these files lists are appended, though together they still replace a list of a lower layer. */
function withJoinedLists({ settings }: Context, layers: readonly FileLayer[]): FileLayer[] {
  let joined: unknown;
  return layers.map((layer) => {
    joined = merge([joined, layer.data], { arrays: 'append' });
    // The names of presets are relative to the file that has them, so each file keeps its own.
    const presets = settings.extends ? pathOfKey(layer, presetsKey(settings)) : undefined;
    return { ...layer, data: frozenCopy(withListsOf(joined, layer.data, presets), layer.origin) };
  });
}

/** `own`, with the list that `joined` has in place of each of its lists, but for the one at the key `except`. */
function withListsOf(joined: unknown, own: unknown, except?: readonly string[]): unknown {
  if (except?.length === 0) return own;
  if (!isMapping(own)) return joined;
  const inner = (key: string): unknown =>
    withListsOf(valueAt(joined, [key]), own[key], except?.[0] === key ? except.slice(1) : undefined);
  return Object.fromEntries(Object.keys(own).map((key) => [key, inner(key)]));
}
