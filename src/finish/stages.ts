// The last stages of a load. Each loads no code while its option is off.

import type { Context } from '../context/context.js';
import type { Loaded, Origins } from '../inspect/loaded.js';
import { takenIn } from '../options/gate.js';

const lazy = {
  finalizer: (): typeof import('./finalize.js') => require('./finalize.js'),
  validator: (): typeof import('./schema.js') => require('./schema.js'),
  check: (): typeof import('../inspect/check/index.js') => require('../inspect/check/index.js'),
};

export function finalizeConfig({ settings, pass }: Context, config: unknown): unknown {
  if (!settings.finalize) return config;
  pass.ranCode = true;
  const data = takenIn(lazy.finalizer().finalized(settings.finalize, config, pass.conditions.awaited), settings);
  pass.seen.push({ data });
  return data;
}

export function applySchema(context: Context, config: unknown, origins: Origins): unknown {
  const { settings, pass } = context;
  if (!settings.schema) return config;
  pass.ranCode = true;
  return lazy.validator().validate(context, settings.schema, config, origins);
}

export function applyStrict({ settings }: Context, loaded: Loaded): void {
  if (settings.strict) lazy.check().refuseProblems(loaded);
}
