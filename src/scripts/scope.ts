// What a module is given to run with: `module`, `require`, `import()` and `import.meta`.

import nodeModule from 'node:module';
import path from 'node:path';
import url from 'node:url';
import { plainPath } from '../base/paths.js';
import { isPromise } from '../base/user-code.js';
import { namespaceOf, requiredValue, type Unit } from './exports.js';
import type { Host } from './host.js';

/** The other modules, as seen from one of them. */
export interface Modules {
  find(specifier: string, way: 'import' | 'require'): Unit;
  /** Its file, or the name of a built-in module. */
  locate(specifier: string, way: 'import' | 'require'): string;
}

function requireFrom(file: string, modules: () => Modules): NodeJS.Require {
  const native = nodeModule.createRequire(file);
  const require = (specifier: string): unknown => {
    const required = modules().find(specifier, 'require');
    const outcome = required.evaluate([]);
    if (!isPromise(outcome)) return requiredValue(required);
    outcome.then(undefined, () => {});
    throw new Error(`${specifier} has a top-level await, so it must be imported, not required`);
  };
  // In `names.map(require.resolve)`, the second argument is an index.
  const resolve = (specifier: string, options?: { paths?: string[] }): string =>
    options?.paths ? native.resolve(specifier, options) : modules().locate(specifier, 'require');
  const paths = (specifier: string): string[] | null => native.resolve.paths(specifier);
  const { cache, extensions, main } = native;
  return Object.assign(require, {
    cache,
    extensions,
    main,
    resolve: Object.assign(resolve, { paths }),
  }) as NodeJS.Require;
}

export function commonJsScope(unit: Unit, modules: () => Modules): { module: NodeJS.Module; require: NodeJS.Require } {
  const { file } = unit;
  const require = requireFrom(file, modules);
  const module = Object.assign(new nodeModule.Module(file), {
    filename: file,
    paths: require.resolve.paths('x') ?? [],
    require,
  });
  // A module that has a parent knows that it is not the program.
  Object.defineProperty(module, 'parent', { value: require.main ?? {}, writable: true });
  unit.module = module;
  return { module, require };
}

/** `node:module`, with a `createRequire` whose files are a script's own, like those of any other `require`. */
export function moduleWith(modulesFrom: (file: string) => () => Modules): unknown {
  const createRequire = (from: string | URL): NodeJS.Require => {
    // Node's own refuses what is no absolute path or URL.
    nodeModule.createRequire(from);
    const file = plainPath(from).replace(/[\\/]$/, '$&noop.js');
    return requireFrom(file, modulesFrom(file));
  };
  return new Proxy(nodeModule, {
    get: (target, key) => (key === 'createRequire' ? createRequire : Reflect.get(target, key)),
  });
}

export function importerOf(modules: () => Modules): Host['import'] {
  return async (specifier) => {
    const { find } = modules();
    // As in Node, the code that asked goes on first.
    await undefined;
    const imported = find(String(specifier), 'import');
    await imported.evaluate([]);
    return namespaceOf(imported);
  };
}

export function metaOf({ file }: Unit, modules: () => Modules): object {
  const resolve = (specifier: string): string => {
    if (/^\.{0,2}\//.test(specifier)) return new URL(specifier, url.pathToFileURL(file)).href;
    const target = modules().locate(specifier, 'import');
    return path.isAbsolute(target) ? url.pathToFileURL(target).href : target.replace(/^(?!\w+:)/, 'node:');
  };
  return {
    url: url.pathToFileURL(file).href,
    filename: file,
    dirname: path.dirname(file),
    main: false,
    env: process.env,
    resolve,
  };
}
