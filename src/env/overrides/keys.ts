// Which key a variable's name leads to, among those of the layers and those that only the schema knows.

import { constantCase } from 'change-case';
import { variablePrefix } from '../../base/environment.js';
import { addTo } from '../../base/tree.js';
import type { Graph, Node, Written } from '../../expand/graph.js';
import { isWritten, originalOf } from '../../expand/graph.js';
import { isUnset } from '../../expand/markers.js';
import { shapeOf } from '../../expand/shape.js';
import { run } from '../../expand/steps.js';
import { formatOf } from '../../formats/table.js';
import type { Layer } from '../../read/layer.js';
import type { Described } from './json-schema.js';
import { describedAt, describedKeys, takesAnyKey } from './json-schema.js';
import type { Model } from './typing.js';

/** One key: its node, if a layer has it, and what the schema says of it. */
export interface KnownKey {
  readonly path: string[];
  readonly node: Node | undefined;
  readonly described: Described;
  /** The schema takes it as it would any other key. */
  readonly isFree?: true;
}

/** How far a name leads among the known keys. `rest` is the part that names new ones. */
export interface Fit extends KnownKey {
  readonly rest: string;
}

const spellings = new WeakMap<object, Map<string, string[]>>();

function keyInside(graph: Graph, { path, node, described }: KnownKey, key: string): KnownKey {
  return {
    path: [...path, key],
    node: node && run(shapeOf(graph, node)).children.get(key),
    described: describedAt(described, key),
  };
}

/** A path may add keys to a mapping. It stops short, with a rest, at a scalar or at a list that lacks the item. */
export function fitOfPath(graph: Graph, top: KnownKey, path: readonly string[]): Fit {
  let known = top;
  for (const key of path) {
    const inner = keyInside(graph, known, key);
    if (!inner.node && !['mapping', 'none'].includes(modelOf(graph, known.node).type)) return { ...known, rest: key };
    known = inner;
  }
  return { ...known, rest: '' };
}

/** The fits that leave the least of the name over. Of those, the keys of the layers go before the schema's. */
export function bestFits(graph: Graph, top: KnownKey, name: string): Fit[] {
  const fits = [{ ...top, rest: name }, ...fitsBelow(graph, top, name)];
  const shortest = Math.min(...fits.map(({ rest }) => rest.length));
  const best = fits.filter(({ rest }) => rest.length === shortest);
  return best.some(({ node }) => node) ? best.filter(({ node }) => node) : best;
}

/** Any `_` may part two known keys. Only `__` may come before a new one. */
function fitsBelow(graph: Graph, known: KnownKey, name: string): Fit[] {
  const children = known.node && run(shapeOf(graph, known.node)).children;
  const inLayers = children && spellingsOf(children, () => children.keys());
  const inSchema = spellingsOf(known.described, () => describedKeys(known.described));
  const fits = [...name.matchAll(/_|$/g)].flatMap(({ index }) => {
    const spelling = name.slice(0, index);
    return (inLayers?.get(spelling) ?? inSchema.get(spelling) ?? []).flatMap((key) =>
      fitsAt(graph, keyInside(graph, known, key), name.slice(index)),
    );
  });
  if (fits.length > 0 || !takesAnyKey(known.described)) return fits;
  const [key = ''] = name.split('__');
  return fitsAt(graph, { ...keyInside(graph, known, key.toLowerCase()), isFree: true }, name.slice(key.length));
}

/** `after` is what follows the known key's own key in the name. */
function fitsAt(graph: Graph, known: KnownKey, after: string): Fit[] {
  const certain = after === '' || after.startsWith('__');
  const rest = after.slice(certain ? 2 : 1);
  return [...(certain ? [{ ...known, rest }] : []), ...(rest ? fitsBelow(graph, known, rest) : [])];
}

/** `maxIdle` is MAX_IDLE, and MAXIDLE too. */
function spellingsOf(owner: object, keys: () => Iterable<string>): Map<string, string[]> {
  let table = spellings.get(owner);
  if (!table) {
    table = new Map();
    for (const key of keys()) {
      for (const spelling of new Set([constantCase(key), variablePrefix(key)])) addTo(table, spelling, key);
    }
    spellings.set(owner, table);
  }
  return table;
}

/** The type of what the layers have there. */
export function modelOf(graph: Graph, node: Node | undefined): Model {
  if (!node) return { type: 'none' };
  const shape = originalOf(run(shapeOf(graph, node)));
  if (shape.kind === 'mapping') return { type: 'mapping' };
  if (shape.kind === 'list') {
    return { type: 'list', item: modelOf(graph, shape.children.get('0')) };
  }
  const { value, layer } = shape.active.findLast(isWritten) as Written;
  if (value === null || isUnset(graph, node)) return { type: 'none' };
  const type = typeof value;
  if (type === 'boolean' && isGuessed(layer)) return { type: 'guessed boolean' };
  return {
    type: !isGuessed(layer) && (type === 'string' || type === 'number' || type === 'boolean') ? type : 'guessed',
  };
}

function isGuessed({ read }: Layer): boolean {
  if (!read || read.parsed.ran) return false;
  const { format, driver } = read.parsed.source;
  const untyped = formatOf(format)?.untyped;
  return untyped !== undefined && driver?.[untyped]?.coerce !== false;
}
