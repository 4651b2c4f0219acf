// More keys, for a variable that fits none of the layers or of the JSON Schema: those that the schema gives defaults,
// and those that variables of other tiers bring.

import { unlessRefused } from '../../base/errors.js';
import { isMapping, type Mapping, mapLeaves, merge } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { takenIn } from '../../options/gate.js';
import type { VariableSettings } from '../../options/nested.js';
import { verdictOf } from '../../options/verdict.js';
import type { Layer } from '../../read/layer.js';
import { assignmentOf, layerOf } from './assignment.js';
import { type KnownKey, topKey } from './keys.js';
import { isKnown, type Match, matchAgainst } from './matches.js';
import { outlineOf } from './outline.js';
import { variableLayers } from './tiers.js';

/** `configWith` merges the layers with these variables. */
export function matchWithHints(
  context: Context,
  settings: VariableSettings,
  matches: readonly Match[],
  top: KnownKey,
  configWith: (variables: readonly Layer[]) => unknown,
): Match[] {
  const fitting = matches.filter((match) => isKnown(match) || (match.mapped && match.variable.written !== ''));
  const input = (): unknown => configWith(variableLayers(context, fitting, true));
  const defaults = top.schema.forms.some(tellsKeys) ? {} : schemaOutput(context, input);

  const topOfTier = new Map<number, KnownKey>();
  for (const tier of new Set(matches.map(({ variable }) => variable.tier))) {
    const others = matches.filter(({ variable }) => variable.tier !== tier).map((match) => keysSetBy(context, match));
    topOfTier.set(
      tier,
      topKey({ layers: top.layers, schema: top.schema, hint: outlineOf(merge([...others, defaults])) }),
    );
  }
  return matches.map((match) =>
    isKnown(match) ? match : matchAgainst(topOfTier.get(match.variable.tier) as KnownKey, match, settings),
  );
}

function tellsKeys(form: Mapping): boolean {
  return Object.keys(form).length > 0;
}

/** A schema that refuses the input tells nothing. */
function schemaOutput({ settings, conditions }: Context, input: () => unknown): unknown {
  const { schema } = settings;
  const verdict = schema && unlessRefused(() => verdictOf(schema, input(), conditions.awaited, 'defaults'));
  return verdict && !verdict.issues && isMapping(verdict.value) ? takenIn(verdict.value, settings) : {};
}

/** With null for each value: the type that one variable happens to have does not bind another. */
function keysSetBy(context: Context, match: Match): unknown {
  const assignment = unlessRefused(() => assignmentOf(context, match, match.fromFile ? '' : match.variable.written));
  return assignment ? mapLeaves(layerOf(assignment).data, () => null) : {};
}
