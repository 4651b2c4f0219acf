// One load, from first stage to last.
import { ConfigError, callUser } from './errors.js';
import { locate } from './locate/locate.js';
import { describeSearch } from './locate/search.js';
import type { Editable } from './options.js';
import { consistently } from './read/inputs.js';
import { type Layer, readLayer } from './read/layer.js';
import type { Context } from './read/parse.js';
import type { Settings } from './settings.js';
import { frozenCopy, isMapping, merge, mutableCopy } from './tree.js';

export interface Loaded {
  readonly config: unknown;
  readonly files: readonly string[];
  readonly layers: readonly Layer[];
  /** The version of the inputs that it was made from. */
  readonly version: number;
  /** Code had a hand in it, so the same inputs may give another result. */
  readonly volatile: boolean;
}

const NOTHING = Object.freeze({});

export function loadOnce(context: Context): Loaded {
  return consistently(context.inputs, () => runStages(context));
}

function runStages(context: Context): Loaded {
  const { settings, inputs } = context;
  const located = locate(context);
  if (settings.required && located.files.length === 0) {
    throw new ConfigError('NOT_FOUND', `no config file was found: ${describeSearch(located.search)}`);
  }

  const layers: Layer[] = located.items.map((item) => readLayer(context, item));
  if (settings.defaults) layers.unshift({ origin: { source: 'defaults' }, data: settings.defaults });
  if (settings.overrides) layers.push({ origin: { source: 'overrides' }, data: settings.overrides });

  let config = merge([NOTHING, ...layers.map((layer) => layer.data)], settings.arrays === 'append');
  if (settings.finalize) config = finalize(settings.finalize, config);

  const volatile = callsUser(settings) || layers.some((layer) => layer.read?.ran);
  return { config, files: located.files, layers, version: inputs.version, volatile };
}

function finalize(change: NonNullable<Settings['finalize']>, config: unknown): unknown {
  const copy = mutableCopy(config) as Editable;
  const result = callUser('INVALID', 'finalize', {}, () => change(copy)) ?? copy;
  if (!isMapping(result)) throw new ConfigError('INVALID', 'finalize must return a plain object, or nothing');
  return frozenCopy(result);
}

function callsUser({ filter, finalize, substitute, schema }: Settings): boolean {
  return Boolean(filter || finalize || substitute || schema);
}
