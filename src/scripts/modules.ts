// Loads a script's own files afresh, through the record of inputs, and leaves packages to Node.

import nodeModule from 'node:module';
import path from 'node:path';
import url from 'node:url';
import util from 'node:util';
import { ConfigError } from '../base/errors.js';
import { extensionOf, isInstalled, isTypeScript } from '../base/paths.js';
import { after, type MaybePromise, raise } from '../base/user-code.js';
import { beginLasting, startUsing } from './changes.js';
import { jsonOf, refuseDataFile } from './data-files.js';
import { asLegacyDecorator } from './decorators.js';
import { checkImports, getterOf, type Linked, requiredValue, type Unit } from './exports.js';
import { scriptFailure } from './failure.js';
import type { Host } from './host.js';
import { hasCommonJsExport } from './judge.js';
import { goodTrace, keepModule } from './kept.js';
import { activeOr, mayHoldChanges, noteKept, type Registry } from './registry.js';
import type { Resolved } from './resolve/index.js';
import { commonJsScope, importerOf, type Modules, metaOf, moduleWith } from './scope.js';
import { type Compiled, compile } from './syntax/compile.js';
import type { Rewritten } from './syntax/rewrite.js';
import { createTrace, viewOf } from './trace.js';

const lazy = {
  resolve: (): typeof import('./resolve/index.js') => require('./resolve/index.js'),
};

/** The package is one that the application is importing at this moment, or that has to be waited for. */
const NEEDS_IMPORT = /^ERR_(?:REQUIRE_(?:ASYNC_MODULE|CYCLE_MODULE|ESM_RACE_CONDITION)|INTERNAL_ASSERTION)$/;

/** Node refuses these ES packages, for imports without extensions and the like. They are run as own files instead. */
const REFUSED =
  /^ERR_(?:MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT|IMPORT_A\w+_MISSING|REQUIRE_ESM|UNKNOWN_FILE_EXTENSION)$/;

/**
 * A module that runs anew, whatever Node's cache has. It is linked, and has not run yet. A config script is never kept.
 */
export function freshUnit(
  registry: Registry,
  file: string,
  format: string,
  traits: Partial<Pick<Unit, 'trace' | 'isConfig' | 'isDependency'>>,
): Unit {
  const { settings, inputs } = registry.context;
  const unit: Unit = { file, trace: createTrace(), ...traits, evaluate() {} };
  const content = viewOf(inputs, unit.trace).content(file);
  if (format === 'json') unit.module = { exports: jsonOf(content, file, settings.encoding) };
  let compiled = format === 'json' ? undefined : compile(content, file, format, settings.encoding);
  if (format === 'js' && compiled && !compiled.module && !hasCommonJsExport(compiled)) {
    const isModule = lazy.resolve().isInModulePackage({ file, way: 'import', view: viewOf(inputs, unit.trace) });
    if (isModule) compiled = compile(content, file, 'mjs', settings.encoding);
  }
  registry.units.set(file, unit);
  try {
    if (compiled?.module) link(registry, unit, compiled, compiled.module);
    else if (compiled)
      unit.evaluate = once(() => runCommonJs(registry, unit, compiled, !unit.isConfig && !isTypeScript(file)));
  } catch (error) {
    registry.units.delete(file);
    throw error;
  }
  return unit;
}

/** The unit that `importer` means by `specifier`. */
function unitFor(registry: Registry, importer: Unit, specifier: string, way: 'import' | 'require'): Unit {
  if (specifier === 'module' || specifier === 'node:module') return builtInModuleUnit(registry, importer);
  const resolved = resolveFor(registry, importer, specifier, way);
  const file = 'own' in resolved ? resolved.own : resolved.native;
  refuseDataFile(registry.context, file);
  const known = registry.units.get(file);
  // A file of a package stays Node's for those who import it, though it has also run as a preset.
  const isOwn = 'own' in resolved || (!!known && !known.isConfig);
  importer.trace.importsOwnFile ||= isOwn;
  const unit = isOwn ? (known ?? ownUnit(registry, file, importer)) : nativeUnit(registry, file, importer);
  importer.trace.beneath.set(file, unit.trace);
  return unit;
}

function builtInModuleUnit(registry: Registry, importer: Unit): Unit {
  const exports = moduleWith((file) => modulesFor(registry, { ...importer, file }));
  return { file: 'node:module', trace: createTrace(), module: { exports }, evaluate() {} };
}

function resolveFor(
  { context }: Registry,
  { file, trace, isDependency }: Unit,
  specifier: string,
  way: 'import' | 'require',
): Resolved {
  if (nodeModule.isBuiltin(specifier)) return { native: specifier };
  return lazy.resolve().resolve(specifier, { file, way, view: viewOf(context.inputs, trace), isDependency });
}

function ownUnit(registry: Registry, file: string, importer: Unit): Unit {
  const format = extensionOf(file);
  const require = nodeModule.createRequire(file);
  const cached = format === 'json' || isTypeScript(file) ? undefined : require.cache[file];
  const isCommonJs = cached && !util.types.isModuleNamespaceObject(cached.exports);
  const trace = isCommonJs ? goodTrace(cached, registry.context.inputs) : undefined;
  if (!trace || mayHoldChanges(registry, trace, cached?.exports))
    return freshUnit(registry, file, format, { isDependency: importer.isDependency && isInstalled(file) });
  const take = (): void => {
    unit.module = { exports: require(file) };
    startUsing(registry.originals, unit.module.exports);
  };
  const unit: Unit = { file, trace, evaluate: once(take) };
  registry.units.set(file, unit);
  return unit;
}

function nativeUnit(registry: Registry, file: string, importer: Unit): Unit {
  const isFile = path.isAbsolute(file);
  const { isDependency } = importer;
  const take = (exports: unknown): void => {
    unit.module = { exports };
  };
  const runAsOwn = (above: readonly Unit[]): MaybePromise<void> => {
    const own = registry.units.get(file) ?? freshUnit(registry, file, extensionOf(file), { isDependency });
    importer.trace.importsOwnFile = true;
    unit.trace.beneath.set(file, own.trace);
    return after(above.includes(own) ? undefined : own.evaluate(above), () => take(requiredValue(own)));
  };
  const load = (above: readonly Unit[]): MaybePromise<void> => {
    // The files of a preset may use all that a script may, such as `__dirname` in an ES module, and Node fails on that in
    // many ways. If the file is really broken, it fails again as an own file, and then with its line.
    const isOfPreset = isFile && isDependency;
    try {
      if (isFile || nodeModule.isBuiltin(file)) return take(nodeModule.createRequire(importer.file)(file));
    } catch (error) {
      const code = codeOf(error);
      const mayWait = NEEDS_IMPORT.test(code) && !!registry.context.conditions.awaited;
      if ((isFile && REFUSED.test(code)) || (isOfPreset && !mayWait)) return runAsOwn(above);
      if (!NEEDS_IMPORT.test(code)) throw error;
    }
    const imported = importByNode(isFile ? url.pathToFileURL(file).href : file);
    return imported.then(take, isOfPreset ? () => runAsOwn(above) : undefined);
  };
  const unit: Unit = { file, trace: createTrace(), evaluate: once(load) };
  return unit;
}

/** Apart, or the minifier would make two calls of it, and drop the comment. */
function importByNode(specifier: string): Promise<unknown> {
  return import(/* webpackIgnore: true */ specifier);
}

/** For a package that is still being imported, Node 20.19.0 and 22.12.0 crash inside their own loader. */
function codeOf(error: unknown): string {
  const { code = '', stack = '' } = Object(error) as NodeJS.ErrnoException;
  return /^TypeError.*\n +at \S*importSyncForRequire /.test(stack) ? 'ERR_REQUIRE_ESM_RACE_CONDITION' : code;
}

function runCommonJs(registry: Registry, unit: Unit, compiled: Compiled, isKept: boolean): void {
  const modules = modulesFor(registry, unit);
  const { module, require } = commonJsScope(unit, modules);
  const { cache } = require;
  const earlier = cache[unit.file];
  if (isKept) keepModule(cache, module, unit.trace);
  const makeLasting = beginLasting(registry.originals);
  try {
    const host = { import: importerOf(modules), legacy: asLegacyDecorator };
    compiled.run.call(module.exports, module.exports, require, module, unit.file, module.path, host);
    module.loaded = true;
  } catch (error) {
    if (earlier) cache[unit.file] = earlier;
    else delete cache[unit.file];
    throw error;
  }
  if (isKept) noteKept(registry, unit, makeLasting);
}

function link(registry: Registry, unit: Unit, compiled: Compiled, syntax: Rewritten): void {
  const linked: Linked = { syntax, sources: new Map(), locals: new Map() };
  unit.linked = linked;
  const imports = Object.create(null);
  for (const [local, { from, name }] of syntax.imports) {
    Object.defineProperty(imports, local, { get: () => getterOf(linked.sources.get(from) as Unit, name)?.() });
  }
  const modules = modulesFor(registry, unit);
  const host: Host = {
    imports,
    meta: metaOf(unit, modules),
    import: importerOf(modules),
    bind(getters) {
      linked.locals = new Map(getters);
    },
    alone: (value) => value,
    legacy: asLegacyDecorator,
  };
  const { module, require } = commonJsScope(unit, modules);
  const body = compiled.run(module.exports, require, module, unit.file, module.path, host) as
    | Generator
    | AsyncGenerator;
  body.next();

  unit.evaluate = once((above) => {
    const sources = [...linked.sources.values()].filter((source) => source !== unit && !above.includes(source));
    const ready = sources.reduce<MaybePromise<void>>(
      (before, source) => after(before, () => source.evaluate([...above, unit])),
      undefined,
    );
    return after(ready, () => {
      checkImports(unit, linked);
      return after<unknown, void>(body.next(), () => {});
    });
  });
  for (const [specifier, line] of syntax.sources) {
    try {
      linked.sources.set(specifier, unitFor(registry, unit, specifier, 'import'));
    } catch (error) {
      throw error instanceof ConfigError ? error : scriptFailure(error, { file: unit.file, line });
    }
  }
}

function modulesFor(registry: Registry, unit: Unit): () => Modules {
  return () => {
    const now = activeOr(registry);
    return {
      find: (specifier, way) => unitFor(now, unit, specifier, way),
      locate: (specifier, way) => Object.values(resolveFor(now, unit, specifier, way)).join(),
    };
  };
}

/** Later calls get the outcome of the first. One that comes round in a circle, while the first runs, returns at once. */
function once(action: Unit['evaluate']): Unit['evaluate'] {
  let outcome: (() => MaybePromise<void>) | undefined;
  return (above) => {
    if (outcome) return outcome();
    outcome = () => {};
    try {
      const result = action(above);
      outcome = () => result;
    } catch (error) {
      outcome = () => raise(error);
    }
    return outcome();
  };
}
