// Files that are read, and as a whole do something else than was meant.

import path from 'node:path';
import type { Problem } from '../../base/errors.js';
import { isTypeScript } from '../../base/paths.js';
import { squeeze } from '../../base/suggest.js';
import { equal, isMapping, type Mapping, mapLeaves, valueAt } from '../../base/tree.js';
import { profilesOf } from '../../locate/profiles.js';
import type { Layer } from '../../read/layer.js';
import { positionIn } from '../../read/lines.js';
import type { Loaded } from '../loaded.js';
import { problemAt } from '../problems.js';

export function* wholeFileProblems({ layers, context }: Loaded): Generator<Problem> {
  const byFile = new Map(layers.map((layer) => [layer.origin.file, layer]));
  for (const [index, layer] of layers.entries()) {
    const { file = '' } = layer.origin;
    const twin = layer.read && isTypeScript(file) ? byFile.get(file.replace(/ts$/i, 'js')) : undefined;
    if (twin && twin !== layer && !equal(comparable(twin.data), comparable(layer.data))) {
      const message = `this file is merged with ${path.basename(file)}, and differs from it; if it was compiled from that, delete it`;
      yield problemAt('repeated-key', message, [], twin.origin);
    }

    const key =
      layer.read?.request.role === 'profile' && wrappingKey(layer, layers.slice(0, index), profilesOf(context));
    if (key) {
      const message = `this file is already for ${key} alone; remove the key ${key}, and move what it holds to the top`;
      yield problemAt('unknown-key', message, [key], positionIn(layer, [key]));
    }
  }
}

/** Two runs of the same code give other functions and instances. */
function comparable(data: unknown): unknown {
  return mapLeaves(data, (leaf) => (Object(leaf) === leaf ? typeof leaf : leaf));
}

/** Rails and Knex put each profile under its name, in one file. */
function wrappingKey({ data }: Layer, lower: readonly Layer[], profiles: readonly string[]): string | undefined {
  const [key, other] = Object.keys(data as Mapping);
  if (key === undefined || other !== undefined || !profiles.some((profile) => squeeze(profile) === squeeze(key)))
    return undefined;
  const isBelow = (each: string): boolean => lower.some((layer) => valueAt(layer.data, [each]) !== undefined);
  const inside = valueAt(data, [key]);
  return !isBelow(key) && isMapping(inside) && Object.keys(inside).some(isBelow) ? key : undefined;
}
