// What a file is to have for a value that `set` is given, so that the config has that very value.

import { equal, frozenCopy, isContainer, type KeyPath, type Mapping, mapLeaves, valueAt } from '../base/tree.js';
import type { Settings } from '../options/settings.js';
import { convertKeys } from '../read/key-case.js';
import type { Draft } from './change.js';
import { escaped } from './escapes.js';
import { type Expand, expanderOf } from './expander.js';
import { converterOf, mayExpand, put } from './keys.js';
import { refusalOr } from './trial.js';
import { inOldWords, type OldText } from './wording.js';

interface Given {
  /** With the file's indexes. */
  readonly path: KeyPath;
  readonly value: unknown;
  /** What the file has there. */
  readonly old: unknown;
}

/** With `isParsed`, a macro in the value is meant as a macro. */
export async function asStored(
  settings: Settings,
  draft: Draft,
  { path, value: given, old }: Given,
  isParsed: boolean,
): Promise<unknown> {
  const { file } = draft;
  const convert = converterOf(settings);
  const at = path.map(convert);
  const literal = (value: unknown): unknown => (isParsed ? value : escaped(settings, value, { file, path: at }));
  if (!isContainer(given) || !isContainer(old)) return literal(given);

  const withExpander = async <T>(action: (expand: Expand) => T, change?: (data: unknown) => unknown) =>
    refusalOr(draft.run((start) => action(expanderOf(start, file, change))));
  const inConfig = (inner: KeyPath): KeyPath => [...at, ...inner.map(convert)];
  const expandAll = (expand: Expand, value: unknown, inner: KeyPath): unknown => {
    if (typeof value === 'string') return expand(value, inConfig(inner)) ?? value;
    if (!isContainer(value)) return value;
    const entries = Object.entries(value).map(([key, item]) => [key, expandAll(expand, item, [...inner, key])]);
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  };
  const mayKeep = !isParsed && (settings.directives || mayExpand(old));
  const before = mayKeep && (await withExpander((expand) => expandAll(expand, old, [])));
  const { value, texts } = inOldWords(settings, at, given, {
    written: old,
    expanded: isContainer(before) ? before : old,
  });
  const stored = mapLeaves(literal(value), (leaf) => leaf) as Mapping;
  if (!isContainer(before) || texts.length === 0) return stored;

  // A reference may lead to what the edit changes. So each text is tried on the config as the edit leaves it.
  const edited = (data: unknown): unknown => {
    const copy = mapLeaves(data, (leaf) => leaf) as Mapping;
    put(copy, at, convertKeys(stored, convert, file), file);
    return frozenCopy(copy);
  };
  const givesValue = (expand: Expand, { path, text }: OldText): boolean =>
    equal(expand(convertKeys(text, convert, file), inConfig(path)), convertKeys(valueAt(value, path), convert, file));
  const kept = await withExpander((expand) => texts.filter((each) => givesValue(expand, each)), edited);
  // A directive goes in after the texts inside it.
  for (const { path, text } of Array.isArray(kept) ? kept.toReversed() : []) put(stored, path, text, file);
  return stored;
}
