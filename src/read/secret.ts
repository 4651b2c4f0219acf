import type { Where } from '../base/errors.js';
import type { Context } from '../context/context.js';
import { decode } from '../inputs/decode.js';
import { readContent } from '../inputs/record.js';

/** The file's text without its last line end. */
export function readSecret({ settings, inputs, notes }: Context, file: string, askedAt?: Where): string {
  const text = decode(readContent(inputs, file, askedAt).bytes, file, settings.encoding).replace(/(?:\r\n|\n|\r)$/, '');
  notes.secretSources.push({ data: text, isSecret: true });
  return text;
}
