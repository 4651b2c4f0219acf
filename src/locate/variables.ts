// The variables that steer the search.

import type { Context } from '../context/context.js';
import { useVariable, variableNamed } from '../context/variables.js';

export interface ConfigVariable {
  readonly name: string;
  readonly value: string;
}

/** `$<NAME>_<suffix>`: that of the highest tier, and there under the first prefix that has it. Empty counts as unset. */
export function configVariable(context: Context, suffix: string, find = variableNamed): ConfigVariable | undefined {
  const variables = context.settings.prefixes.flatMap((prefix) => find(context, `${prefix}_${suffix}`) ?? []);
  for (const variable of variables.sort((a, b) => b.tier - a.tier)) {
    const value = useVariable(context, variable);
    if (value) return { name: variable.name, value };
  }
  return undefined;
}
