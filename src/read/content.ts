import { ConfigError, type Where } from '../base/errors.js';
import type { Context } from '../context/context.js';
import type { Content } from '../inputs/disk.js';
import { readContent } from '../inputs/record.js';

/** The bytes of a config file. The load notes it, to tell later whether it was emptied. */
export function readConfig({ inputs, conditions, notes }: Context, file: string, askedAt?: Where): Content {
  const content = readContent(inputs, file, askedAt);
  const isEmpty = content.bytes.length === 0;
  if (isEmpty && conditions.guarded && conditions.earlierFiles?.get(file)) {
    const reason = 'the file had content and now has none; if that is meant, leave a comment in it or delete it';
    throw new ConfigError('PARSE', reason, { file });
  }
  notes.files.set(file, !isEmpty);
  return content;
}
