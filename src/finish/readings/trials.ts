// One run of the merge, `finalize` and the schema, with one reading of each variable.

import { ConfigError, outcomeOf } from '../../base/errors.js';
import { equal, valueAt } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { type Assignment, assignmentsIn } from '../../env/overrides/assignment.js';
import { isKnown } from '../../env/overrides/matches.js';
import { mergeLayers } from '../../expand/merge.js';
import type { Loaded } from '../../inspect/loaded.js';
import type { Schema, Verdict } from '../../options/types.js';
import { verdictOf } from '../../options/verdict.js';
import type { Layer } from '../../read/layer.js';

const lazy = {
  finalize: (): typeof import('../finalize.js') => require('../finalize.js'),
};

/** It has a verdict or an error. It has a `schemaInput` unless the merge or `finalize` failed. */
export interface Trial extends Partial<Pick<Loaded, 'merged' | 'graph' | 'schemaInput'>> {
  readonly context: Context;
  readonly layers: readonly Layer[];
  readonly verdict?: Verdict<unknown>;
  readonly error?: ConfigError;
}

export type RunTrial = (layers: readonly Layer[]) => Trial;

export function trialRunner(
  context: Context,
  directories: readonly string[],
  purpose: 'config' | 'defaults',
): RunTrial {
  const finalize = purpose === 'config' && context.settings.finalize;
  context.notes.ranCode = true;
  let count = 0;

  return (layers) => {
    const own = withOwnCalls(context, `${purpose} ${count++}`);
    const stages = { context: own, layers };
    const outcome = outcomeOf(() => {
      const { config: merged, graph } = mergeLayers(context, layers, directories);
      const schemaInput = finalize ? lazy.finalize().finalized(own, finalize, merged) : merged;
      Object.assign(stages, { merged, graph, schemaInput });
      return verdictOf(context.settings.schema as Schema<unknown>, schemaInput, own.conditions.awaited);
    });
    return outcome instanceof ConfigError ? { ...stages, error: outcome } : { ...stages, verdict: outcome };
  };
}

/** A load that waits takes calls of one id for renewals of one call, and allows few. So each trial has its own ids. */
function withOwnCalls(context: Context, key: string): Context {
  const { conditions } = context;
  const { awaited } = conditions;
  if (!awaited) return context;
  const resultOf: typeof awaited.resultOf = (call, action) =>
    awaited.resultOf({ ...call, key: `${key} ${call.key}` }, action);
  return { ...context, conditions: { ...conditions, awaited: { ...awaited, resultOf } } };
}

export function isAccepted({ verdict }: Trial): boolean {
  return !!verdict && !verdict.issues;
}

export function outputAt({ verdict }: Trial, path: readonly string[]): unknown {
  return verdict && !verdict.issues ? valueAt(verdict.value, path) : undefined;
}

/** The variables whose key may be spelt wrong. One from the schema's output is right if the value has come through. */
export function doubtfulIn(trial: Trial): Assignment[] {
  return assignmentsIn(trial.layers).filter(({ match, path, value }) => {
    if (!match.learned) return !isKnown(match);
    return !equal(outputAt(trial, path), value) || equal(match.learned.output, value);
  });
}
