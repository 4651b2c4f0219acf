// What one layer does to those below it, and probably did not mean to.

import type { Problem } from '../../base/errors.js';
import { addTo, isMapping, type Mapping, valueAt } from '../../base/tree.js';
import { wordsOf } from '../../base/words.js';
import { keysOf } from '../../expand/children.js';
import { type Graph, isWritten, type Node, type Piece, partOf, type Written } from '../../expand/graph.js';
import { shapeOf } from '../../expand/shape.js';
import { run } from '../../expand/steps.js';
import { explanationOf, flatten, graphOf } from '../explain.js';
import type { Loaded } from '../loaded.js';
import { problemAt } from '../problems.js';
import { replacementProblem } from './replacements.js';
import { isSlipFor, MOST_KEYS } from './typos.js';

export function layerProblems(loaded: Loaded): Problem[] {
  const graph = graphOf(loaded);
  const hasSchema = loaded.context.settings.schema !== undefined;
  const problems: Problem[] = [];
  const seen = new Set<Node>();

  const visit = (node: Node, path: string[]): void => {
    if (seen.has(node)) return;
    seen.add(node);
    const shape = run(shapeOf(graph, node));
    const report = (kind: Problem['kind'], message: string, at: string[], written: Written): void => {
      problems.push(problemAt(kind, message, at, explanationOf(written)));
    };
    if (shape.kind === 'scalar') {
      const written = flatten(shape.active)[0];
      const replaced = flatten(shape.hidden).find((each) => !isOnlyDirectives(graph, each));
      const values = { given: valueAt(loaded.schemaInput, path), result: valueAt(loaded.config, path), hasSchema };
      const found = written && replaced && replacementProblem(written, replaced.value, values);
      if (found) report(found[0], `${path.join('.')} ${found[1]}`, path, written);
    }
    if (shape.kind !== 'mapping') return;
    for (const { written, key, meant, kind } of slips(graph, shape.active)) {
      const given = [...path, key];
      const right = [...path, ...meant];
      const hint = kind === 'flat' ? nestingHint(written, path, meant) : `did you mean ${right.join('.')}?`;
      const place = partOf(written, key, undefined);
      if (kind !== 'unspaced') report('unknown-key', `unknown key ${given.join('.')}; ${hint}`, given, place);
      else report('suspect-value', `${right.join('.')} is not set here; put a space after its colon`, right, place);
    }
    for (const key of shape.children.keys()) {
      const pieces = shape.children.piecesOf(key);
      // What one layer alone wrote can clash with nothing, unless a directive in it brings more.
      const mayClash =
        pieces.length > 1 || (graph.directives && pieces.some((piece) => !isWritten(piece) || isMapping(piece.value)));
      if (mayClash) visit(shape.children.get(key) as Node, [...path, key]);
    }
  };
  visit(graph.root, []);
  return problems;
}

function isOnlyDirectives(graph: Graph, written: Written): boolean {
  return isMapping(written.value) && Object.keys(written.value).length > 0 && keysOf(graph, written).length === 0;
}

function nestingHint(written: Written, path: string[], [outer, ...inner]: string[]): string {
  const { variable, flag } = written.layer.origin;
  const how = variable || flag ? `put ${flag ? 'a dot' : '__'} between the levels` : 'write one key inside the other';
  return `to set ${inner.join('.')} in ${[...path, outer].join('.')}, ${how}`;
}

/** What a key was meant to be. A `flat` one has the levels in one name, and `port:2` is `unspaced`. */
interface Meaning {
  readonly kind: 'typo' | 'flat' | 'unspaced';
  readonly meant: string[];
}

/** The keys that a piece adds to those below it, where it evidently meant one of theirs. */
function* slips(graph: Graph, pieces: readonly Piece[]): Generator<Meaning & { written: Written; key: string }> {
  /** The keys so far, each with the values that it was given. */
  const lower = new Map<string, unknown[]>();
  for (const piece of pieces) {
    if (!isWritten(piece)) {
      const { children } = run(shapeOf(graph, piece));
      for (const key of children.keys()) addTo(lower, key, flatten(children.piecesOf(key))[0]?.value);
      continue;
    }
    const mapping = piece.value as Mapping;
    const keys = keysOf(graph, piece);
    const known = lower.size > MOST_KEYS ? [] : [...lower.keys()].filter((key) => !Object.hasOwn(mapping, key));
    for (const key of keys.filter((each) => !lower.has(each))) {
      const meaning = meaningOf(piece, key, lower, known);
      if (meaning) yield { written: piece, key, ...meaning };
    }
    for (const key of keys) addTo(lower, key, mapping[key]);
  }
}

/** `known` are the lower keys that the piece does not set itself. */
function meaningOf(
  piece: Written,
  key: string,
  lower: ReadonlyMap<string, unknown[]>,
  known: readonly string[],
): Meaning | undefined {
  const [, name = ''] = /^([\w-]+):\S/.exec(key) ?? [];
  const spaced = piece.layer.read?.convertKey?.(name) ?? name;
  if (name && lower.has(spaced) && valueAt(piece.value, [key]) === null) return { kind: 'unspaced', meant: [spaced] };

  const near = known.find((each) => isSlipFor(key, each));
  const nested = nestedKey(piece, key, lower);
  if (!nested) return near === undefined ? undefined : { kind: 'typo', meant: [near] };
  const [outer = '', inner = ''] = nested;
  const inside = lower.get(outer)?.flatMap((value) => (isMapping(value) ? Object.keys(value) : [])) ?? [];
  if (inside.includes(inner)) return { kind: 'flat', meant: nested };
  if (near !== undefined) return { kind: 'typo', meant: [near] };
  const nearInside = inside.find((each) => isSlipFor(inner, each));
  return nearInside === undefined ? { kind: 'flat', meant: nested } : { kind: 'typo', meant: [outer, nearInside] };
}

/** The path that `db.host` in a file, `db_password` from a variable or `db-host` from a flag was meant to be. */
function nestedKey(piece: Written, key: string, lower: ReadonlyMap<string, unknown[]>): string[] | undefined {
  const { variable, flag } = piece.layer.origin;
  const separator = variable || flag ? '_' : '.';
  const parts = (flag ? wordsOf(key) : key).split(separator);
  for (let length = 1; length < parts.length; length++) {
    const [head, rest] = [parts.slice(0, length).join(separator), parts.slice(length)];
    const values = lower.get(head) ?? [];
    if (!isMapping(values.at(-1))) continue;
    if (variable) return [head, rest.join('_')];
    const inner =
      flag && values.flatMap((value) => Object.keys(Object(value))).find((each) => wordsOf(each) === rest.join('_'));
    if (inner) return [head, inner];
    if (values.some((value) => valueAt(value, rest) !== undefined)) return [head, ...rest];
  }
  return undefined;
}
