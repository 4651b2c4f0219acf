// CommonJS modules stay in Node's cache, where the application has them too, until they or their own files change.

import { isInstalled } from '../base/paths.js';
import { type Inputs, kindOf, statsOf } from '../inputs/record.js';
import { createTrace, stillHolds, type Trace, viewOf } from './trace.js';

const traces = new WeakMap<NodeJS.Module, Trace>();

export function keepModule(cache: NodeJS.Require['cache'], module: NodeJS.Module, trace: Trace): void {
  cache[module.filename] = module;
  traces.set(module, trace);
}

/** The trace of a module in the cache, if that copy is still good. */
export function goodTrace(module: NodeJS.Module, inputs: Inputs): Trace | undefined {
  const trace = adopt(module, inputs, new Set());
  return trace && stillHolds(trace, inputs) ? trace : undefined;
}

/**
 * Makes a trace for a module that Node loaded. Which bytes it read is not known, so only files that are older than the
 * process can be trusted to be the same.
 */
function adopt(module: NodeJS.Module, inputs: Inputs, seen: Set<NodeJS.Module>): Trace | undefined {
  let trace = traces.get(module);
  if (seen.has(module)) return trace;
  seen.add(module);
  if (!trace) {
    if (
      kindOf(inputs, module.filename) !== 'file' ||
      Number(statsOf(inputs, module.filename)?.ctimeMs) >= performance.timeOrigin
    )
      return undefined;
    trace = createTrace();
    viewOf(inputs, trace).content(module.filename);
    traces.set(module, trace);
  }
  // It may have required more since the last look.
  for (const child of module.children ?? []) {
    if (!child.filename || isInstalled(child.filename) || child.filename.endsWith('.node')) continue;
    const inner = adopt(child, inputs, seen);
    if (!inner) return undefined;
    trace.beneath.set(child.filename, inner);
  }
  return trace;
}
