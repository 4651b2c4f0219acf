// `$import`: every name is a file, a file counts each time, and lists are appended.

import { listRulesOf, rulesAt } from '../../base/lists.js';
import { equal, frozenCopy, isMapping, merge, valueAt } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { isFileLike, kindOf } from '../../inputs/record.js';
import { type Layer, readLayer } from '../layer.js';
import { basesOf, type FileLayer, type Kind, pathOfKey, pathsFor, type Step, stepOf, withoutKey } from './names.js';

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
  return layers.length === 1 ? layers : withJoinedLists(context, layers);
}

function findImport(context: Context, name: string, from: string): ReturnType<Kind['find']> {
  const paths = pathsFor(context, name, from);
  const file = paths.find((each) => isFileLike(context.inputs, each));
  if (file) return file;
  const directory = paths.find((each) => kindOf(context.inputs, each) === 'directory');
  return { reason: directory ? `${directory} is a directory; name a file in it` : `${paths[0]} does not exist` };
}

/** Among these files lists are appended. Together they meet the list of a lower layer as the option `arrays` says. */
function withJoinedLists({ settings }: Context, layers: readonly FileLayer[]): FileLayer[] {
  const appending = listRulesOf('append');
  const joined: unknown[] = [];
  for (const { data } of layers) joined.push(merge([joined.at(-1), data], appending));
  /** The keys at which a higher one of these files has a list. */
  const higher = new Set<string>();

  const withLists = (layer: FileLayer, index: number): FileLayer => {
    // The names of presets are relative to the file that has them, so each file keeps its own.
    const presets = settings.extends ? pathOfKey(layer, settings.extends) : undefined;
    const visit = (own: unknown, path: readonly string[]): unknown => {
      if (equal(path, presets)) return own;
      if (isMapping(own))
        return Object.fromEntries(Object.entries(own).map(([key, item]) => [key, visit(item, [...path, key])]));
      const rule = rulesAt(settings.lists, path)?.rule;
      if (!Array.isArray(own) || rule === 'append') return own;
      // A union would take each file for a layer whose items replace those before, so the highest brings them all.
      const isOutdone = rule === 'union' && higher.has(JSON.stringify(path));
      higher.add(JSON.stringify(path));
      return isOutdone ? [] : valueAt(joined[index], path);
    };
    return { ...layer, data: frozenCopy(visit(layer.data, []), layer.origin) };
  };
  return [...layers.entries()]
    .reverse()
    .map(([index, layer]) => withLists(layer, index))
    .reverse();
}
