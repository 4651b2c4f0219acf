// The files that an Apache-style file includes.

import path from 'node:path';
import { ConfigError, outcomeOf, type Position } from '../base/errors.js';
import { equal } from '../base/tree.js';
import type { Context } from '../context/context.js';
import type { Include, Text } from '../formats/source.js';
import { decodeLines } from '../inputs/decode.js';
import { glob, isGlob, isLeftover } from '../inputs/glob.js';
import { kindOf } from '../inputs/record.js';
import { readConfig } from './content.js';

/** Each include of one file, by request: how to follow it, and what that gave. */
export type Includes = Map<string, { follow(context: Context): Text[] | ConfigError; texts: Text[] | ConfigError }>;

/** Remembers its answers, so that parsing again for line numbers sees the files as they were loaded. */
export function include(context: Context, file: string, includes: Includes, ...request: Parameters<Include>): Text[] {
  const [target, optional, from] = request;
  const follow = (now: Context): Text[] | ConfigError => outcomeOf(() => readIncluded(now, file, ...request));
  const id = `${from.file}\0${target}\0${optional}`;
  const included = includes.get(id) ?? { follow, texts: follow(context) };
  includes.set(id, included);
  if (included.texts instanceof ConfigError) throw included.texts;
  return included.texts;
}

/** An include that failed is never the same again, so its file is parsed anew. */
export function areUnchanged(includes: Includes, context: Context): boolean {
  return [...includes.values()].every(({ follow, texts }) => equal(follow(context), texts));
}

/** Looks beside the including file, then beside the outermost one, then in the working directory. */
function readIncluded(
  context: Context,
  outermost: string,
  target: string,
  optional: boolean,
  from: Position & { file: string },
): Text[] {
  const { settings, inputs } = context;
  const bases = [...new Set([path.dirname(from.file), path.dirname(outermost), settings.cwd ?? []].flat())];
  for (const base of bases) {
    const named = path.resolve(base, target);
    let files = kindOf(inputs, named) === 'missing' ? [] : [named];
    if (files.length === 0 && isGlob(target)) {
      files = glob(inputs, base, target, (name) => !isLeftover(name)).filter(
        (file) => file !== from.file && file !== outermost,
      );
    }
    if (files.length > 0) {
      return files.map((file) => ({
        file,
        text: decodeLines(readConfig(context, file, from).bytes, file, settings.encoding),
      }));
    }
  }
  if (optional || isGlob(target)) return [];
  throw new ConfigError('NOT_FOUND', `the included file ${target} is not in ${bases.join(' or ')}`, from);
}
