// Package names and `#names`. Node offers no way to resolve them as `import` would from another file, and remembers each
// package.json for good.

import nodeModule from 'node:module';
import path from 'node:path';
import url from 'node:url';
import { upwardFrom } from '../../base/paths.js';
import { isMapping, type Mapping } from '../../base/tree.js';
import { findFile, type Importer, readJson } from './files.js';
import { exportsTarget, targetIn } from './targets.js';

interface Package {
  readonly directory: string;
  readonly manifest: Mapping;
}

/** Yarn's Plug'n'Play adds `findPnpApi` to `node:module`. It gives null for a file outside its projects. */
interface PlugAndPlay {
  findPnpApi?(file: string): {
    resolveToUnqualified(name: string, file: string, options: { considerBuiltins: boolean }): string | null;
  } | null;
}

/** `subpath` is written as a key of `exports` is. */
export function splitName(specifier: string): { name: string; subpath: string } {
  const [, name = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/s.exec(specifier) ?? [];
  return { name, subpath: `.${rest}` };
}

export function findInPackage(specifier: string, importer: Importer): string | undefined {
  const { name, subpath } = splitName(specifier);
  const found = findPackage(name, importer);
  if (!found) return undefined;
  const target =
    found.manifest.exports == null
      ? path.join(found.directory, subpath === '.' ? path.sep : subpath)
      : exportedPath(found, subpath, importer);
  return target && findFile(target, importer);
}

export function findPackage(name: string, importer: Importer): Package | undefined {
  const { file, view } = importer;
  const own = scopeOf(importer);
  if (own?.manifest.name === name && own.manifest.exports != null) return own;
  for (const directory of directoriesFor(name, file)) {
    if (view.kind(directory) === 'directory')
      return { directory, manifest: readJson(path.join(directory, 'package.json'), view) ?? {} };
  }
  return undefined;
}

/** Where the package may be, in order. */
function* directoriesFor(name: string, file: string): Generator<string> {
  const plugged = byPlugAndPlay(name, file);
  if (plugged) yield path.resolve(plugged);
  for (const above of upwardFrom(path.dirname(file))) yield path.join(above, 'node_modules', name);
}

function byPlugAndPlay(name: string, file: string): string | null | undefined {
  try {
    return (nodeModule as PlugAndPlay)
      .findPnpApi?.(file)
      ?.resolveToUnqualified(name, file, { considerBuiltins: false });
  } catch {
    // It throws for a package that is no dependency of the file's own.
    return undefined;
  }
}

/** The path that the package's `exports` give, whether or not there is such a file. */
export function exportedPath(
  { directory, manifest }: Package,
  subpath: string,
  importer: Importer,
): string | undefined {
  const target = eitherWay(importer, (conditions) => exportsTarget(manifest.exports, subpath, conditions));
  return target && pathOfTarget(directory, target);
}

/** What a `#name` stands for: an absolute path, or the name of a package. */
export function importsTarget(specifier: string, importer: Importer): string | undefined {
  const scope = scopeOf(importer);
  const entries = scope?.manifest.imports;
  if (!scope || !isMapping(entries)) return undefined;
  const target = eitherWay(importer, (conditions) => targetIn(entries, specifier, conditions));
  return target?.startsWith('.') ? pathOfTarget(scope.directory, target) : target;
}

/** A target is a relative URL, so it may have escapes. */
function pathOfTarget(directory: string, target: string): string {
  try {
    return url.fileURLToPath(new URL(`./${target}`, url.pathToFileURL(path.join(directory, 'package.json'))));
  } catch {
    return path.join(directory, target);
  }
}

/** The package that a file belongs to. */
export function scopeOf({ file, view }: Importer): Package | undefined {
  for (const directory of upwardFrom(path.dirname(file))) {
    const manifest = readJson(path.join(directory, 'package.json'), view);
    if (manifest) return { directory, manifest };
  }
  return undefined;
}

/** If the package offers nothing for the way that was used, the other way will do. */
function eitherWay({ way }: Importer, lookUp: (conditions: string[]) => string | undefined): string | undefined {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const chosen = Array.from(flags.matchAll(/(?:^| )(?:--conditions[= ]|-C )(\S+)/g), ([, condition]) =>
    String(condition),
  );
  const conditions = ['default', 'node', 'node-addons', 'module-sync', ...chosen];
  return lookUp([way, ...conditions]) ?? lookUp([way === 'import' ? 'require' : 'import', ...conditions]);
}
