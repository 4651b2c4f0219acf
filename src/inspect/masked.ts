// Hides what looks like a secret: by the name of its key, by where it came from, and by its form. It is a guard against
// accidents, and no promise.

import type { Mapping } from '../base/tree.js';
import { isContainer, mapLeaves, valueAt } from '../base/tree.js';
import { isText } from '../options/rule.js';
import { copyMasker } from '../secrets/copies.js';
import { MASK, maskForms } from '../secrets/forms.js';
import { isSecret } from '../secrets/names.js';
import { flatten, nodeAt } from './explain.js';
import type { Loaded } from './loaded.js';

/** A shorter secret would be found by chance all over, so it is looked for only in what was expanded. */
const SHORTEST = 4;

/** `value` is what the config, or one of its layers, has at `path`. */
export type Mask = (value: unknown, path: readonly string[]) => unknown;

export function maskFor({ config, layers, located, graph }: Loaded): Mask {
  const secrets = new Set(located.search.pass.secrets);
  for (const data of [config, ...layers.map((layer) => layer.data)]) {
    mapBySecrecy(data, [], false, (leaf, _, isNamed) => isNamed && secrets.add(String(leaf)));
  }
  const maskLong = copyMasker(secrets, SHORTEST);
  const maskAny = copyMasker(secrets, 1);
  const wasExpanded = (text: string, path: readonly string[]): boolean => {
    const [winner] = flatten([nodeAt(graph(), path) ?? []].flat());
    return typeof winner?.value === 'string' && winner.value !== text;
  };

  const maskLeaf = (leaf: string | number, path: readonly string[], isNamed: boolean): unknown => {
    const text = String(leaf);
    if (isNamed || (secrets.has(text) && (typeof leaf === 'string' || text.length >= SHORTEST))) return MASK;
    if (typeof leaf === 'number') return leaf;
    const [withoutAny, withoutLong] = [maskAny(text), maskLong(text)];
    return maskForms(withoutAny !== withoutLong && wasExpanded(text, path) ? withoutAny : withoutLong);
  };
  return (value, path) => {
    const within = path.some((key, index) => isSecret(path[index - 1], valueAt(config, path.slice(0, index)), key));
    return mapBySecrecy(value, path, within, maskLeaf);
  };
}

/** A copy in which each text and number has gone through `change`, which is told whether its key marks it a secret. */
function mapBySecrecy(
  value: unknown,
  path: readonly string[],
  isNamed: boolean,
  change: (leaf: string | number, path: readonly string[], isNamed: boolean) => unknown,
): unknown {
  if (isText(value) || typeof value === 'number') return change(value, path, isNamed);
  if (!isContainer(value)) return value;
  const inner = (key: string): unknown =>
    mapBySecrecy((value as Mapping)[key], [...path, key], isNamed || isSecret(path.at(-1), value, key), change);
  const keys = Object.keys(value);
  return Array.isArray(value) ? keys.map(inner) : Object.fromEntries(keys.map((key) => [key, inner(key)]));
}

/** A script may export what no data format holds. Such a value is shown as a word for it. */
export function asData(value: unknown, keepsInfinity = false): unknown {
  return mapLeaves(value, (leaf) => {
    if (typeof leaf === 'number') return keepsInfinity || Number.isFinite(leaf) ? leaf : String(leaf);
    if (leaf === null || leaf === undefined) return null;
    if (typeof leaf === 'boolean') return leaf;
    if (leaf instanceof Date) return leaf.toJSON();
    const hasText =
      (typeof leaf !== 'object' && typeof leaf !== 'function') || leaf instanceof URL || leaf instanceof RegExp;
    return hasText ? String(leaf) : `[${leaf.constructor?.name}]`;
  });
}
