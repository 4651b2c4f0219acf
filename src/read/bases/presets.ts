// `extends`: a name is a path or a package, and a preset counts once, however often it is reached.

import path from 'node:path';
import { ConfigError } from '../../base/errors.js';
import { equal } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { type Layer, readLayer } from '../layer.js';
import type { FileRequest } from '../request.js';
import { withImports } from './imports.js';
import { basesOf, type FileLayer, type Kind, pathsFor, type Step, stepOf, withoutKey } from './names.js';

const lazy = {
  scripts: (): typeof import('../../scripts/index.js') => require('../../scripts/index.js'),
  resolve: (): typeof import('../../scripts/resolve/presets.js') => require('../../scripts/resolve/presets.js'),
};

/** A file that has its place among the layers. */
interface Placed {
  readonly layer: Layer;
  /** The files that it names, as presets or as imports. */
  readonly bases: readonly Placed[];
}

/** Each layer, after its presets. */
export function withPresets(context: Context, layers: readonly Layer[]): Layer[] {
  const kind: Kind = {
    key: String(context.settings.extends),
    noun: 'preset',
    takes: 'the name of a file or a package, or a list of such names',
    find: (name, from) =>
      name.startsWith('.') || path.isAbsolute(name)
        ? lazy.resolve().presetAtPath(context.inputs, name, pathsFor(context, name, from), from)
        : lazy.resolve().presetInPackage(context.inputs, name, from),
    read: (request) => readPreset(context, request),
    takesMappings: true,
  };
  /** Lowest first. */
  const order: Layer[] = [];
  const byIdentity = new Map<Step['identity'], Placed>();

  /** `above` has the files that led to this one. */
  const place = (layer: FileLayer, above: readonly Step[], imported: readonly Placed[] = []): Placed => {
    const step = stepOf(context, layer);
    const chain = [...above, step];
    const named: Placed[] = [];
    for (const base of basesOf(context, layer, kind, chain)) {
      const known = byIdentity.get(base.identity);
      if (known && reaches(named, known)) moveAbove(order, known, named);
      named.push(known ?? placePreset(base.read(chain.length), chain));
    }
    const placed = { layer: withoutKey(layer, kind.key), bases: [...imported, ...named] };
    order.push(placed.layer);
    byIdentity.set(step.identity, placed);
    return placed;
  };

  const placePreset = (preset: FileLayer, above: readonly Step[]): Placed => {
    const files = context.settings.rc ? withImports(context, preset) : [preset];
    const imported = files.slice(0, -1).map((file) => place(file, [...above, stepOf(context, preset)]));
    return place(files.at(-1) as FileLayer, above, imported);
  };

  for (const layer of layers) {
    if (layer.read && !layer.literal) place(layer as FileLayer, []);
    else order.push(layer);
  }
  return order;
}

/** Whether `wanted` is one of these files, or a base of one at any depth. */
function reaches(files: readonly Placed[], wanted: Placed): boolean {
  const reached = new Set(files);
  for (const { bases } of reached) for (const base of bases) reached.add(base);
  return reached.has(wanted);
}

/** A list's later name wins over the `earlier` ones, though one of them is based on it. Its own bases stay where they are. */
function moveAbove(order: Layer[], { layer }: Placed, earlier: readonly Placed[]): void {
  const index = order.indexOf(layer);
  if (earlier.some((each) => order.includes(each.layer, index + 1))) order.push(...order.splice(index, 1));
}

/** A script that forgets to export gives an empty config, which nobody means by a preset. */
function readPreset(context: Context, request: FileRequest): Layer {
  const layer = readLayer(context, request);
  const { source, data, format } = (layer.read as NonNullable<Layer['read']>).parsed;
  if (!format?.runs || !equal(data, {})) return layer;
  if (['config', 'empty'].includes(lazy.scripts().judge(context, request.file, source.text).is)) return layer;
  throw new ConfigError('PARSE', 'the script exports nothing; add `export default { … }`', { file: request.file });
}
