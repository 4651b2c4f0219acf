// The files that a source or an include stands for: a file, a glob or a directory tree.

import path from 'node:path';
import { ConfigError } from '../base/errors.js';
import { extensionOf } from '../base/paths.js';
import { glob, isGlob, isLeftover } from '../inputs/glob.js';
import { kindOf } from '../inputs/record.js';
import { formatNameOf } from '../options/settings.js';
import type { Target } from '../options/targets.js';
import type { FoundItem } from '../read/layers.js';
import type { FileRequest } from '../read/request.js';
import { configFileAt, type Search } from './search.js';

export function locateSources(search: Search, directories: readonly string[]): FoundItem[] {
  return search.settings.sources.flatMap((source): FoundItem[] => {
    if (!('path' in source)) return [source];
    const files = filesOfSource(search, source, directories);
    if (files || source.optional) return files ?? [];
    const where = path.isAbsolute(source.path) ? 'does not exist' : `is not in ${directories.join(' or ')}`;
    throw new ConfigError('NOT_FOUND', `${source.path} is needed, and ${where}`);
  });
}

/** From every search directory in turn. Undefined if the target is no glob, and none of them has it. */
export function filesOfSource(
  search: Search,
  target: Target,
  directories: readonly string[],
): FileRequest[] | undefined {
  const { settings, inputs } = search;
  const { format, filter, at } = target;
  // With a format given, any name will do but that of a backup.
  const wanted = (name: string): boolean =>
    format ? !isLeftover(name) : settings.extensions.includes(extensionOf(name));
  const isSecret = (file: string): boolean => formatNameOf(settings, file, format) === 'text';
  const matches = (base: string, pattern: string): FileRequest[] =>
    glob(inputs, base, pattern, wanted).flatMap((file) =>
      isSecret(file) ? { file } : (configFileAt(search, file) ?? []),
    );

  const finds = (path.isAbsolute(target.path) ? [path.parse(target.path).root] : directories).map((directory) => {
    const named = path.resolve(directory, target.path);
    search.tried.push(named);
    const kind = kindOf(inputs, named);
    if (kind === 'directory') {
      return matches(named, '**').map(({ file, refusal }) => {
        const { dir, name, base } = path.parse(path.relative(named, file));
        const keys = [...dir.split(path.sep).filter(Boolean), isSecret(file) ? base : name];
        return { file, refusal, format, filter, at: [...(at ?? []), ...keys], derived: keys.length };
      });
    }
    if (kind !== 'missing') return [{ file: named, format, filter, at, named: true }];
    if (!isGlob(target.path)) return undefined;
    return matches(directory, target.path).map(({ file, refusal }) => ({ file, refusal, format, filter, at }));
  });
  return finds.some(Boolean) ? finds.flatMap((files): FileRequest[] => files ?? []) : undefined;
}
