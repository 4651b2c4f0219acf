// Environment overrides and flags. Each variable becomes a layer, and a flag is a variable of a higher tier.

import type { Context } from '../../context/context.js';
import type { Layer } from '../../read/layer.js';
import { matchWithHints } from './hints.js';
import { describeSchema } from './json-schema.js';
import { type KnownKey, topKey } from './keys.js';
import { isKnown, type Match, matchVariables } from './matches.js';
import { outlineOfLayers } from './outline.js';
import { variableLayers } from './tiers.js';

const lazy = {
  graphOutline: (): typeof import('./graph-outline.js') => require('./graph-outline.js'),
};

/** Gives what the schema makes of some layers, if it accepts them. */
type SchemaOutput = (layers: readonly Layer[]) => unknown;

/** The layers, with one more for each variable. Only `overrides` stays above those. */
export function withVariables(context: Context, layers: readonly Layer[], directories: readonly string[]): Layer[] {
  return withMatches(context, layers, matchesOver(context, layers, directories).matches);
}

export function withMatches(context: Context, layers: readonly Layer[], matches: readonly Match[]): Layer[] {
  return inserted(context, layers, variableLayers(context, matches));
}

/** Each variable, with the keys that it fits among those of the layers and the schema, which start at `top`. */
export function matchesOver(
  context: Context,
  layers: readonly Layer[],
  directories: readonly string[],
  schemaOutput?: SchemaOutput,
): { top: KnownKey; matches: Match[] } {
  const { directives, markers, schema } = context.settings;
  const including = (variables: readonly Layer[]): Layer[] => inserted(context, layers, variables);
  const keysGiven = (variables: readonly Layer[]): KnownKey => {
    const outline =
      directives || markers || context.settings.lists?.hasUnion
        ? lazy.graphOutline().outlineOfGraph(context, layers, including(variables), directories)
        : outlineOfLayers(layers, context.settings);
    return topKey({ layers: outline, schema: describeSchema(schema), hint: undefined });
  };

  // A variable may choose the file in `include: ${stage}.yaml`, whose keys the other variables must then find.
  const top = keysGiven(directives ? variableLayers(context, matchVariables(context, keysGiven([]), true), true) : []);
  const matches = matchVariables(context, top);
  if (matches.every(isKnown)) return { top, matches };
  return { top, matches: matchWithHints(context, matches, top, (variables) => schemaOutput?.(including(variables))) };
}

function inserted({ settings }: Context, layers: readonly Layer[], variables: readonly Layer[]): Layer[] {
  const index = settings.overrides ? layers.length - 1 : layers.length;
  return [...layers.slice(0, index), ...variables, ...layers.slice(index)];
}
