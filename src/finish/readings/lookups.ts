// Which keys a schema looks for. They are those of its input, whatever its transforms make of them.

import {
  isContainer,
  isMapping,
  type KeyPath,
  type Mapping,
  mapLeaves,
  mutableCopy,
  valueAt,
} from '../../base/tree.js';
import { callUser, isPromise } from '../../base/user-code.js';
import type { Assignment } from '../../env/overrides/assignment.js';
import { lettersOf } from '../../env/overrides/keys.js';
import type { Schema } from '../../options/types.js';
import type { Trial } from './trials.js';

/**
 * Runs the schema on a Proxy of the trial's input, less the keys of these variables. Gives the keys that it looks for in
 * vain, and the sections that it lists. That it reads a key tells nothing, since some schemas read all that is there.
 */
export function keysSoughtWithout(variables: readonly Assignment[], { context, schemaInput }: Trial): KeyPath[] {
  const input = mapLeaves(schemaInput, (leaf) => leaf);
  for (const { path } of variables) {
    const holder = valueAt(input, path.slice(0, -1));
    if (isMapping(holder)) delete holder[path.at(-1) as string];
  }
  const names = variables.map(({ path }) => lettersOf(path.join('')));
  const mayHoldVariable = (path: KeyPath): boolean => {
    const letters = lettersOf(path.join(''));
    return names.some((name) => name !== letters && name.startsWith(letters));
  };

  const sought: KeyPath[] = [];
  const watched = (value: unknown, path: KeyPath): unknown => {
    if (value === null && mayHoldVariable(path)) return watched({}, path);
    if (!isContainer(value) || !mayHoldVariable(path)) return mutableCopy(value);
    if (Array.isArray(value)) return value.map((item, index) => watched(item, [...path, String(index)]));
    const copy = Object.fromEntries(Object.keys(value).map((key) => [key, watched(value[key], [...path, key])]));
    const lookUp = (key: string | symbol): Mapping => {
      if (typeof key === 'symbol' || key in copy) return copy;
      sought.push([...path, key]);
      // A section shows its keys only if it is there.
      if (mayHoldVariable([...path, key])) copy[key] = watched({}, [...path, key]);
      return copy;
    };
    return new Proxy(copy, {
      get: (_, key) => Reflect.get(lookUp(key), key),
      has: (_, key) => Reflect.has(lookUp(key), key),
      getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(lookUp(key), key),
      ownKeys() {
        sought.push(path);
        return Reflect.ownKeys(copy);
      },
    });
  };

  const { awaited } = context.conditions;
  const observe = (): KeyPath[] | Promise<KeyPath[]> => {
    // What the schema gives or throws here says nothing about the config.
    try {
      const verdict = (context.settings.schema as Schema<unknown>)['~standard'].validate(watched(input, []));
      const ended = isPromise(verdict) && Promise.allSettled([verdict]);
      return ended && awaited ? ended.then(() => sought) : sought;
    } catch {
      return sought;
    }
  };
  return callUser({ what: 'the lookups of the schema', code: 'INVALID', key: names.join(), input }, observe, awaited);
}
