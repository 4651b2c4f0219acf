// The environment as a load sees it.

import { readVariable } from '../inputs/record.js';
import type { Context } from './context.js';

export function realVariable({ inputs }: Context, name: string): string | undefined {
  return readVariable(inputs, name);
}

export function variableOf(context: Context, name: string): string | undefined {
  return realVariable(context, name);
}
