// The data that a script imports.

import path from 'node:path';
import { ConfigError } from '../base/errors.js';
import { extensionOf } from '../base/paths.js';
import type { Context } from '../context/context.js';
import { formatOf } from '../formats/table.js';
import { decodeLines } from '../inputs/decode.js';
import type { Content } from '../inputs/disk.js';
import { knownExtensions } from '../options/targets.js';

const lazy = {
  json: (): typeof import('../formats/json/parse.js') => require('../formats/json/parse.js'),
};

export function jsonOf({ bytes }: Content, file: string, encoding: string | undefined): unknown {
  const text = decodeLines(bytes, file, encoding);
  try {
    return JSON.parse(text);
  } catch {
    // This parser says where it is broken, without quoting it.
    lazy.json().parse({ file, text, format: 'json' });
    throw new ConfigError('PARSE', 'a JSON file that a script imports must be strict JSON, without comments', { file });
  }
}

/** Much of YAML is valid JavaScript too, and would export nothing. */
export function refuseDataFile({ settings }: Context, file: string): void {
  const extension = extensionOf(file);
  const isData =
    knownExtensions(settings.loaders).includes(extension) ||
    /^\.env\b|\.(?:env|properties|txt)$/.test(path.basename(file));
  if (
    !path.isAbsolute(file) ||
    !isData ||
    extension === 'json' ||
    formatOf(extension)?.runs ||
    /^[jt]sx$/.test(extension)
  )
    return;
  throw new Error(
    `${file} is data, and a script can import no data but JSON; read it with loadFiles(), or merge it by sources`,
  );
}
