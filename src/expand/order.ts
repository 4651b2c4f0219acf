// Where the result of a directive goes among the pieces of its mapping.
import type { Piece, Written } from './graph.js';

/** The places around one piece, lowest first. */
const SIDES = ['underlay', 'below', 'itself', 'above', 'overlay'] as const;

export interface Slot {
  readonly anchor: Piece;
  readonly side: (typeof SIDES)[number];
}

export interface Insertion extends Slot {
  readonly piece: Piece;
}

/** Under all that was written, but for `defaults`. `holder` is the one of `mappings` that has the directive. */
export function underAll(mappings: readonly Written[], holder: Written): Slot {
  return { anchor: mappings.find((piece) => piece.layer.origin.source !== 'defaults') ?? holder, side: 'underlay' };
}

/** Over all that was written, but for `overrides`. Variables and flags are not among `mappings`, and so stay above too. */
export function overAll(mappings: readonly Written[], holder: Written): Slot {
  return { anchor: mappings.findLast((piece) => piece.layer.origin.source !== 'overrides') ?? holder, side: 'overlay' };
}

/** Just below the holder's other keys. If it has none, just above it, so that the result may be a list or a scalar. */
export function nextTo(holder: Written, hasOtherKeys: boolean): Slot {
  return { anchor: holder, side: hasOtherKeys ? 'below' : 'above' };
}

/** All the pieces, lowest first. Of two insertions in one slot, the later is the higher. */
export function inOrder(pieces: readonly Piece[], insertions: readonly Insertion[]): Piece[] {
  const at = (anchor: Piece, side: Slot['side']): Piece[] =>
    insertions.filter((each) => each.anchor === anchor && each.side === side).map(({ piece }) => piece);
  return pieces.flatMap((anchor) => SIDES.flatMap((side) => (side === 'itself' ? [anchor] : at(anchor, side))));
}
