// `backup.js` beside `backup.yaml` is usually the program, and must not be run as its own config.

import { ConfigError } from '../base/errors.js';
import { extensionOf, isDeclaration } from '../base/paths.js';
import type { Context } from '../context/context.js';
import { formatOf } from '../formats/table.js';
import { decodeLines } from '../inputs/decode.js';
import { realPath } from '../inputs/disk.js';
import { realPathOf } from '../inputs/lookups.js';
import { readContent } from '../inputs/record.js';
import { formatNameOf } from '../options/settings.js';
import type { Role } from '../read/request.js';

const lazy = {
  scripts: (): typeof import('../scripts/index.js') => require('../scripts/index.js'),
  perl: (): typeof import('../formats/perl/parse.js') => require('../formats/perl/parse.js'),
};

type Verdict = { reason: string; doubtful?: true; fault?: ConfigError } | undefined;

/** Why a script that a search met is no config file, or undefined if it is one. One that is broken is noted as refused. */
export function whyProgram(context: Context, file: string, role: Role | undefined): Verdict {
  if (role === 'rc' && hasLoader(context, file)) return undefined;
  if (!formatOf(formatNameOf(context.settings, file))?.runs) return whyPerlProgram(context, file);
  if (isDeclaration(file)) return { reason: 'it has only types' };
  if (isRunning(context, file)) return { reason: 'it is the running program' };

  const wasConfig = context.pass.conditions.earlierFiles?.has(file);
  const refuse = (fault: ConfigError): undefined => void context.pass.refused.set(file, fault);
  const passOver = (reason: string, doubtful?: true): Verdict =>
    wasConfig
      ? refuse(new ConfigError('PARSE', `this script can no longer be read as config, because ${reason}`, { file }))
      : { reason, doubtful };
  const text = glance(context, file);
  if (text.startsWith('#!')) return passOver('it starts with #!');

  const judgement = lazy.scripts().judge(context, file, text);
  // Nobody calls a program `shop_local.js` and has it export something.
  const isOverlay = role === 'local' || role === 'profile';
  const isMeant = wasConfig || isOverlay;
  if (judgement.is === 'config' || (judgement.is === 'empty' && (isOverlay || role === 'rc'))) return undefined;
  if (judgement.is === 'faulty' && (isMeant || judgement.showsExport)) return refuse(judgement.fault);
  const verdict = passOver('it has no default export and no CommonJS export', true);
  return verdict && role === 'rc' && judgement.is === 'faulty' ? { ...verdict, fault: judgement.fault } : verdict;
}

function whyPerlProgram(context: Context, file: string): Verdict {
  const text = glance(context, file);
  if (!text.startsWith('#!') || hasLoader(context, file)) return undefined;
  try {
    lazy.perl().parse({ file, text });
    return undefined;
  } catch (error) {
    if (!(error instanceof ConfigError) || error.code !== 'PARSE') throw error;
    return { reason: `it starts with #! and line ${error.line} is not data` };
  }
}

function hasLoader({ settings }: Context, file: string): boolean {
  return typeof settings.loaders.get(extensionOf(file)) === 'function';
}

let program: { main: string; realPaths: string[] } | undefined;

export function isRunning({ inputs }: Context, file: string): boolean {
  const main = process.argv[1];
  if (main === undefined) return false;
  if (program?.main !== main) {
    // `node backup` runs backup.js, and leaves the extension out of its arguments.
    const names = new Set([main, `${main}.js`, process.mainModule?.filename ?? main]);
    program = { main, realPaths: [...names].map(realPath) };
  }
  return program.realPaths.includes(realPathOf(inputs, file));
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
