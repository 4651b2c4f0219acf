// The layers of the config that an edit looks at, and the one of its own file among them.

import type { Context } from '../context/context.js';
import type { Graph } from '../expand/graph.js';
import { expandingGraph } from '../expand/index.js';
import { findFiles } from '../load.js';
import type { Layer } from '../read/layer.js';
import { readLayers } from '../read/layers.js';

const lazy = {
  overrides: (): typeof import('../env/overrides/index.js') => require('../env/overrides/index.js'),
};

/** A graph works out only what it is asked, so a fault elsewhere in the config does no harm. `change` gets the file's data. */
export function graphAround(
  start: Context,
  file: string,
  change = (data: unknown) => data,
): { graph: Graph; own: Layer | undefined } {
  const { context, located } = findFiles(start);
  const { items, directories } = located;
  const { envOverrides, flags } = context.settings;
  const read = readLayers(context, items);
  const old = read.findLast((layer) => layer.read?.request.file === file);
  const own = old && { ...old, data: change(old.data) };
  const written = read.map((layer) => (own && layer === old ? own : layer));
  const layers = envOverrides || flags ? lazy.overrides().withVariables(context, written, directories) : written;
  return { graph: expandingGraph(context, layers, directories), own };
}
