// JavaScript and TypeScript files, run afresh each time. docs/architecture.md says how.

import { ConfigError } from '../base/errors.js';
import { extensionOf, isDeclaration } from '../base/paths.js';
import type { Mapping } from '../base/tree.js';
import { frozenCopy } from '../base/tree.js';
import type { Call } from '../base/user-code.js';
import { after, callUser, finishing } from '../base/user-code.js';
import type { Context } from '../context/context.js';
import { fileCallsOf } from '../context/context.js';
import type { SourceText } from '../formats/source.js';
import { realPathOf } from '../inputs/lookups.js';
import { noteChanges, undoChanges } from './changes.js';
import type { Unit } from './exports.js';
import { getterOf, namespaceOf, requiredValue } from './exports.js';
import { failureOf } from './failure.js';
import { isBlank, NO_DEFAULT } from './judge.js';
import { freshUnit } from './modules.js';
import type { Registry } from './registry.js';
import { createRegistry, runningIn } from './registry.js';
import type { Trace } from './trace.js';
import { createTrace, stillHolds } from './trace.js';

export { judge } from './judge.js';

const registries = new WeakMap<object, { registry: Registry; version: number }>();

/** The real paths of the scripts that are running now, outermost first. */
const running: string[] = [];

/** Gives frozen data. It goes through `seal` first. */
export function runScript(
  context: Context,
  { file, text, format }: SourceText,
  seal: (data: unknown) => unknown,
): unknown {
  if (isDeclaration(file))
    throw new ConfigError('FORMAT', 'a declaration file has only types, and is never config', { file });
  if (isBlank(text)) return Object.freeze({});
  const real = realPathOf(context.inputs, file);
  if (running.includes(real)) {
    const chain = [...running.slice(running.indexOf(real)), real].join(' → ');
    throw new ConfigError('CYCLE', `this config file loads itself: ${chain}`, { file });
  }
  const trace = createTrace();
  const registry = registryOf(context);
  const call: Call = {
    what: 'the script',
    code: 'PARSE',
    where: { file },
    key: real,
    input: trace,
    isSame: (earlier) => stillHolds(earlier as Trace, context.inputs),
    failure: (cause) => failureOf(cause, file, real, registry.units.keys()),
  };
  const awaited = fileCallsOf(context);
  const run = (): unknown => {
    const unit = (context.inputs.snapshot && registry.units.get(real)) || freshUnit(registry, real, format, trace);
    // It would be refused anyway, and so had better not start.
    if (unit.linked?.syntax.waits && !awaited) return Promise.resolve();
    return after(
      after(unit.evaluate([]), () => configOf(unit, file, context.settings.context)),
      (config) => {
        if (config === undefined)
          throw new ConfigError('PARSE', 'the script gives no value; return the config', { file });
        return frozenCopy(seal(config ?? {}), { file });
      },
    );
  };

  running.push(real);
  try {
    return callUser(
      call,
      () =>
        finishing(
          () => runningIn(registry, run),
          () => (context.inputs.snapshot ? undoChanges : noteChanges)(registry.originals),
        ),
      awaited,
    );
  } finally {
    running.pop();
  }
}

/** The passes of a load that waits share their modules until an input changes, and so do all loads from a snapshot. */
function registryOf(context: Context): Registry {
  const { conditions, notes, inputs } = context;
  const load = inputs.snapshot ? inputs : (conditions.awaited ?? notes);
  const known = registries.get(load);
  if (known?.version === inputs.version) return known.registry;
  const registry = createRegistry(context);
  registries.set(load, { registry, version: inputs.version });
  return registry;
}

/** Any module's exports, with the same semantics as a config script's. */
export async function importModule(context: Context, file: string): Promise<Mapping> {
  const unit = freshUnit(createRegistry(context), realPathOf(context.inputs, file), extensionOf(file), createTrace());
  await unit.evaluate([]);
  return namespaceOf(unit);
}

function configOf(unit: Unit, file: string, argument: unknown): unknown {
  const getter = getterOf(unit, 'default');
  const exports = Object(requiredValue(unit));
  if (!getter || (exports.__esModule && !('default' in exports))) throw new ConfigError('PARSE', NO_DEFAULT, { file });
  const args = argument === undefined ? [] : [argument];
  return after(getter(), (exported) => (typeof exported === 'function' ? exported(...args) : exported));
}
