// The environment as a load sees it: the real one, and below it the .env files.

import { readVariable } from '../inputs/record.js';
import type { Origin } from '../options/results.js';
import type { Context } from './context.js';

export function realVariable({ inputs }: Context, name: string): string | undefined {
  return readVariable(inputs, name);
}

export function variableOf(context: Context, name: string): string | undefined {
  return realVariable(context, name) ?? context.pass.dotenv?.get(name)?.value;
}

export function originOfVariable(context: Context, variable: string): Origin {
  const written = realVariable(context, variable) === undefined ? context.pass.dotenv?.get(variable) : undefined;
  return { source: 'env', variable, file: written?.file, line: written?.line };
}
