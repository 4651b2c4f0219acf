// The modules of one load, and how they are kept from changing those of another.

import path from 'node:path';
import { isInstalled } from '../base/paths.js';
import type { Context } from '../context/context.js';
import { containersOf, hasChanges, type Originals, startUsing, wasChanged } from './changes.js';
import type { Unit } from './exports.js';
import type { Trace } from './trace.js';

/** The modules of one load. Each runs at most once in it, however many scripts import it. */
export interface Registry {
  readonly context: Context;
  readonly units: Map<string, Unit>;
  readonly originals: Originals;
}

export function createRegistry(context: Context): Registry {
  return { context, units: new Map(), originals: new Map() };
}

/** The load whose script is running now. A module that is kept may call `require` in a later load than its own. */
let active: Registry | undefined;

export function runningIn<T>(registry: Registry, action: () => T): T {
  const outer = active;
  active = registry;
  try {
    return action();
  } finally {
    active = outer;
  }
}

export function activeOr(registry: Registry): Registry {
  return active ?? registry;
}

/** Modules of plain data that were made while a config had changed others, and so may hold its changes. */
const derived = new WeakSet<Trace>();

/** Plain data that is made from other modules is made again, if a config has changed any of those, now or then. */
export function mayHoldChanges({ originals }: Registry, trace: Trace, exports: unknown): boolean {
  const usesOwn = [...trace.beneath.keys()].some((file) => path.isAbsolute(file) && !isInstalled(file));
  const containers = usesOwn && containersOf(exports);
  return !!containers && (derived.has(trace) || hasChanges(originals) || wasChanged(containers));
}

/** After a CommonJS module that will be kept has run. `makeLasting` is from before it ran. */
export function noteKept({ originals }: Registry, { trace, module }: Unit, makeLasting: () => void): void {
  // A module that is more than data will not run again, so what it has done to others must not be taken back.
  if (!containersOf(module?.exports)) makeLasting();
  else if (hasChanges(originals)) derived.add(trace);
  startUsing(originals, module?.exports);
}
