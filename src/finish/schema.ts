// The schema stage. Any Standard Schema will do, so no validator is a dependency.

import type { Origins } from '../inspect/loaded.js';
import { takenIn } from '../options/gate.js';
import type { Schema, Verdict } from '../options/types.js';
import { verdictOf } from '../options/verdict.js';

const lazy = {
  misfit: (): typeof import('./misfit.js') => require('./misfit.js'),
};

export function validated(schema: Schema<unknown>, config: unknown, origins: Origins): unknown {
  const { context } = origins;
  context.notes.ranCode = true;
  return acceptedValue(verdictOf(schema, config, context.conditions.awaited), config, origins);
}

export function acceptedValue(verdict: Verdict<unknown>, config: unknown, origins: Origins): unknown {
  if (verdict.issues) throw lazy.misfit().misfitError(verdict.issues, config, origins);
  return takenIn(verdict.value, origins.context.settings);
}
