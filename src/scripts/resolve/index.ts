// From what a script imports to a file of its own, or to what Node is to load.

import nodeModule from 'node:module';
import path from 'node:path';
import url from 'node:url';
import { unlessRefused } from '../../base/errors.js';
import { isInstalled, isTypeScript } from '../../base/paths.js';
import { findFile, type Importer } from './files.js';
import { findInPackage, importsTarget, scopeOf } from './packages.js';
import { aliasTargets } from './tsconfig.js';

export type Resolved =
  | { readonly own: string }
  /** A built-in module or a package, as its name or its file. */
  | { readonly native: string };

export function resolve(specifier: string, importer: Importer): Resolved {
  if (nodeModule.isBuiltin(specifier) || /^(?:node|bun|npm|jsr|data|https?):/.test(specifier))
    return { native: specifier };
  const { file, view } = importer;
  const isPath = /^(?:\.\.?(?:$|[\\/])|file:)/.test(specifier) || path.isAbsolute(specifier);
  const found = isPath ? byPath(specifier, importer) : byName(specifier, importer);
  if (typeof found === 'object') return found;
  if (found === undefined)
    throw Object.assign(new Error(`Cannot find module '${specifier}'`), {
      code: importer.way === 'require' ? 'MODULE_NOT_FOUND' : 'ERR_MODULE_NOT_FOUND',
    });

  const real = view.real(found);
  // An application may itself be installed. What its config imports by path is its own, wherever it lies.
  const isOwnThoughInstalled = !importer.isDependency && ((isPath && isInstalled(file)) || real.endsWith('.json'));
  const isOwn = !isInstalled(real) || isTypeScript(real) || isOwnThoughInstalled;
  return isOwn && !real.endsWith('.node') ? { own: real } : { native: real };
}

function byPath(specifier: string, importer: Importer): string | undefined {
  const asWritten = specifier.startsWith('file:')
    ? undefined
    : findFile(
        path.resolve(path.dirname(importer.file), specifier) + (specifier.endsWith('/') ? path.sep : ''),
        importer,
      );
  // To `import`, it is a URL, with escapes and perhaps a query.
  if (asWritten || (importer.way === 'require' && !specifier.startsWith('file:'))) return asWritten;
  return findFile(url.fileURLToPath(new URL(specifier, url.pathToFileURL(importer.file))), importer);
}

function byName(specifier: string, importer: Importer): string | Resolved | undefined {
  if (specifier.startsWith('#')) {
    const target = importsTarget(specifier, importer);
    if (target !== undefined) return path.isAbsolute(target) ? findFile(target, importer) : resolve(target, importer);
  }
  const aliases = (): ReturnType<typeof aliasTargets> =>
    isInstalled(importer.file) ? { before: [], after: [] } : aliasTargets(specifier, importer);
  const firstOf = (targets: readonly string[] = []): string | undefined =>
    targets.reduce<string | undefined>((found, target) => found ?? findFile(target, importer), undefined);
  // A broken tsconfig.json is an error only if the name cannot be found without it.
  const known = unlessRefused(aliases);
  return (
    firstOf(known?.before) ??
    findInPackage(specifier, importer) ??
    byNode(specifier, importer) ??
    firstOf((known ?? aliases()).after)
  );
}

/** Node has more places than `node_modules`: NODE_PATH, and whatever a package manager has hooked in. */
export function byNode(specifier: string, { file }: Importer): Resolved | undefined {
  try {
    const found = nodeModule.createRequire(file).resolve(specifier);
    return isTypeScript(found) ? { own: found } : { native: found };
  } catch {
    return undefined;
  }
}

/** Whether the nearest package.json says `"type": "module"`. */
export function isInModulePackage(importer: Importer): boolean {
  return scopeOf(importer)?.manifest.type === 'module';
}
