// The stage that makes one config of the layers. Most configs have nothing to expand, and are spared the graph.

import { isContainer, isMapping, merge, valueAt } from '../base/tree.js';
import type { Context } from '../context/context.js';
import type { Settings } from '../options/settings.js';
import type { Layer } from '../read/layer.js';
import type { Graph } from './graph.js';

const lazy = {
  expand: (): typeof import('./index.js') => require('./index.js'),
};

export interface Merged {
  readonly config: unknown;
  /** Only references put anything into it that explaining needs. Without them it is not kept, or not even made. */
  readonly graph?: Graph;
}

const NOTHING = Object.freeze({});

export function mergeLayers(context: Context, layers: readonly Layer[], directories: readonly string[]): Merged {
  const { secretSources } = context.notes;
  for (const layer of layers) secretSources.push(layer);
  const merged = mergeAndExpand(context, layers, directories);
  secretSources.push({ data: merged.config });
  return merged;
}

function mergeAndExpand(context: Context, layers: readonly Layer[], directories: readonly string[]): Merged {
  const { settings } = context;
  if (settings.directives || settings.interpolate) return lazy.expand().expand(context, layers, directories);
  return { config: mergePlainly(layers, settings) ?? lazy.expand().expand(context, layers, directories).config };
}

/** Undefined if the layers need the graph: to change one item of a list, to remove a key or to expand a macro. */
function mergePlainly(layers: readonly Layer[], settings: Settings): unknown {
  if (settings.markers || ((settings.envOverrides || settings.flags) && mayChangeItems(layers))) return undefined;
  const merged =
    merge(
      layers.map(({ data }) => data),
      settings.lists,
    ) ?? NOTHING;
  const hasMacro = settings.macros !== false && layers.some(mayGiveMacro) && mayHoldMacro(merged, settings);
  return hasMacro ? undefined : merged;
}

/** `APP_HOSTS__0` is the layer `{ hosts: { 0: … } }`. */
function mayChangeItems(layers: readonly Layer[]): boolean {
  const variables = merge(layers.filter(({ origin }) => origin.variable ?? origin.flag).map(({ data }) => data));
  const meetsList = (value: unknown, above: unknown): boolean =>
    isMapping(above) &&
    (Array.isArray(value) ||
      (isMapping(value) && Object.keys(value).some((key) => meetsList(value[key], valueAt(above, [key])))));
  return layers.some(({ data }) => meetsList(data, variables));
}

/** In YAML and JSON, two underscores are written as such, or with an escape. That is quicker to see than the data. */
function mayGiveMacro({ literal, read, data }: Layer): boolean {
  if (literal) return false;
  const source = read?.parsed.format && data === read.parsed.data ? read.parsed.source : undefined;
  return (
    !source ||
    !['json', 'yaml', 'yml'].includes(source.format) ||
    source.text.includes('__') ||
    source.text.includes('\\')
  );
}

/** How the built-in macros of macros.ts begin. Two underscores alone, as in a URL, must not open the graph's door. */
const BUILT_IN = /__(?:HOME|path_to|ENV|file|literal)(?:__|\()/;

function mayHoldMacro(value: unknown, settings: Settings): boolean {
  if (typeof value === 'string') return value.includes('__') && (!!settings.substitute || BUILT_IN.test(value));
  return isContainer(value) && Object.values(value).some((item) => mayHoldMacro(item, settings));
}
