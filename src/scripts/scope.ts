// What a module is given to run with: `module`, `require`, `import()` and `import.meta`.

import nodeModule from 'node:module';
import path from 'node:path';
import url from 'node:url';
import { isPromise } from '../base/user-code.js';
import type { Unit } from './exports.js';
import { namespaceOf, requiredValue } from './exports.js';
import type { Host } from './host.js';

/** The other modules, as seen from one of them. */
export interface Modules {
  find(specifier: string, way: 'import' | 'require'): Unit;
  /** Its file, or the name of a built-in module. */
  locate(specifier: string, way: 'import' | 'require'): string;
}

export function commonJsScope(unit: Unit, modules: () => Modules): { module: NodeJS.Module; require: NodeJS.Require } {
  const { file } = unit;
  const native = nodeModule.createRequire(file);
  const require = (specifier: string): unknown => {
    const required = modules().find(specifier, 'require');
    const outcome = required.evaluate([]);
    if (!isPromise(outcome)) return requiredValue(required);
    outcome.then(undefined, () => {});
    throw new Error(`${specifier} has a top-level await, so it must be imported, not required`);
  };
  const resolve = (specifier: string, options?: { paths?: string[] }): string =>
    options ? native.resolve(specifier, options) : modules().locate(specifier, 'require');
  const { cache, extensions, main } = native;
  Object.assign(require, {
    cache,
    extensions,
    main,
    resolve: Object.assign(resolve, native.resolve),
  });
  const module = Object.assign(new nodeModule.Module(file), {
    filename: file,
    paths: native.resolve.paths('x') ?? [],
    require,
  });
  // A module that has a parent knows that it is not the program.
  Object.defineProperty(module, 'parent', { value: native.main ?? {}, writable: true });
  unit.module = module;
  return { module, require: require as NodeJS.Require };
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
