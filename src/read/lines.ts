// Where in its file a layer wrote a key. The file is parsed again for this, so a load pays nothing for it.

import type { Place } from '../base/errors.js';
import { isContainer, type Mapping } from '../base/tree.js';
import type { SourceText } from '../formats/source.js';
import { formatOf } from '../formats/table.js';
import type { Layer } from './layer.js';

interface Marked {
  readonly data: unknown;
  readonly places: WeakMap<object, Map<string, Place>>;
}

const marked = new WeakMap<SourceText, Marked>();

export function placeIn({ origin, read }: Layer, path: readonly string[]): Place {
  const whole = { file: origin.file };
  if (!read || read.parsed.ran || !formatOf(read.parsed.source.format)?.marks) return whole;
  const { data, places } = parseMarked(read.parsed.source);
  const { pick, at } = read.request;
  let place: Place = whole;
  let value = pick === undefined ? data : (data as Mapping)[pick];
  for (const key of path.slice(at?.length)) {
    if (!isContainer(value)) return whole;
    const holder = value as Mapping;
    const written = Object.hasOwn(holder, key)
      ? key
      : Object.keys(holder).find((each) => read.convertKey?.(each) === key);
    // A filter made this key.
    if (written === undefined) return whole;
    place = places.get(holder)?.get(written) ?? place;
    value = holder[written];
  }
  return place;
}

function parseMarked(source: SourceText): Marked {
  let known = marked.get(source);
  if (!known) {
    const places: Marked['places'] = new WeakMap();
    const mark: SourceText['mark'] = (holder, key, place) => {
      places.set(holder, (places.get(holder) ?? new Map()).set(key, place));
    };
    known = {
      data: formatOf(source.format)
        ?.load()
        .parse({ ...source, mark }),
      places,
    };
    marked.set(source, known);
  }
  return known;
}
