// Keys that a file, a variable or a flag sets, and that the schema throws away.

import type { Problem } from '../../base/errors.js';
import { nearestWord } from '../../base/suggest.js';
import { equal, isContainer, isMapping, type Mapping, mapLeaves, merge, valueAt } from '../../base/tree.js';
import { isVariable } from '../../env/overrides/assignment.js';
import { describedAt, describedKeys, describeSchema } from '../../env/overrides/json-schema.js';
import type { Graph, Node } from '../../expand/graph.js';
import { takenIn } from '../../options/gate.js';
import type { Settings } from '../../options/settings.js';
import type { Schema } from '../../options/types.js';
import { THE_SCHEMA, verdictOf } from '../../options/verdict.js';
import type { Layer } from '../../read/layer.js';
import { explain, graphOf, nodeAt } from '../explain.js';
import type { Loaded } from '../loaded.js';
import { problemAt } from '../problems.js';
import { linesOf } from './source-lines.js';
import { isNote, MOST_KEYS } from './typos.js';

/** How often the schema may run again to tell which of the dropped keys it made use of. */
const MOST_TRIALS = 20;

export function droppedKeys(loaded: Loaded): Problem[] {
  const { schemaInput, config } = loaded;
  const { settings, conditions } = loaded.context;
  const { schema } = settings;
  if (!schema) return [];
  const graph = graphOf(loaded);
  const withAnchors = new Map(
    loaded.layers
      .filter(({ read }) => read?.parsed.source.text.includes('&'))
      .map((layer) => [layer.origin.file, layer]),
  );
  const respelt = merge(
    loaded.layers.filter((layer) => isVariable(layer) && layer.assignment.match.respelt).map(({ data }) => data),
  );
  const dropped = [...absentFrom(config, schemaInput, [])].flatMap((path) => {
    if (valueAt(respelt, path) !== undefined) return [];
    const origin = explain(graph, path).find(
      ({ source, flag }) => flag || ['file', 'env', 'provider'].includes(source),
    );
    return origin && !servesTheConfig(graph, path, withAnchors.get(origin.file), origin.line) ? { path, origin } : [];
  });
  if (dropped.length === 0) return [];

  // A transform may have turned a key into another. If so, the result is not the same without it.
  const sameWithout = (paths: string[][]): boolean => {
    const copy = mapLeaves(schemaInput, (leaf) => leaf);
    for (const path of paths) delete (valueAt(copy, path.slice(0, -1)) as Mapping)[String(path.at(-1))];
    return equal(outputOf(schema, copy, settings), config);
  };
  const canTell = !conditions.awaited?.hasWaitedFor(THE_SCHEMA) && sameWithout([]);
  const allUnused = !canTell || sameWithout(dropped.map(({ path }) => path));
  const hintFor = hinter(loaded);
  return dropped
    .filter(({ path }, index) => allUnused || (index < MOST_TRIALS && sameWithout([path])))
    .map(({ path, origin }) =>
      problemAt('unknown-key', `unknown key ${path.join('.')}; ${hintFor(path)}`, path, origin),
    );
}

/** The key is known to be wrong, so any that is near will do: one that is set, or an optional one that is not. */
function hinter({ config, context }: Loaded): (path: readonly string[]) => string {
  const { schema, rawOptions } = context.settings;
  const byHolder = new Map<string, string[]>();
  const keysIn = (holder: readonly string[]): string[] => [
    ...Object.keys(Object(valueAt(config, holder))),
    ...describedKeys(holder.reduce(describedAt, describeSchema(schema))),
    ...(rawOptions.extends === true && holder.length === 0 ? ['extends'] : []),
  ];
  return (path) => {
    const [holder, key] = [path.slice(0, -1), String(path.at(-1))];
    const id = JSON.stringify(holder);
    const known = byHolder.get(id) ?? keysIn(holder);
    byHolder.set(id, known);
    const others = known.length > MOST_KEYS ? [] : known.filter((each) => each !== key);
    const meant = nearestWord(key, others);
    return meant ? `did you mean ${[...holder, meant].join('.')}?` : 'it has no effect';
  };
}

function outputOf(schema: Schema<unknown>, config: unknown, settings: Settings): unknown {
  try {
    const verdict = verdictOf(schema, config);
    return verdict.issues ? undefined : takenIn(verdict.value, settings);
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
function servesTheConfig(graph: Graph, path: string[], layer: Layer | undefined, line: number | undefined): boolean {
  if (graph.referred.has(nodeAt(graph, path) as Node) || path.join() === 'home') return true;
  return !!layer && line !== undefined && hasAnchor(linesOf(layer), line - 1);
}

/** In the key's own line, or in those that are indented below it. */
function hasAnchor(lines: readonly string[], first: number): boolean {
  const indent = /^[ -]*/.exec(lines[first] ?? '')?.[0] ?? '';
  const isBelow = (line?: string): boolean =>
    line === '' || (!!line?.startsWith(indent) && /[ -]/.test(line.charAt(indent.length)));
  for (let index = first; index === first || isBelow(lines[index]); index++) {
    if (/[:-] +&[\w-]/.test(lines[index] ?? '')) return true;
  }
  return false;
}
