// `$name` and `${name}` in Apache-style files, under the driver option interpolateVars.

import { ConfigError, type Position } from '../../base/errors.js';
import type { ConfDriver } from '../driver.js';

export interface Scope {
  variables?: Map<string, unknown>;
  readonly outer?: Scope;
}

/** Single quotes and a backslash protect a dollar sign. */
const VARIABLE = /'[^']+'|\\\$|\$\{([a-z\d][-\w.:+]*)\}|\$([a-z\d][-\w.:+]*)/gi;

export function substituteVariables(
  text: string,
  scope: Scope,
  { lowerCaseNames }: ConfDriver,
  position: Position,
  grow: (length: number) => void,
): string {
  return text.replace(VARIABLE, (match: string, braced?: string, bare?: string) => {
    const name = braced ?? bare;
    if (name === undefined) return match;
    const value = lookUp(scope, lowerCaseNames ? name.toLowerCase() : name);
    if (value === undefined) {
      // Without braces it may well be the tail of a password.
      const what = braced ? match : 'a $variable in this line';
      throw new ConfigError('REFERENCE', `${what} is not set earlier; write \\$ for a dollar sign`, position);
    }
    grow(value.length);
    return value;
  });
}

/** A variable is the text as written. Under autoTrue a boolean is 1 or 0, as in Perl. */
export function setVariable(scope: Scope, name: string, text: string | null, value: unknown, driver: ConfDriver): void {
  scope.variables ??= new Map();
  scope.variables.set(name, driver.autoTrue && typeof value === 'boolean' ? Number(value) : text);
}

function lookUp(scope: Scope | undefined, name: string): string | undefined {
  if (!scope) return undefined;
  return scope.variables?.has(name) ? String(scope.variables.get(name) ?? '') : lookUp(scope.outer, name);
}
