// `confind explain`: who set one key, or each key.

import { rulesAt } from '../base/lists.js';
import { equal, isMapping, valueAt } from '../base/tree.js';
import { explain as explainKey, graphOf, showOrigin } from '../inspect/explain.js';
import type { Loaded } from '../inspect/loaded.js';
import { asData } from '../inspect/masked.js';
import type { Explanation } from '../options/results.js';
import { createState, type Recipe } from '../reload/state.js';
import { loadAsync } from '../reload/waiting.js';
import type { Request } from './arguments.js';
import { lookUp } from './keys.js';
import { masker, shownKey } from './masker.js';
import { inline, print, printable, printTable } from './terminal.js';

type Show = (value: unknown, path: readonly string[]) => string;

export async function explain({ key, reveal }: Request, recipe: Recipe): Promise<void> {
  const loaded = await loadAsync(createState(recipe));
  const hide = masker(reveal)(loaded);
  const show: Show = (value, path) => inline(hide(asData(value), path));
  if (key === undefined) explainAll(loaded, show, (path) => shownKey(hide, path, valueAt(loaded.config, path)));
  else explainOne(loaded, key, show);
}

function explainOne(loaded: Loaded, key: string, show: Show): void {
  const { path, value: result } = lookUp(loaded, key);
  const { lists, directives } = loaded.context.settings;
  const changers = changersOf(loaded, path);
  const merged = valueAt(loaded.merged, path);

  const joins = (rulesAt(lists, path)?.rule ?? 'replace') !== 'replace';
  let replaced = false;
  const roleOf = ({ value }: Explanation, index: number): string => {
    const merges = isMapping(merged) ? isMapping(value) : joins && Array.isArray(merged) && Array.isArray(value);
    if (directives && isMapping(value) && ('var' in value || 'include' in value)) return 'via';
    replaced ||= !merges;
    return !replaced ? 'merged' : index > 0 ? 'hidden' : changers.length > 0 ? 'from' : 'wins';
  };
  const rows = [
    ...changers.map(({ who, value }, index) => [index === 0 ? 'wins' : 'from', who, show(value, path)]),
    ...explainKey(graphOf(loaded), path).map((origin, index) => [
      roleOf(origin, index),
      showOrigin(origin),
      show(origin.value, path),
    ]),
  ];
  print(printable(`${key} = ${show(result, path)}`));
  printTable(rows.map((cells) => ({ cells, dim: cells[0] === 'hidden' })));
}

function explainAll(loaded: Loaded, show: Show, keyOf: (path: string[]) => string): void {
  // All at once, so that the notice about secrets does not fall between them.
  const lines = leafPaths(loaded.config, []).map((path) => {
    const [origin] = explainKey(graphOf(loaded), path);
    const origins = [...changersOf(loaded, path).map(({ who }) => who), ...(origin ? [showOrigin(origin)] : [])];
    return `${keyOf(path)} = ${show(valueAt(loaded.config, path), path)}  (${origins.join(', from ')})`;
  });
  for (const line of lines) print(printable(line));
}

/** A list is one value. */
function leafPaths(value: unknown, path: string[]): string[][] {
  const entries = isMapping(value) ? Object.entries(value) : [];
  if (entries.length === 0 && path.length > 0) return [path];
  return entries.flatMap(([key, item]) => leafPaths(item, [...path, key]));
}

/** Which of the program's functions gave the key another value than it had, the last first. */
function changersOf(
  { config, schemaInput, merged }: Loaded,
  path: readonly string[],
): { who: string; value: unknown }[] {
  const [afterSchema, afterFinalize, before] = [config, schemaInput, merged].map((data) => valueAt(data, path));
  return [
    ...(equal(afterSchema, afterFinalize) ? [] : [{ who: 'the schema', value: afterSchema }]),
    ...(equal(afterFinalize, before) || afterFinalize === undefined ? [] : [{ who: 'finalize', value: afterFinalize }]),
  ];
}
