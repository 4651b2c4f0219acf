// Package names and `#names`. Node offers no way to resolve them as `import` would from another file, and remembers each
// package.json for good.

import path from 'node:path';
import { exports as exportsOf, imports as importsOf } from 'resolve.exports';
import { upwardFrom } from '../../base/paths.js';
import type { Mapping } from '../../base/tree.js';
import { findFile, type Importer, readJson } from './files.js';

interface Package {
  readonly directory: string;
  readonly manifest: Mapping;
}

export function findInPackage(specifier: string, importer: Importer): string | undefined {
  const [, name = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/s.exec(specifier) ?? [];
  const found = findPackage(name, importer);
  if (!found) return undefined;
  const { directory, manifest } = found;
  if (manifest.exports == null) return findFile(path.join(directory, rest || path.sep), importer);
  const target = targetIn(exportsOf, manifest, `.${rest}`, importer);
  return target === undefined ? undefined : findFile(path.join(directory, target), importer);
}

function findPackage(name: string, importer: Importer): Package | undefined {
  const { file, view } = importer;
  const own = scopeOf(importer);
  if (own?.manifest.name === name && own.manifest.exports != null) return own;
  for (const above of upwardFrom(path.dirname(file))) {
    const directory = path.join(above, 'node_modules', name);
    if (view.kind(directory) === 'directory')
      return { directory, manifest: readJson(path.join(directory, 'package.json'), view) ?? {} };
  }
  return undefined;
}

/** What a `#name` stands for: an absolute path, or the name of a package. */
export function importsTarget(specifier: string, importer: Importer): string | undefined {
  const scope = scopeOf(importer);
  const target = scope && targetIn(importsOf, scope.manifest, specifier, importer);
  return scope && target?.startsWith('.') ? path.join(scope.directory, target) : target;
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
function targetIn(
  lookUp: typeof exportsOf | typeof importsOf,
  manifest: Mapping,
  entry: string,
  { way }: Importer,
): string | undefined {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const chosen = Array.from(flags.matchAll(/(?:^| )(?:--conditions[= ]|-C )(\S+)/g), ([, condition]) =>
    String(condition),
  );
  const conditions = ['node-addons', 'module-sync', ...chosen];
  for (const require of [way === 'require', way !== 'require']) {
    try {
      return lookUp({ name: '', ...manifest }, entry, { require, conditions })?.[0];
    } catch {
      // It throws for an entry that it does not have.
    }
  }
  return undefined;
}
