// Keys that a file or a variable sets, and that the schema throws away.

import type { Problem } from '../../base/errors.js';
import type { Mapping } from '../../base/tree.js';
import { equal, frozenCopy, isContainer, isMapping, mutableCopy, valueAt } from '../../base/tree.js';
import { offsetOf } from '../../formats/syntax.js';
import type { Explanation } from '../../options/results.js';
import type { Schema } from '../../options/types.js';
import { THE_SCHEMA, verdictOf } from '../../options/verdict.js';
import { explain, nodeAt } from '../explain.js';
import type { Loaded } from '../loaded.js';
import { problemAt } from '../problems.js';
import { isNote } from './typos.js';

/** How often the schema may run again to tell which of the dropped keys it made use of. */
const MOST_TRIALS = 20;

export function droppedKeys(loaded: Loaded): Problem[] {
  const { given, config, graph } = loaded;
  const { schema } = loaded.located.search.settings;
  if (!schema) return [];
  const dropped = [...absentFrom(config, given, [])].flatMap((path) => {
    const origin = explain(graph(), path).find(({ source }) => ['file', 'env', 'provider'].includes(source));
    return origin && !servesTheConfig(loaded, path, origin) ? { path, origin } : [];
  });
  if (dropped.length === 0) return [];

  // A transform may have turned a key into another. If so, the result is not the same without it.
  const sameWithout = (paths: string[][]): boolean => {
    const copy = mutableCopy(given);
    for (const path of paths) delete (valueAt(copy, path.slice(0, -1)) as Mapping)[String(path.at(-1))];
    return equal(outputOf(schema, copy), config);
  };
  const canTell = !loaded.conditions.awaited?.hasWaitedFor(THE_SCHEMA) && sameWithout([]);
  const allUnused = !canTell || sameWithout(dropped.map(({ path }) => path));
  return dropped
    .filter(({ path }, index) => allUnused || (index < MOST_TRIALS && sameWithout([path])))
    .map(({ path, origin }) =>
      problemAt('unknown-key', `${path.join('.')} is not in the schema, which drops it`, path, origin),
    );
}

function outputOf(schema: Schema<unknown>, config: unknown): unknown {
  try {
    const verdict = verdictOf(schema, config);
    return verdict.issues ? undefined : frozenCopy(verdict.value);
  } catch {
    // It cannot do without a key, or it is asynchronous.
    return undefined;
  }
}

function* absentFrom(output: unknown, input: unknown, path: string[]): Generator<string[]> {
  const areLists = Array.isArray(input) && Array.isArray(output) && input.length === output.length;
  if (!areLists && !(isMapping(input) && isMapping(output))) return;
  for (const [key, item] of Object.entries(input as Mapping)) {
    if (Object.hasOwn(output as Mapping, key)) {
      if (isContainer(item)) yield* absentFrom((output as Mapping)[key], item, [...path, key]);
    } else if (!isNote(key)) yield [...path, key];
  }
}

/** A key may be there only for macros, references or YAML's aliases to use. */
function servesTheConfig({ graph, layers }: Loaded, path: string[], { file, line }: Explanation): boolean {
  if (nodeAt(graph(), path)?.referred || path.join() === 'home') return true;
  const text = layers.find(({ origin }) => origin.file === file)?.read?.parsed.source.text;
  if (!text?.includes('&') || line === undefined) return false;
  // The key's own line, and those that are indented below it.
  const block = /([ -]*)[^\n]*(?:\n(?:\1[ -][^\n]*|(?=\n)))*/y;
  block.lastIndex = offsetOf(text, line, 1);
  return /[:-] +&[\w-]/.test(block.exec(text)?.[0] ?? '');
}
