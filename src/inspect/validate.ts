// The schema stage. Any Standard Schema will do, so no validator is a dependency.

import { frozenCopy } from '../base/tree.js';
import type { Context } from '../context/context.js';
import type { Graph } from '../expand/graph.js';
import type { Schema } from '../options/types.js';
import { verdictOf } from '../options/verdict.js';

const lazy = {
  misfit: (): typeof import('./misfit.js') => require('./misfit.js'),
};

export function validate(context: Context, schema: Schema<unknown>, config: unknown, graph: () => Graph): unknown {
  const verdict = verdictOf(schema, config, context.pass.conditions.awaited);
  if (verdict.issues) throw lazy.misfit().misfitError(context, verdict.issues, config, graph());
  return frozenCopy(verdict.value);
}
