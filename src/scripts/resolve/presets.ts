// From the name of a preset to its file, or to the reason why there is none.

import path from 'node:path';
import type { Inputs } from '../../inputs/record.js';
import { createTrace, viewOf } from '../trace.js';
import { findFile, type Importer } from './files.js';
import { byNode } from './index.js';
import { exportedPath, findInPackage, findPackage, splitName } from './packages.js';

type Found = string | { reason: string };

const NO_INDEX = 'is a directory without an index.js; name a file in it';

/** `paths` has what `name` may mean, in order. */
export function presetAtPath(inputs: Inputs, name: string, paths: readonly string[], from: string): Found {
  const view = viewOf(inputs, createTrace());
  for (const target of paths) {
    const file = findFile(target, { file: from, way: 'import', view });
    if (file) return file;
  }
  const isDirectory = paths.some((target) => view.kind(target) === 'directory');
  return { reason: `${name} ${isDirectory ? NO_INDEX : 'does not exist'}` };
}

/** In a package that `from` could import. */
export function presetInPackage(inputs: Inputs, name: string, from: string): Found {
  const view = viewOf(inputs, createTrace());
  const importer = { file: view.real(from), way: 'import', view } as const;
  const found = findInPackage(name, importer) ?? Object.values(byNode(name, importer) ?? {}).find(path.isAbsolute);
  if (found) return view.real(found);
  const isBeside = view.kind(path.join(path.dirname(from), name)) === 'file';
  const hint = isBeside ? `for the file of that name, write ./${name}` : whyMissing(name, importer);
  return { reason: `${name} was not found; ${hint}` };
}

function whyMissing(specifier: string, importer: Importer): string {
  const { name, subpath } = splitName(specifier);
  const found = findPackage(name, importer);
  if (!found) return 'is its package installed?';
  const installed = `the package is in ${found.directory}, but`;
  if (found.manifest.exports != null) {
    const target = exportedPath(found, subpath, importer);
    if (target) return `${installed} ${target}, which it exports, is no file`;
    if (subpath !== '.') return `${installed} does not export ${subpath}`;
    return `${installed} has no main entry; name a file that it exports`;
  }
  if (subpath === '.') return `${installed} has no main entry; name a file in it`;
  const isDirectory = importer.view.kind(path.join(found.directory, subpath)) === 'directory';
  return `${installed} ${isDirectory ? `${subpath} ${NO_INDEX}` : `has no file ${subpath}`}`;
}
