// Follows secrets through `finalize` and the schema, which may split one, parse it or move it.

import querystring from 'node:querystring';
import { addTo, isContainer } from '../base/tree.js';
import { isText } from '../options/rule.js';
import { pieceFinder, SHORTEST, SHORTEST_WEAK } from '../secrets/copies.js';
import type { Secrets } from '../secrets/find.js';
import { MASK } from '../secrets/forms.js';
import type { Loaded } from './loaded.js';

type Leaf = string | number;

/** Gives what may be shown of the text or the number at `path`. */
export type LeafMask = (leaf: Leaf, path: readonly string[]) => Leaf;

/** A value from before `finalize` or the schema, of which all or a part is hidden. */
interface Hidden {
  readonly text: string;
  readonly shown: string;
}

/** `maskWritten` is the mask for the config as its layers make it. */
export function remadeMasker({ merged, schemaInput }: Loaded, secrets: Secrets, maskWritten: LeafMask): LeafMask {
  /** What a layer has in the open is no secret for being a piece of one too. */
  const open = new Set<string>();
  const hiddenByPath = new Map<string, Hidden[]>();
  const partlyMasked = new Map<Leaf, string>();
  const note = (value: unknown, path: readonly string[], mask: LeafMask): void => {
    if (isContainer(value)) for (const [key, item] of Object.entries(value)) note(item, [...path, key], mask);
    if (!isText(value) && typeof value !== 'number') return;
    const [text, shown] = [String(value), String(mask(value, path))];
    if (shown === text) open.add(text);
    else addTo(hiddenByPath, JSON.stringify(path), { text, shown });
    if (shown !== text && shown !== MASK) partlyMasked.set(value, shown);
  };
  note(merged, [], maskWritten);

  const isOfStrong = pieceFinder(secrets.strong, SHORTEST);
  const isOfWeak = pieceFinder(secrets.weak, SHORTEST_WEAK);
  const isOfPartlyMasked = pieceFinder([...partlyMasked.keys()].flatMap(withDecoded), SHORTEST);
  const isOfShownPart = pieceFinder([...partlyMasked.values()].flatMap(withDecoded), SHORTEST);
  const isPiece = (text: string): boolean =>
    !open.has(text) && (isOfStrong(text) || isOfWeak(text) || (isOfPartlyMasked(text) && !isOfShownPart(text)));

  const maskLeaf: LeafMask = (leaf, path) => {
    const text = String(leaf);
    const shown = maskWritten(partlyMasked.get(leaf) ?? leaf, path);
    const origins = path.flatMap((_, index) => hiddenByPath.get(JSON.stringify(path.slice(0, index + 1))) ?? []);
    if (origins.some((origin) => origin.shown === MASK)) return MASK;
    if (shown !== leaf) return shown;
    const wasHidden = origins.some((origin) => origin.text.includes(text) && !origin.shown.includes(text));
    return wasHidden || isPiece(text) ? MASK : leaf;
  };
  if (schemaInput !== merged) note(schemaInput, [], maskLeaf);
  return maskLeaf;
}

/** Who parses a URL decodes its password too. */
function withDecoded(leaf: Leaf): string[] {
  return [String(leaf), querystring.unescape(String(leaf))];
}
