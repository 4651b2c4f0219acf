// What a module offers to those that import it.

import util from 'node:util';
import { ConfigError } from '../base/errors.js';
import { isTypeScript } from '../base/paths.js';
import { isMapping, type Mapping } from '../base/tree.js';
import type { MaybePromise } from '../base/user-code.js';
import type { Rewritten } from './syntax/rewrite.js';
import type { Trace } from './trace.js';

export interface Unit {
  /** The real path, or the name of a built-in module. */
  readonly file: string;
  readonly trace: Trace;
  /** It runs as a config file or a preset, and not because something imports it. */
  readonly isConfig?: boolean;
  /** It is an installed preset, or a file of one. What it imports from packages, its own too, is Node's. */
  readonly isDependency?: boolean;
  /** What `require` gives. Until it has run, CommonJS has none. */
  module?: { exports: unknown };
  /** Set for an ES module of the script's own. */
  linked?: Linked;
  namespace?: Mapping;
  /** Runs it, if it has not run. `above` has the modules that are waiting for it. */
  evaluate(above: readonly Unit[]): MaybePromise<void>;
}

export interface Linked {
  readonly syntax: Rewritten;
  readonly sources: Map<string, Unit>;
  locals: Map<string, () => unknown>;
}

type Getter = () => unknown;

/** An ES module that exports nothing may set `module.exports` instead, as TypeScript files often do. */
function esExports({ linked }: Unit): Linked | undefined {
  return linked && (linked.syntax.exports.size > 0 || linked.syntax.stars.length > 0) ? linked : undefined;
}

/** Where an exported name comes from in the end. */
interface Binding {
  readonly unit: Unit;
  readonly name: string;
  readonly get: Getter;
}

/** A live getter for one of its exports, or undefined if it has none of that name, or several. */
export function getterOf(unit: Unit, name: string): Getter | undefined {
  const [binding, rival] = bindingsOf(unit, name, new Set());
  return rival ? undefined : binding?.get;
}

function bindingsOf(unit: Unit, name: string, seen: Set<string>): Binding[] {
  const own = (get: Getter | undefined, local = name): Binding[] => (get ? [{ unit, name: local, get }] : []);
  if (name === '*') return own(() => namespaceOf(unit));
  const linked = esExports(unit);
  if (!linked) return own(propertyGetter(unit, name));
  const exported = linked.syntax.exports.get(name);
  const passedOn = typeof exported === 'string' ? linked.syntax.imports.get(exported) : exported;
  if (typeof exported === 'string' && !passedOn) return own(linked.locals.get(exported), exported);
  // Modules may pass a name round in a circle.
  const id = `${name} ${unit.file}`;
  if (seen.has(id)) return [];
  seen.add(id);
  const stars = name === 'default' ? [] : linked.syntax.stars.map((from) => ({ from, name }));
  const all = (passedOn ? [passedOn] : stars).flatMap((each) =>
    bindingsOf(linked.sources.get(each.from) as Unit, each.name, seen),
  );
  return all.filter(
    (binding, index) =>
      index === all.findIndex((other) => other.unit.file === binding.unit.file && other.name === binding.name),
  );
}

function propertyGetter(unit: Unit, name: string): Getter | undefined {
  const exports = unit.module?.exports;
  const holder = Object(exports) as Mapping;
  if (name !== 'default' || util.types.isModuleNamespaceObject(exports))
    return name in holder ? () => holder[name] : undefined;
  if (unit.linked && isMapping(exports) && Object.keys(exports).length === 0) return undefined;
  return () => (holder.__esModule && 'default' in holder ? holder.default : exports);
}

function namesOf(unit: Unit, seen: Set<Unit>): string[] {
  if (seen.has(unit)) return [];
  seen.add(unit);
  const linked = esExports(unit);
  if (!linked) return ['default', ...Object.keys(Object(unit.module?.exports))].filter((name) => name !== '__esModule');
  const starred = linked.syntax.stars.flatMap((from) => namesOf(linked.sources.get(from) as Unit, seen));
  return [...linked.syntax.exports.keys(), ...starred];
}

export function namespaceOf(unit: Unit): Mapping {
  if (!unit.namespace) {
    const namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' }, __esModule: { value: true } });
    for (const name of new Set(namesOf(unit, new Set()).sort())) {
      const get = getterOf(unit, name);
      if (get && name !== '__esModule') Object.defineProperty(namespace, name, { get, enumerable: true });
    }
    unit.namespace = Object.preventExtensions(namespace);
  }
  return unit.namespace as Mapping;
}

export function requiredValue(unit: Unit): unknown {
  return esExports(unit) ? namespaceOf(unit) : unit.module?.exports;
}

/** Node checks this before it runs anything. Here CommonJS runs first, since its names are known only then. */
export function checkImports({ file }: Unit, { syntax, sources }: Linked): void {
  const exported = [...syntax.exports.values()];
  // What TypeScript only passes on may be a type.
  const references = isTypeScript(file)
    ? [...syntax.imports].filter(([local]) => !exported.includes(local)).map(([, reference]) => reference)
    : [...syntax.imports.values(), ...exported.filter((each) => typeof each !== 'string')];
  for (const { from, name } of references) {
    const { length } = bindingsOf(sources.get(from) as Unit, name, new Set());
    if (length === 1) continue;
    const reason =
      length === 0
        ? `has no export named ${name}`
        : `gets ${name} from two export *; export the one that is meant by name`;
    throw new ConfigError('PARSE', `${from} ${reason}`, { file, line: syntax.sources.get(from) });
  }
}
