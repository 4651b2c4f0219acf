// The files that an Apache-style file includes.

import path from 'node:path';
import { ConfigError, type Position } from '../base/errors.js';
import type { Context } from '../context/context.js';
import type { Text } from '../formats/source.js';
import { decodeLines } from '../inputs/decode.js';
import { glob, isGlob, isLeftover } from '../inputs/glob.js';
import { kindOf } from '../inputs/record.js';
import { readConfig } from './content.js';

/** Looks beside the including file, then beside the outermost one, then in the working directory. */
export function readIncluded(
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
