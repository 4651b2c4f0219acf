// The schema stage. Any Standard Schema will do, so no validator is a dependency.

import type { Context } from '../context/context.js';
import type { Origins } from '../inspect/loaded.js';
import { takenIn } from '../options/gate.js';
import type { Schema } from '../options/types.js';
import { verdictOf } from '../options/verdict.js';

const lazy = {
  misfit: (): typeof import('./misfit.js') => require('./misfit.js'),
};

export function validate(context: Context, schema: Schema<unknown>, config: unknown, origins: Origins): unknown {
  const verdict = verdictOf(schema, config, context.pass.conditions.awaited);
  if (verdict.issues) throw lazy.misfit().misfitError(context, verdict.issues, config, origins);
  return takenIn(verdict.value, context.settings);
}
