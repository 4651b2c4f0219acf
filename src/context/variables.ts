// The environment as a load sees it: the real one, and below it the .env files.

import { plainName } from '../base/environment.js';
import { readVariable } from '../inputs/record.js';
import type { Origin } from '../options/results.js';
import type { Context, Variable } from './context.js';

/** Above that of any .env file, with room above it for flags. */
export const REAL_TIER = 2 ** 32;

export function realVariable({ inputs, dotenv }: Context, name: string): Variable | undefined {
  const written = readVariable(inputs, name);
  if (written === undefined) return undefined;
  return { name, written, tier: REAL_TIER, below: dotenv?.variables.get(plainName(name)) };
}

/** That of the highest tier. */
export function variableNamed(context: Context, name: string): Variable | undefined {
  return realVariable(context, name) ?? context.dotenv?.variables.get(plainName(name));
}

export function textOf(variable: Variable): string {
  return variable.expand?.().text ?? variable.written;
}

/** Its text, for the config. */
export function useVariable({ notes }: Context, variable: Variable): string {
  notes.usedVariables.add(variable);
  for (const part of variable.expand?.().parts ?? []) {
    notes.usedVariables.add(part);
    notes.referredNames.add(part.name);
  }
  return textOf(variable);
}

export function variableOf(context: Context, name: string): string | undefined {
  const variable = variableNamed(context, name);
  context.notes.referredNames.add(name);
  return variable && useVariable(context, variable);
}

export function originOf({ name, file, line, flag }: Variable): Origin {
  return flag ? { source: 'overrides', flag: name } : { source: 'env', variable: name, file, line };
}

export function showVariable({ name, flag }: Variable): string {
  if (!flag) return `$${name}`;
  return flag.isSetting ? name : `--${name}`;
}
