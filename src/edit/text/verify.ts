// Whether the new text reads back as the data that was wanted.

import { ConfigError, outcomeOf } from '../../base/errors.js';
import { equal, type Mapping, valueAt } from '../../base/tree.js';
import { areAlike, type Comparison, pairsOf } from './difference.js';
import type { Container } from './editor.js';

/** The error for a new text that `read` cannot parse, or reads as other data. */
export function refusalOf(comparison: Comparison, wanted: Mapping, read: () => unknown): ConfigError | undefined {
  const { editor, file } = comparison;
  const refusal = (reason: string, key?: string): ConfigError =>
    new ConfigError('WRITE', `${reason}; edit the file by hand`, { file, key });
  const actual = outcomeOf(read);
  if (actual instanceof ConfigError) {
    const example = editor.aliases && actual.code === 'PARSE' ? ', as when an anchor goes that an alias needs' : '';
    return refusal(`the file could no longer be read${example}`);
  }
  const deviation = firstDeviation(comparison, { old: editor.data, wanted, actual });
  const key = deviation?.join('.') || undefined;
  return deviation && refusal(`${key ?? 'the file'} would read back as something else`, key);
}

/** The first path at which they differ. What has its value from a YAML anchor, and was left alone, follows that anchor. */
function firstDeviation(
  comparison: Comparison,
  values: { old: unknown; wanted: unknown; actual: unknown },
  path: readonly string[] = [],
): readonly string[] | undefined {
  const { wanted, actual } = values;
  if (wanted === actual || equal(wanted, actual)) return undefined;
  const { aliases, readsBackAs } = comparison.editor;
  if (!areAlike(wanted, actual)) return actual !== undefined && readsBackAs?.(wanted) === actual ? undefined : path;
  const old = areAlike(values.old, wanted) ? values.old : Array.isArray(wanted) ? [] : {};

  for (const [key, oldKey] of pairsOf(comparison, { path, old, wanted } as Container)) {
    const inner = {
      old: oldKey === undefined ? undefined : valueAt(old, [oldKey]),
      wanted: valueAt(wanted, [key]),
      actual: valueAt(actual, [key]),
    };
    if (oldKey !== undefined && aliases?.follows(old, oldKey) && equal(inner.old, inner.wanted)) continue;
    const deviation = firstDeviation(comparison, inner, [...path, key]);
    if (deviation) return deviation;
  }
  // `<<` may bring a key that its anchor has gained, or one that a removed line had hidden. It cannot lose a key.
  const isMergedIn = (key: string): boolean => !!aliases?.merges(old) && !aliases.follows(old, key);
  const surplus = Object.keys(actual as Mapping).find(
    (key) => !Object.hasOwn(wanted as Mapping, key) && !isMergedIn(key),
  );
  return surplus === undefined ? undefined : [...path, surplus];
}
