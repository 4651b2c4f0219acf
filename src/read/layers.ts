// The second stage: what the search found, as layers.

import type { Mapping } from '../base/tree.js';
import type { Context } from '../context/context.js';
import type { DataSource, ProviderSource } from '../options/nested.js';
import { type Layer, readLayer } from './layer.js';
import type { FileRequest } from './request.js';

const lazy = {
  bases: (): typeof import('./bases/index.js') => require('./bases/index.js'),
};

/** What becomes one layer, or several. */
export type FoundItem = FileRequest | DataSource | ProviderSource;

/** Lowest first, between `defaults` and `overrides`. */
export function readLayers(context: Context, items: readonly FoundItem[]): Layer[] {
  const { defaults, overrides } = context.settings;
  context.notes.secretSources.push({ data: defaults }, { data: overrides });
  const layers = addPresets(
    context,
    items.flatMap((item) => layersOf(context, item)),
  );
  if (defaults) layers.unshift({ origin: { source: 'defaults' }, data: defaults });
  if (overrides) layers.push({ origin: { source: 'overrides' }, data: overrides });
  return layers;
}

export function addPresets(context: Context, layers: Layer[]): Layer[] {
  return context.settings.extends ? lazy.bases().withPresets(context, layers) : layers;
}

function layersOf(context: Context, item: FoundItem): Layer | Layer[] {
  if ('data' in item) return { origin: { source: 'data' }, data: item.data };
  if ('provider' in item) {
    return {
      origin: { source: 'provider', name: item.provider.name },
      data: context.conditions.answers?.get(item)?.data,
      literal: true,
    };
  }
  const layer = readLayer(context, item);
  const isRc = item.role === 'rc' || (context.settings.rc && item.role === 'main' && item.named);
  const hasImports = isRc && Object.hasOwn(layer.data as Mapping, '$import');
  return hasImports ? lazy.bases().withImports(context, layer) : layer;
}
