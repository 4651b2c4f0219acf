// One run of the merge, `finalize` and the schema, with one reading of each variable.

import { ConfigError, outcomeOf } from '../../base/errors.js';
import { valueAt } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { type Assignment, isVariable, layerOf } from '../../env/overrides/assignment.js';
import { mergeLayers } from '../../expand/merge.js';
import type { Loaded } from '../../inspect/loaded.js';
import type { Schema, Verdict } from '../../options/types.js';
import { verdictOf } from '../../options/verdict.js';
import type { Layer } from '../../read/layer.js';

const lazy = {
  finalize: (): typeof import('../finalize.js') => require('../finalize.js'),
};

/** What stands in for a variable's first reading. With null, the variable is left out. */
export type Readings = ReadonlyMap<Assignment, Assignment | null>;

export type Trial = { readonly readings: Readings } & (Judged | Failed);

interface Judged extends Pick<Loaded, 'layers' | 'merged' | 'graph' | 'schemaInput'> {
  readonly verdict: Verdict<unknown>;
}

interface Failed {
  readonly error: ConfigError;
  readonly stage: 'merge' | 'finalize' | 'schema';
}

export interface Trials {
  readonly context: Context;
  /** With the first reading of each variable. */
  readonly layers: readonly Layer[];
  run(readings: Readings): Trial;
}

export function createTrials(
  context: Context,
  given: readonly Layer[],
  directories: readonly string[],
  purpose: 'config' | 'setting' | 'defaults',
): Trials {
  const { schema } = context.settings;
  const finalize = purpose !== 'defaults' && context.settings.finalize;
  context.notes.ranCode = true;
  let count = 0;

  function run(readings: Readings): Trial {
    const own = withOwnCalls(context, `${purpose} ${count++}`);
    const layers = given.flatMap((layer) => {
      const reading = isVariable(layer) ? readings.get(layer.assignment) : undefined;
      return reading === null ? [] : reading ? layerOf(reading) : layer;
    });
    let stage: Failed['stage'] = 'merge';
    const outcome = outcomeOf((): Judged => {
      const { config: merged, graph } = mergeLayers(context, layers, directories);
      stage = 'finalize';
      const schemaInput = finalize ? lazy.finalize().finalized(own, finalize, merged) : merged;
      stage = 'schema';
      const verdict = verdictOf(schema as Schema<unknown>, schemaInput, own.conditions.awaited);
      return { layers, merged, graph, schemaInput, verdict };
    });
    return outcome instanceof ConfigError ? { readings, error: outcome, stage } : { readings, ...outcome };
  }

  return { context, layers: given, run };
}

/** A load that waits takes calls of one id for renewals of one call, and allows few. So each trial has its own ids. */
function withOwnCalls(context: Context, key: string): Context {
  const { conditions } = context;
  const { awaited } = conditions;
  if (!awaited) return context;
  const resultOf: typeof awaited.resultOf = (call, action) => awaited.resultOf({ ...call, key }, action);
  return { ...context, conditions: { ...conditions, awaited: { ...awaited, resultOf } } };
}

export function assignmentsIn(layers: readonly Layer[]): Assignment[] {
  return layers.filter(isVariable).map(({ assignment }) => assignment);
}

export function isAccepted(trial: Trial): boolean {
  return 'verdict' in trial && !trial.verdict.issues;
}

export function outputAt(trial: Trial, path: readonly string[]): unknown {
  return 'verdict' in trial && !trial.verdict.issues ? valueAt(trial.verdict.value, path) : undefined;
}
