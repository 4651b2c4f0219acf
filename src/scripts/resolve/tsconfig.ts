// The `paths` of the nearest tsconfig.json. Packages that read it go to the disk themselves, so their reads could not
// be recorded as inputs.

import path from 'node:path';
import { upwardFrom } from '../../base/paths.js';
import { isMapping, type Mapping } from '../../base/tree.js';
import { isText } from '../../options/rule.js';
import { type Importer, readJson } from './files.js';
import { findInPackage } from './packages.js';

interface Aliases {
  /** Absolute. */
  baseUrl?: string;
  /** With the directory of the file that has them. */
  paths?: { patterns: Mapping; directory: string };
}

/** The absolute paths to try for a name: those of `paths` before Node's places, and that under `baseUrl` after them. */
export function aliasTargets(specifier: string, importer: Importer): { before: string[]; after: string[] } {
  const candidates = Array.from(upwardFrom(path.dirname(importer.file)), (directory) =>
    path.join(directory, 'tsconfig.json'),
  );
  const nearest = candidates.find((file) => importer.view.kind(file) === 'file');
  if (!nearest) return { before: [], after: [] };
  const { baseUrl, paths } = aliasesIn(nearest, importer, []);
  return {
    before: paths ? pathTargets(specifier, paths.patterns, baseUrl ?? paths.directory, path.dirname(nearest)) : [],
    after: baseUrl ? [path.join(baseUrl, specifier)] : [],
  };
}

function pathTargets(specifier: string, patterns: Mapping, base: string, configDirectory: string): string[] {
  const matches = Object.keys(patterns).flatMap((pattern) => {
    const [start = '', end] = pattern.split('*');
    if (end === undefined) return pattern === specifier ? { pattern, rank: Number.POSITIVE_INFINITY, star: '' } : [];
    const fits = specifier.startsWith(start) && specifier.slice(start.length).endsWith(end);
    return fits
      ? { pattern, rank: start.length, star: specifier.slice(start.length, specifier.length - end.length) }
      : [];
  });
  const [best] = matches.sort((a, b) => b.rank - a.rank);
  const targets = best ? [patterns[best.pattern]].flat().filter(isText) : [];
  const expand = (target: string): string =>
    target.replace('*', () => String(best?.star)).replace('${configDir}', () => configDirectory);
  return targets.map((target) => path.resolve(base, expand(target)));
}

/** `chain` has the files that extend this one. */
function aliasesIn(file: string, importer: Importer, chain: readonly string[]): Aliases {
  const config = chain.includes(file) ? undefined : readJson(file, importer.view);
  const aliases: Aliases = {};
  for (const name of [config?.extends].flat().filter(isText)) {
    const base = baseFile(name, { ...importer, file });
    if (base) Object.assign(aliases, aliasesIn(base, importer, [...chain, file]));
  }
  const directory = path.dirname(file);
  const { baseUrl, paths } = Object(config?.compilerOptions) as Mapping;
  // null takes back what a file that this one extends has set.
  if (baseUrl === null) aliases.baseUrl = undefined;
  if (paths === null) aliases.paths = undefined;
  if (isText(baseUrl))
    aliases.baseUrl = path.resolve(
      directory,
      baseUrl.replace('${configDir}', () => path.dirname(chain[0] ?? file)),
    );
  if (isMapping(paths)) aliases.paths = { patterns: paths, directory };
  return aliases;
}

function baseFile(name: string, importer: Importer): string | undefined {
  const { file, view } = importer;
  const directories = Array.from(upwardFrom(path.dirname(file)), (directory) => path.join(directory, 'node_modules'));
  const bases = name.startsWith('.') || path.isAbsolute(name) ? [path.dirname(file)] : directories;
  const found = bases
    .map((directory) => path.resolve(directory, name))
    .flatMap((target) => [target, `${target}.json`, path.join(target, 'tsconfig.json')])
    .find((candidate) => view.kind(candidate) === 'file');
  const base = found ?? (name.startsWith('.') ? undefined : findInPackage(name, importer));
  return base?.endsWith('.json') ? view.real(base) : undefined;
}
