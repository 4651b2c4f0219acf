// A config may change a CommonJS module of plain data: `base.hosts.push(…)`. That module stays in Node's cache, so the
// next load takes the change back before it uses the module. What the application changes in it stays.

import { isContainer, type Mapping } from '../base/tree.js';

type Container = Mapping | unknown[];

/** For each mapping and list that a load has used: a shallow copy of how it found it. */
export type Originals = Map<Container, Container>;

const changes = new WeakMap<Container, { before: Container; after: Container }>();

/** Its mappings and lists, or undefined if there is a function or an instance in it, which may have a life of its own. */
export function containersOf(exports: unknown): Set<Container> | undefined {
  const containers = new Set<Container>();
  const pending = [exports];
  for (const value of pending) {
    if (!isContainer(value)) {
      if (Object(value) === value && ![Date, RegExp, URL].some((type) => value instanceof type)) return undefined;
    } else if (!containers.has(value)) {
      containers.add(value);
      // Compiled ES modules pass names on by getters. Any other getter may do anything.
      const isCompiled = Object.hasOwn(value, '__esModule');
      for (const field of Object.values(Object.getOwnPropertyDescriptors(value)))
        pending.push(isCompiled && field.get ? field.get.call(value) : (field.get ?? field.value));
    }
  }
  return containers;
}

/** Before a load uses a module. */
export function startUsing(originals: Originals, exports: unknown): void {
  for (const container of containersOf(exports) ?? []) {
    if (originals.has(container)) continue;
    const change = changes.get(container);
    if (change) takeBack(container, change.before, change.after);
    changes.delete(container);
    originals.set(container, copyOf(container));
  }
  // What was taken back may have brought back more of them.
  if ([...(containersOf(exports) ?? [])].some((container) => !originals.has(container))) startUsing(originals, exports);
}

/** After a script of the load has run. */
export function noteChanges(originals: Originals): void {
  for (const [container, before] of originals) {
    if (isSame(container, before)) changes.delete(container);
    else changes.set(container, { before, after: copyOf(container) });
  }
}

export function wasChanged(containers: Iterable<Container>): boolean {
  return [...containers].some((container) => changes.has(container));
}

export function hasChanges(originals: Originals): boolean {
  return [...originals].some(([container, before]) => !isSame(container, before));
}

/** Gives a function that makes whatever has changed since now count as original. */
export function beginLasting(originals: Originals): () => void {
  const earlier = new Map([...originals.keys()].map((container) => [container, copyOf(container)]));
  return () => {
    for (const [container, original] of originals) {
      const start = earlier.get(container) ?? original;
      if (!isSame(container, start)) originals.set(container, copyOf(container));
    }
  };
}

function takeBack(container: Container, before: Container, after: Container): void {
  if (Array.isArray(container)) {
    if (isSame(container, after) && !Object.isFrozen(container))
      container.splice(0, container.length, ...(before as unknown[]));
    return;
  }
  for (const key of Object.keys({ ...before, ...after })) {
    if (!Object.is(container[key], (after as Mapping)[key])) continue;
    if (Object.hasOwn(before, key)) Reflect.set(container, key, (before as Mapping)[key]);
    else Reflect.deleteProperty(container, key);
  }
}

function copyOf(container: Container): Container {
  return Array.isArray(container) ? [...container] : { ...container };
}

function isSame(a: Container, b: Container): boolean {
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => Object.is((a as Mapping)[key], (b as Mapping)[key]))
  );
}
