// JavaScript and TypeScript files, run afresh each time. CONTRIBUTING.md says how.

import { ConfigError } from '../base/errors.js';
import { extensionOf, isDeclaration } from '../base/paths.js';
import { frozenCopy, type Mapping } from '../base/tree.js';
import { after, type Call, finishing, type MaybePromise } from '../base/user-code.js';
import { callForFile } from '../context/calls.js';
import type { Context } from '../context/context.js';
import type { SourceText } from '../formats/source.js';
import { realPathOf } from '../inputs/record.js';
import { noteChanges } from './changes.js';
import { getterOf, namespaceOf, requiredValue, type Unit } from './exports.js';
import { failureOf } from './failure.js';
import { isBlank, NO_DEFAULT } from './judge.js';
import { freshUnit } from './modules.js';
import { createRegistry, type Registry, runningIn } from './registry.js';
import { createTrace, stillHolds, type Trace } from './trace.js';

export { judge } from './judge.js';

const registries = new WeakMap<object, { registry: Registry; version: number }>();

/** The real paths of the scripts that are running now, outermost first. */
const running: string[] = [];

/** Gives frozen data, which has gone through `seal`. `id` tells that function from others. */
export function runScript(
  context: Context,
  { file, text, format }: SourceText,
  { id, seal }: { id: string; seal(data: unknown): unknown },
  isDependency = false,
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
    key: [real, id, isDependency].join('\0'),
    input: trace,
    isSame: (earlier) => stillHolds(earlier as Trace, context.inputs),
    failure: (cause) => failureOf(cause, file, real, registry.units.keys()),
  };
  const evaluate = (): MaybePromise<unknown> => {
    const unit = freshUnit(registry, real, format, { trace, isConfig: true, isDependency });
    // It would be refused anyway, and so had better not start.
    if (unit.linked?.syntax.waits && !context.conditions.awaited) return Promise.resolve();
    return after(
      after(unit.evaluate([]), () => configOf(unit, file, context.settings.context)),
      (config) => {
        if (config === undefined)
          throw new ConfigError('PARSE', 'the script gives no value; return the config', { file });
        return frozenCopy(seal(config ?? {}), { file });
      },
    );
  };
  const run = (): MaybePromise<{ data: unknown; trace: Trace }> =>
    after(
      finishing(
        () => runningIn(registry, evaluate),
        () => noteChanges(registry.originals),
      ),
      (data) => ({ data, trace }),
    );

  running.push(real);
  try {
    // What a script does to its own files shows in the other scripts of its load, so each load must run it.
    const result = callForFile(context, call, run, () => !trace.importsOwnFile);
    // If it ran for another load, this makes what it looked at an input of this one too.
    if (result.trace !== trace) stillHolds(result.trace, context.inputs);
    noteImports(context.notes.importedFiles, result.trace);
    return result.data;
  } finally {
    running.pop();
  }
}

function noteImports(files: Set<string>, { beneath }: Trace): void {
  for (const [file, trace] of beneath) if (!files.has(file)) noteImports(files.add(file), trace);
}

/** The passes of a load that waits share their modules, until an input changes. */
function registryOf(context: Context): Registry {
  const { conditions, notes, inputs } = context;
  const load = conditions.awaited ?? notes;
  const known = registries.get(load);
  if (known?.version === inputs.version) return known.registry;
  const registry = createRegistry(context);
  registries.set(load, { registry, version: inputs.version });
  return registry;
}

/** Any module's exports, with the same semantics as a config script's. */
export async function importModule(context: Context, file: string): Promise<Mapping> {
  const real = realPathOf(context.inputs, file);
  const unit = freshUnit(createRegistry(context), real, extensionOf(file), { isConfig: true });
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
