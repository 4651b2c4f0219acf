// The last stages of a load. Each loads no code while its option is off.

import type { Context } from '../context/context.js';
import type { Graph } from '../expand/graph.js';
import type { Loaded } from './loaded.js';

const lazy = {
  finalizer: (): typeof import('./finalize.js') => require('./finalize.js'),
  validator: (): typeof import('./validate.js') => require('./validate.js'),
  inspect: (): typeof import('./index.js') => require('./index.js'),
};

export function finalizeConfig({ settings, pass }: Context, config: unknown): unknown {
  if (!settings.finalize) return config;
  pass.ranCode = true;
  return lazy.finalizer().finalized(settings.finalize, config, pass.conditions.awaited);
}

export function applySchema({ settings, pass }: Context, config: unknown, graph: () => Graph): unknown {
  if (!settings.schema) return config;
  pass.ranCode = true;
  return lazy.validator().validate(settings.schema, config, graph, pass.conditions.awaited);
}

export function applyStrict({ settings }: Context, loaded: Loaded): void {
  if (settings.strict) lazy.inspect().refuseProblems(loaded);
}
