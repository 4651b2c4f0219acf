// The config as it may be shown.

import { frozenCopy, isMapping, type KeyPath, mapLeaves, merge, Opaque, valueAt, valueOnPath } from '../base/tree.js';
import { textOf } from '../context/variables.js';
import type { Config, Frozen } from '../options/results.js';
import { isText } from '../options/rule.js';
import { copyMasker, SHORTEST, SHORTEST_WEAK } from '../secrets/copies.js';
import { findSecrets, type Secrets, secrecyOfSource, secrecyOfVariable, topTrail } from '../secrets/find.js';
import { MASK, maskForms, maskKey } from '../secrets/forms.js';
import { type KeyTrail, mapBySecrecy, type Secrecy, trailInside } from '../secrets/trail.js';
import { derivedFrom } from './derived.js';
import { flatten, graphOf, nodeAt } from './explain.js';
import type { Loaded } from './loaded.js';
import { type LeafMask, remadeMasker } from './remade.js';

/** `value` is what the config, or one of its layers, has at `path`. */
export type Mask = (value: unknown, path: KeyPath) => unknown;

const OPAQUE = '[opaque]';

export function maskedConfig(loaded: Loaded): Frozen<Config> {
  return frozenCopy(maskFor(loaded)(asData(loaded.config), [])) as Frozen<Config>;
}

export function maskFor(loaded: Loaded): Mask {
  const { config, context } = loaded;
  const secrets = findSecrets(context, config);
  const top = topTrail(context);
  const maskWritten = writtenMasker(loaded, secrets, top);
  const maskShown = config === loaded.merged ? maskWritten : remadeMasker(loaded, secrets, maskWritten);

  const maskLeaf = (leaf: unknown, path: KeyPath, secrecy: Secrecy): unknown => {
    if (leaf === OPAQUE) return leaf;
    if (isText(leaf) || typeof leaf === 'number') return secrecy ? MASK : maskShown(leaf, path);
    return secrecy === 'declared' && typeof leaf === 'boolean' ? MASK : leaf;
  };
  return (value, path) => maskKeys(mapBySecrecy(value, trailAt(top, config, path, value), maskLeaf));
}

/** `value` stands in for what `data` has at `path`: a layer may have a text under a name where the config has a number. */
function trailAt(top: KeyTrail, data: unknown, path: KeyPath, value = valueAt(data, path)): KeyTrail {
  return path.reduce((outer, key, index) => {
    const holder = valueAt(data, outer.path);
    return trailInside(outer, holder, key, index === path.length - 1 ? value : valueAt(holder, [key]));
  }, top);
}

/** For the values of the merged layers: hides what a secret variable set, copies of secrets, and secrets by their form. */
function writtenMasker(loaded: Loaded, { strong, weak }: Secrets, top: KeyTrail): LeafMask {
  const { merged, layers, context } = loaded;
  const { settings, notes } = context;
  const everywhere = new Set([...strong, ...[...weak].filter((text) => text.length >= SHORTEST_WEAK)]);
  const referredVariables = [...notes.usedVariables]
    .filter((each) => notes.referredNames.has(each.name) && secrecyOfVariable(each.name, textOf(each), settings))
    .map(textOf);
  const maskPlain = copyMasker(everywhere, SHORTEST);
  const maskExpanded = copyMasker(new Set([...everywhere, ...referredVariables]), 1);
  const maskAll = copyMasker(new Set([...strong, ...weak]), 1);

  const fromSecrets = merge(layers.filter((layer) => secrecyOfSource(layer, settings)).map(({ data }) => data));
  /** A variable's type may have made a number, a list or a mapping of its text. */
  const isFromSecretLayer = (path: KeyPath): boolean => {
    const value = valueOnPath(fromSecrets, path, isMapping);
    return value !== undefined && !isMapping(value);
  };
  const isFromSecretKey = derivedFrom((path) => isFromSecretLayer(path) || !!trailAt(top, merged, path).secrecy);

  /** A short secret is looked for only in a value that may have been made of it. */
  const maskCopies = (text: string, path: KeyPath): string => {
    const [withoutAny, withoutLong] = [maskAll(text), maskPlain(text)];
    const node = withoutAny === withoutLong ? undefined : nodeAt(graphOf(loaded), path);
    if (!node) return withoutLong;
    if (isFromSecretKey(node, path)) return withoutAny;
    const [winner] = flatten([node]);
    const expandsVariables = settings.dotenv?.expand && winner?.layer.origin.variable && winner.layer.origin.file;
    const wasExpanded = expandsVariables || (typeof winner?.value === 'string' && winner.value !== text);
    return wasExpanded ? maskExpanded(text) : withoutLong;
  };

  return (leaf, path) => {
    const text = String(leaf);
    const isCopy = everywhere.has(text) && (typeof leaf === 'string' || text.length >= SHORTEST);
    if (isCopy || isFromSecretLayer(path)) return MASK;
    if (typeof leaf === 'string') return maskForms(maskCopies(leaf, path));
    const node = weak.has(text) ? nodeAt(graphOf(loaded), path) : undefined;
    return node && isFromSecretKey(node, path) ? MASK : leaf;
  };
}

/** To YAML, `{ password:hunter2 }` is a key without a value. */
function maskKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(maskKeys);
  if (!isMapping(value)) return value;
  const entries = Object.entries(value);
  return Object.fromEntries(entries.map(([key, item]) => [item === null ? maskKey(key) : key, maskKeys(item)]));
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
