// `backup.js` beside `backup.yaml` is usually the program, and must not be run as its own config.

import { ConfigError } from '../base/errors.js';
import { extensionOf } from '../base/paths.js';
import { formatOf } from '../formats/table.js';
import { realPath } from '../inputs/disk.js';
import { readContent } from '../inputs/record.js';
import { lazy } from '../lazy.js';
import type { Context } from '../read/context.js';
import { decodeLines } from '../read/decode.js';

type Verdict = { reason: string; doubtful?: true } | undefined;

/** Why a script that a search met is no config file, or undefined if it is one. */
export function whyProgram(context: Context, file: string): Verdict {
  if (!formatOf(extensionOf(file))?.runs) return whyPerlProgram(context, file);
  if (isRunning(file)) return { reason: 'it is the running program' };
  const text = glance(context, file);
  if (text.startsWith('#!')) return { reason: 'it starts with #!' };
  return lazy.script().showsExport(text)
    ? undefined
    : { reason: 'it has no default export and no CommonJS export', doubtful: true };
}

function whyPerlProgram(context: Context, file: string): Verdict {
  const text = glance(context, file);
  if (!text.startsWith('#!') || context.settings.loaders.has(extensionOf(file))) return undefined;
  try {
    lazy.perl().parse({ file, text });
    return undefined;
  } catch (error) {
    if (!(error instanceof ConfigError) || error.code !== 'PARSE') throw error;
    return { reason: `it starts with #! and line ${error.line} is not data` };
  }
}

function isRunning(file: string): boolean {
  const main = process.argv[1];
  if (main === undefined) return false;
  // `node backup` runs backup.js, and leaves the extension out of its arguments.
  return [main, `${main}.js`].some((candidate) => realPath(candidate) === realPath(file));
}

/** A program in an old code page is still a program. If the file is config, reading it reports the encoding. */
function glance({ settings, inputs }: Context, file: string): string {
  const { bytes } = readContent(inputs, file);
  try {
    return decodeLines(bytes, file, settings.encoding);
  } catch {
    return bytes.toString('latin1').replaceAll('\0', '');
  }
}
