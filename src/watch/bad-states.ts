// A save can leave a file missing, empty or broken for a moment. So a watch waits a while before it reports that.

import type { ConfigError } from '../base/errors.js';
import type { Content } from '../inputs/disk.js';
import type { Inputs } from '../inputs/record.js';
import type { Loaded } from '../inspect/loaded.js';

/** How long one and the same bad state must last. */
export const GRACE_MS = 500;
/** How long bad states may follow each other, as when the broken file is the one that keeps changing. */
const PATIENCE_MS = 1200;

/** What is wrong, apart from whatever else changes meanwhile. */
export interface BadState {
  readonly reason: string;
  /** The bytes of the file at fault, if there is one. Another edit of that file is another bad state. */
  readonly content: Content | undefined;
}

/** `filled` are the files that had content in the last good state. */
export function badStateOf(
  outcome: Loaded | Error,
  filled: readonly string[],
  { paths }: Inputs,
): BadState | undefined {
  const contentOf = (file: string | undefined): Content | undefined => paths.get(file ?? '')?.entry.content;
  if (outcome instanceof Error) return { reason: outcome.message, content: contentOf((outcome as ConfigError).file) };
  const lost = filled.filter((file) => !contentOf(file)?.bytes.length);
  return lost.length > 0 ? { reason: lost.join(), content: undefined } : undefined;
}

export function sameBadState(a: BadState | undefined, b: BadState): boolean {
  return a?.reason === b.reason && a.content === b.content;
}

/** Gives a function from the latest bad state, if any, to the milliseconds that it must still last. */
export function graceTimer(): (badState: BadState | undefined) => number {
  let open: { badState: BadState; since: number; first: number } | undefined;
  return (badState) => {
    const now = performance.now();
    if (badState && !sameBadState(open?.badState, badState)) open = { badState, since: now, first: open?.first ?? now };
    const left = badState && open ? Math.min(open.since + GRACE_MS, open.first + PATIENCE_MS) - now : 0;
    if (left <= 0) open = undefined;
    return left;
  };
}
