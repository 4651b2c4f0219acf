import type { Context } from '../context/context.js';
import type { Graph } from '../expand/graph.js';
import type { Located } from '../locate/search.js';
import type { Layer } from '../read/layer.js';

/** A finished load, with all that is needed to explain and check it later. */
export interface Loaded {
  readonly config: unknown;
  /** The config before `finalize`. */
  readonly merged: unknown;
  /** The config as the schema was given it. */
  readonly schemaInput: unknown;
  readonly context: Context;
  readonly located: Located;
  readonly layers: readonly Layer[];
  /** If the load kept one. `graphOf` gives one either way. */
  readonly graph: Graph | undefined;
  /** The version of the inputs that it was made from. */
  readonly version: number;
}

/** As much of a load as says where its values came from. */
export type Origins = Pick<Loaded, 'graph' | 'layers' | 'context' | 'located'>;
