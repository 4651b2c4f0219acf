// What only some features look up. Each answer is recorded, like a variable's value.

import { plainName } from '../base/environment.js';
import { realPath } from './disk.js';
import { type Inputs, observe } from './record.js';

/** Where a path leads through its links. A link may be swapped for one to a file with the same bytes. */
export function realPathOf(inputs: Inputs, path: string): string {
  return observe(inputs, `\0${path}`, () => realPath(path)) as string;
}

export function variableNames(inputs: Inputs, prefix: string): string[] {
  const look = (): string =>
    Object.keys(inputs.env ?? process.env)
      .filter((name) => plainName(name).startsWith(prefix))
      .sort()
      .join('=');
  return String(observe(inputs, `${prefix}=`, look))
    .split('=')
    .filter(Boolean);
}
