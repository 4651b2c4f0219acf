// The config as it may be shown.

import { frozenCopy, isContainer, isMapping, mapLeaves, merge, Opaque, valueAt, valueOnPath } from '../base/tree.js';
import type { Config, Frozen } from '../options/results.js';
import { isText } from '../options/rule.js';
import { copyMasker } from '../secrets/copies.js';
import {
  isAllSecret,
  type KeyTrail,
  mapBySecrecy,
  type Secrecy,
  SHORTEST,
  secretsOf,
  trailInside,
} from '../secrets/find.js';
import { MASK, maskForms } from '../secrets/forms.js';
import { flatten, graphOf, nodeAt } from './explain.js';
import type { Loaded } from './loaded.js';

/** `value` is what the config, or one of its layers, has at `path`. */
export type Mask = (value: unknown, path: readonly string[]) => unknown;

const OPAQUE = '[opaque]';

export function maskedConfig(loaded: Loaded): Frozen<Config> {
  return frozenCopy(maskFor(loaded)(asData(loaded.config), [])) as Frozen<Config>;
}

export function maskFor(loaded: Loaded): Mask {
  const { config, schemaInput, layers, context } = loaded;
  const { settings } = context;
  const secrets = secretsOf(context, config);
  const maskLong = copyMasker(secrets, SHORTEST);
  const maskAny = copyMasker(secrets, 1);
  const fromSecrets = merge(layers.filter((layer) => isAllSecret(layer, settings)).map(({ data }) => data));

  /** A variable's type, or the schema, may have made a number, a list or a mapping of a secret text. */
  const wasSecretText = (path: readonly string[]): boolean => {
    const before = valueOnPath(schemaInput, path, isContainer);
    const variable = valueOnPath(fromSecrets, path, isMapping);
    return (typeof before === 'string' && secrets.has(before)) || (variable !== undefined && !isMapping(variable));
  };
  const wasExpanded = (text: string, path: readonly string[]): boolean => {
    const [winner] = flatten([nodeAt(graphOf(loaded), path) ?? []].flat());
    const expandsVariables = settings.dotenv?.expand && winner?.layer.origin.variable && winner.layer.origin.file;
    return !!expandsVariables || (typeof winner?.value === 'string' && winner.value !== text);
  };

  const maskLeaf = (leaf: unknown, path: readonly string[], secrecy: Secrecy): unknown => {
    if (leaf === OPAQUE) return leaf;
    if (!isText(leaf) && typeof leaf !== 'number')
      return secrecy === 'declared' && typeof leaf === 'boolean' ? MASK : leaf;
    const text = String(leaf);
    const isCopy = secrets.has(text) && (typeof leaf === 'string' || text.length >= SHORTEST);
    if (secrecy || isCopy || wasSecretText(path)) return MASK;
    if (typeof leaf === 'number') return leaf;
    const [withoutAny, withoutLong] = [maskAny(text), maskLong(text)];
    return maskForms(withoutAny !== withoutLong && wasExpanded(text, path) ? withoutAny : withoutLong);
  };
  return (value, path) => {
    const top: KeyTrail = { path: [], patterns: settings.secrets, secrecy: false };
    const trail = path.reduce((outer, key) => trailInside(outer, valueAt(config, outer.path), key), top);
    return mapBySecrecy(value, trail, maskLeaf);
  };
}

/** A script may export what no data format holds. Such a value is shown as a word for it. */
export function asData(value: unknown, keepsInfinity = false): unknown {
  return mapLeaves(value, (leaf) => {
    if (typeof leaf === 'number') return keepsInfinity || Number.isFinite(leaf) ? leaf : String(leaf);
    if (leaf === null || leaf === undefined) return null;
    if (typeof leaf === 'boolean') return leaf;
    if (leaf instanceof Opaque) return OPAQUE;
    if (leaf instanceof Date) return leaf.toJSON();
    const hasText =
      (typeof leaf !== 'object' && typeof leaf !== 'function') || leaf instanceof URL || leaf instanceof RegExp;
    return hasText ? String(leaf) : `[${leaf.constructor?.name}]`;
  });
}
