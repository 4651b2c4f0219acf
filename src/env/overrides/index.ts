// Environment overrides. Each variable becomes a layer.

import type { Context } from '../../context/context.js';
import type { VariableSettings } from '../../options/nested.js';
import type { Layer } from '../../read/layer.js';
import { matchWithHints } from './hints.js';
import { describeSchema } from './json-schema.js';
import { type KnownKey, topKey } from './keys.js';
import { isKnown, matchVariables } from './matches.js';
import { outlineOfLayers } from './outline.js';
import { variableLayers } from './tiers.js';

const lazy = {
  graphOutline: (): typeof import('./graph-outline.js') => require('./graph-outline.js'),
};

/**
 * The layers, with one more for each variable. Only `overrides` stays above those. `schemaOutput` gives what the schema
 * makes of some layers, if it accepts them.
 */
export function withVariables(
  context: Context,
  settings: VariableSettings,
  layers: readonly Layer[],
  directories: readonly string[],
  schemaOutput?: (layers: readonly Layer[]) => unknown,
): Layer[] {
  const { overrides, directives, markers, schema } = context.settings;
  const including = (variables: readonly Layer[]): Layer[] => {
    const index = overrides ? layers.length - 1 : layers.length;
    return [...layers.slice(0, index), ...variables, ...layers.slice(index)];
  };
  const keysGiven = (variables: readonly Layer[]): KnownKey => {
    const outline =
      directives || markers
        ? lazy.graphOutline().outlineOfGraph(context, layers, including(variables), directories)
        : outlineOfLayers(layers, context.settings);
    return topKey({ layers: outline, schema: describeSchema(schema), hint: undefined });
  };

  // A variable may choose the file in `include: ${stage}.yaml`, whose keys the other variables must then find.
  const top = keysGiven(
    directives ? variableLayers(context, matchVariables(context, settings, keysGiven([]), true), true) : [],
  );
  let matches = matchVariables(context, settings, top);
  if (!matches.every(isKnown)) {
    matches = matchWithHints(context, settings, matches, top, (variables) => schemaOutput?.(including(variables)));
  }
  return including(variableLayers(context, matches));
}
