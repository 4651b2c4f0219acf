// The two ways in which a load reads a file: as config, or as a secret.

import { ConfigError, type Where } from '../base/errors.js';
import type { Context } from '../context/context.js';
import { decode } from '../inputs/decode.js';
import type { Content } from '../inputs/disk.js';
import { readContent } from '../inputs/record.js';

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

/** The file's text without its last line end. */
export function readSecret({ settings, inputs, notes }: Context, file: string, askedAt?: Where): string {
  const text = decode(readContent(inputs, file, askedAt).bytes, file, settings.encoding).replace(/(?:\r\n|\n|\r)$/, '');
  notes.secretSources.push({ data: text, isSecret: true });
  return text;
}
