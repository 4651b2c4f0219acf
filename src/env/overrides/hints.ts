// More keys, for a variable that fits none of the layers or of the JSON Schema: those that the schema gives defaults,
// and those that variables of other tiers bring.

import { unlessRefused } from '../../base/errors.js';
import { equal, isMapping, mapLeaves, merge, valueAt } from '../../base/tree.js';
import type { Context, Variable } from '../../context/context.js';
import { takenIn } from '../../options/gate.js';
import type { Layer } from '../../read/layer.js';
import { assignmentOf, layerOf } from './assignment.js';
import { tellsKeys } from './json-schema.js';
import { type Fit, type KnownKey, pathOfFit, topKey } from './keys.js';
import { createLowerKeys } from './lower-keys.js';
import { isKnown, type Match, matchAgainst } from './matches.js';
import { outlineOf } from './outline.js';
import { variableLayers } from './tiers.js';

/** `outputWith` gives the schema's output for the layers and these variables. A schema that refuses them tells nothing. */
export function matchWithHints(
  context: Context,
  matches: readonly Match[],
  top: KnownKey,
  outputWith: (variables: readonly Layer[]) => unknown,
): Match[] {
  const { settings } = context;
  const learnFrom = (output: unknown): unknown => isMapping(output) && takenIn(output, settings);
  const fitting = matches.filter((match) => isKnown(match) || (match.mapped && match.variable.written !== ''));
  const mayLearn = settings.schema && !tellsKeys(top.schema);
  const defaults =
    (mayLearn && unlessRefused(() => learnFrom(outputWith(variableLayers(context, fitting, true))))) || {};
  const topWith = (hint: unknown): KnownKey =>
    topKey({ layers: top.layers, schema: top.schema, hint: outlineOf(hint) });

  // The defaults come first, or a variable would bring its own plain spelling from another tier, as a rival of theirs.
  const withDefaults = topWith(defaults);
  const placed = matches.map((match) => (isKnown(match) ? match : matchAgainst(withDefaults, match, settings)));
  const withHints = (plain: Match, index: number, hinted: KnownKey): Match => {
    const match = matchAgainst(hinted, plain, settings);
    const isLearned = match.fromFile === plain.fromFile && !equal(pathOf(placed[index] as Match), pathOf(plain));
    return isLearned ? { ...match, learned: { plain, output: valueAt(defaults, pathOf(match)) } } : match;
  };

  const variables = placed.filter(({ variable }) => !variable.flag);
  const topOfTier = new Map<number, KnownKey>();
  for (const tier of new Set(variables.map(({ variable }) => variable.tier))) {
    const others = variables.filter(({ variable }) => variable.tier !== tier).map((match) => keysSetBy(context, match));
    topOfTier.set(tier, topWith(merge([...others, defaults])));
  }
  // A flag finds only the keys from below it. Otherwise --max-idle and $SHOP_MAX_IDLE would each take the other's spelling.
  const lower = settings.flags && createLowerKeys((hint) => topWith(merge([hint, defaults])));
  const topOf = ({ tier, name }: Variable): KnownKey => topOfTier.get(tier) ?? (lower?.topFor(name) as KnownKey);
  return matches.map((plain, index) => {
    const match = isKnown(plain) ? plain : withHints(plain, index, topOf(plain.variable));
    lower?.add(keysSetBy(context, match));
    return match;
  });
}

function pathOf({ fits }: Match): string[] {
  return pathOfFit(fits[0] as Fit);
}

/** With null for each value: the type that one variable happens to have does not bind another. */
function keysSetBy(context: Context, match: Match): unknown {
  const assignment = unlessRefused(() => assignmentOf(context, match, match.fromFile ? '' : match.variable.written));
  return assignment ? mapLeaves(layerOf(assignment).data, () => null) : {};
}
