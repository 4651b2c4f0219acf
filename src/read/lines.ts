// Where in its file a layer wrote a key. The file is parsed again for this, so a load pays nothing for it.

import type { Position } from '../base/errors.js';
import type { Cost } from '../base/memory.js';
import { isContainer, type Mapping, valueAt } from '../base/tree.js';
import type { SourceText } from '../formats/source.js';
import { END_OF_VALUE, fitsInMemory } from '../formats/table.js';
import type { Layer } from './layer.js';
import type { Parsed } from './parse.js';

interface Marked {
  readonly data: unknown;
  readonly lost: { path: string[]; position: Position }[];
  readonly positions: Map<object, Map<string, Position>>;
}

/** A place is kept for each value. */
const COST_OF_POSITIONS: Cost = [END_OF_VALUE, 200];

const marked = new WeakMap<SourceText, Marked>();

export function positionIn({ origin, read, data: loaded }: Layer, path: readonly string[]): Position {
  const whole = { file: origin.file, line: origin.line };
  if (!read?.parsed.format?.marks) return whole;
  const { data, positions } = parseMarked(read.parsed);
  const { pick, at } = read.request;
  let position: Position = whole;
  let value = pick === undefined ? data : valueAt(data, [pick]);
  const inside = path.slice(at?.length);
  const unfolded = read.folded?.get(inside[0] ?? '')?.concat(inside.slice(1));
  // One file may write a component both ways.
  const isFolded = unfolded && (valueAt(value, unfolded) !== undefined || valueAt(value, inside) === undefined);
  const keys = isFolded ? unfolded : inside;
  for (const [index, key] of keys.entries()) {
    if (!isContainer(value)) return whole;
    // A filter, or an rc file's imports, may have moved the items of a list.
    const now = Array.isArray(value) && valueAt(loaded, path.slice(0, index - keys.length));
    if (Array.isArray(now) && now.length !== value.length) return position;
    const holder = value as Mapping;
    const written = Object.hasOwn(holder, key)
      ? key
      : Object.keys(holder).find((each) => read.convertKey?.(each) === key);
    // A filter made this key.
    if (written === undefined) return whole;
    position = positions.get(holder)?.get(written) ?? position;
    value = holder[written];
  }
  return position;
}

/** The keys that a layer's file wrote again, where its format lets the later one win. Paths are those of the config. */
export function lostKeys({ read }: Layer): Marked['lost'] {
  if (!read?.parsed.format?.loses) return [];
  const { pick, at = [] } = read.request;
  return parseMarked(read.parsed)
    .lost.filter(({ path }) => pick === undefined || path[0] === pick)
    .map(({ path, position }) => ({
      path: [...at, ...path.slice(pick === undefined ? 0 : 1).map(read.convertKey ?? String)],
      position,
    }));
}

function parseMarked({ source, data, format }: Parsed): Marked {
  let known = marked.get(source);
  if (!known) {
    const positions: Marked['positions'] = new Map();
    const mark: SourceText['mark'] = (holder, key, position) => {
      positions.set(holder, (positions.get(holder) ?? new Map()).set(key, position));
    };
    const lost: Marked['lost'] = [];
    const lose: SourceText['lose'] = (path, position) => lost.push({ path, position });
    // The loaded data is in memory too. A place without a line is better than the end of the process.
    const fits = format && fitsInMemory(source, format, 1.5) && fitsInMemory(source, { cost: COST_OF_POSITIONS });
    const again = fits ? format.load?.().parse({ ...source, data, mark, lose }) : undefined;
    known = { data: again, positions, lost };
    marked.set(source, known);
  }
  return known;
}
