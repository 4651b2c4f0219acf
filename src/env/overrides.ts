// Environment overrides: which key a variable sets. Each variable becomes a layer.

import { ConfigError } from '../base/errors.js';
import { addTo, equal, frozenCopy, nestUnder } from '../base/tree.js';
import { type Graph, isWritten, type Node, rootOf, type Shape, type Written } from '../expand/graph.js';
import { expandingGraph } from '../expand/index.js';
import { shapeOf } from '../expand/shape.js';
import { run } from '../expand/steps.js';
import { guessType } from '../formats/scalars.js';
import { formatOf } from '../formats/table.js';
import { readVariable, variableNames } from '../inputs/record.js';
import { lazy } from '../lazy.js';
import { variablePrefix } from '../options/settings.js';
import type { Context } from '../read/context.js';
import type { Layer } from '../read/layer.js';
import { type Model, typeLike } from './typing.js';

/** How far a variable's name leads among the existing keys. `rest` is the part that names new ones. */
interface Fit {
  readonly node: Node;
  readonly path: string[];
  readonly rest: string;
}

interface Setting {
  readonly variable: string;
  readonly path: string[];
  readonly value: unknown;
}

const spellings = new WeakMap<Shape['children'], Map<string, string[]>>();

/** The layers, with one more for each variable. Only `overrides` stays above those. */
export function withVariables(context: Context, layers: readonly Layer[], directories: readonly string[]): Layer[] {
  const below = context.settings.overrides ? layers.length - 1 : layers.length;
  const including = (variables: Layer[]): Layer[] => layers.toSpliced(below, 0, ...variables);
  const placeAll = (known: Layer[], tentative: boolean): Layer[] =>
    environmentLayers(context, expandingGraph(context, including(known), directories), rootOf(layers), tentative);
  // A variable may choose the file in `include: ${stage}.yaml`, whose keys the other variables must then find.
  return including(placeAll(context.settings.directives ? placeAll([], true) : [], false));
}

/** `base` is the config without variables. A `tentative` call leaves out the variables that it cannot place. */
function environmentLayers({ settings, inputs }: Context, graph: Graph, base: Node, tentative: boolean): Layer[] {
  const prefix = `${settings.envPrefix}_`;
  const steerers = ['CONFIG', 'CONFIG_LOCAL_SUFFIX', ...(settings.profile ? ['CONFIG_PROFILE'] : [])];
  const reserved = settings.prefixes.flatMap((name) => steerers.map((suffix) => `${name}_${suffix}`));
  const found: Setting[] = [];
  for (const variable of variableNames(inputs, prefix)) {
    const name = variable.slice(prefix.length).replace(/^_+/, '').toUpperCase();
    const text = readVariable(inputs, variable);
    if (text === undefined || name === '' || reserved.includes(variable)) continue;
    try {
      found.push(place(graph, base, variable, name, text));
    } catch (error) {
      if (!tentative || !(error instanceof ConfigError)) throw error;
    }
  }
  if (!tentative) refuseRivals(found);
  return found
    .sort((a, b) => a.path.length - b.path.length)
    .map(({ variable, path, value }) => ({
      origin: { source: 'env', variable },
      data: frozenCopy(nestUnder(path, value)),
    }));
}

function place(graph: Graph, base: Node, variable: string, name: string, text: string): Setting {
  const fits: Fit[] = [{ node: base, path: [], rest: name }, ...fitsBelow(graph, base, [], name)];
  const shortest = Math.min(...fits.map(({ rest }) => rest.length));
  const best = fits.filter(({ rest }) => rest.length === shortest);
  const { node, path, rest } = best[0] as Fit;
  const key = path.join('.');
  const fail = (reason: string): Error => new ConfigError('ENV', `$${variable} ${reason}`, { key });
  if (best.length > 1) {
    const keys = best.map((fit) => fit.path.join('.')).join(' and ');
    throw fail(`fits ${keys}; put __ between the levels, or rename a key`);
  }

  const model = modelOf(graph, node);
  if (rest === '') {
    const typed = typeLike(model, text);
    if ('needs' in typed) throw fail(`sets ${key}, and so must be ${typed.needs}`);
    return { variable, path, value: typed.value };
  }
  if (model.type === 'list') throw fail(`names no existing item of the list ${key}; set the whole list instead`);
  if (model.type !== 'mapping' && model.type !== 'none')
    throw fail(`names a key inside ${key}, which is not a mapping`);
  const added = rest.toLowerCase().split('__').filter(Boolean);
  return { variable, path: [...path, ...added], value: guessType(text) };
}

/** Any `_` may part two existing keys. Only `__` may come before a new one. */
function fitsBelow(graph: Graph, node: Node, above: string[], name: string): Fit[] {
  const { children } = run(shapeOf(graph, node));
  return [...name.matchAll(/_|$/g)].flatMap(({ index }) =>
    (spellingsOf(children).get(name.slice(0, index)) ?? []).flatMap((key) => {
      const child = children.get(key) as Node;
      const path = [...above, key];
      const certain = index === name.length || name.startsWith('__', index);
      const rest = name.slice(index + (certain ? 2 : 1));
      return [...(certain ? [{ node: child, path, rest }] : []), ...(rest ? fitsBelow(graph, child, path, rest) : [])];
    }),
  );
}

/** `maxIdle` is MAX_IDLE, and MAXIDLE too. */
function spellingsOf(children: Shape['children']): Map<string, string[]> {
  let keys = spellings.get(children);
  if (!keys) {
    keys = new Map();
    for (const key of children.keys()) {
      for (const spelling of new Set([lazy.changeCase().constantCase(key), variablePrefix(key)]))
        addTo(keys, spelling, key);
    }
    spellings.set(children, keys);
  }
  return keys;
}

function modelOf(graph: Graph, node: Node): Model {
  let shape = run(shapeOf(graph, node));
  while (shape.same) shape = shape.same.shape as Shape;
  if (shape.kind === 'mapping') return { type: 'mapping' };
  if (shape.kind === 'list') {
    const item = shape.children.get('0');
    return { type: 'list', item: item ? modelOf(graph, item) : { type: 'none' } };
  }
  const { value, layer } = shape.active.findLast(isWritten) as Written;
  if (value === null) return { type: 'none' };
  const type = typeof value;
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

/** Two variables for one key, or for a value and a key inside it: no order between them would be right. */
function refuseRivals(found: readonly Setting[]): void {
  const byPath = new Map(found.map((setting) => [setting.path.join('\0'), setting]));
  for (const { variable, path, value } of found) {
    for (let length = 1; length <= path.length; length++) {
      const rival = byPath.get(path.slice(0, length).join('\0'));
      if (!rival || (length === path.length ? equal(rival.value, value) : typeof rival.value === 'object')) continue;
      const key = rival.path.join('.');
      throw new ConfigError('ENV', `$${variable} and $${rival.variable} both set ${key}; unset one of them`, { key });
    }
  }
}
