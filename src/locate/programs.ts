// `backup.js` beside `backup.yaml` is usually the program, and must not be run as its own config.

import path from 'node:path';
import { ConfigError, unlessRefused } from '../base/errors.js';
import { extensionOf, isDeclaration, isTypeScript } from '../base/paths.js';
import type { Context } from '../context/context.js';
import { formatOf } from '../formats/table.js';
import { decodeLines } from '../inputs/decode.js';
import { realPath } from '../inputs/disk.js';
import { readContent, realPathOf } from '../inputs/record.js';
import { formatNameOf } from '../options/settings.js';
import type { Role } from '../read/request.js';

const lazy = {
  scripts: (): typeof import('../scripts/index.js') => require('../scripts/index.js'),
  perl: (): typeof import('../formats/perl/parse.js') => require('../formats/perl/parse.js'),
};

export interface WhyPassedOver {
  readonly reason: string;
  /** It may have been meant as config all the same. */
  readonly doubtful?: true;
  /** It evidently was, and this is what is wrong with it. */
  readonly fault?: ConfigError;
  /** It belongs to someone who is not trusted. */
  readonly isForeign?: true;
}

/** The file is passed over, or else it is config. If it is config that must not run, `refusal` says why. */
type Verdict = WhyPassedOver | { readonly refusal?: ConfigError };

const IS_CONFIG: Verdict = {};

/** For a script or a Perl file that a search met. */
export function judgeFile(context: Context, file: string, role: Role | undefined): Verdict {
  if (role === 'rc' && hasLoader(context, file)) return IS_CONFIG;
  const isScript = formatOf(formatNameOf(context.settings, file))?.runs;
  return isScript ? judgeScript(context, file, role) : judgePerl(context, file);
}

function judgeScript(context: Context, file: string, role: Role | undefined): Verdict {
  if (isDeclaration(file)) return { reason: 'it has only types' };
  if (isRunning(context, file)) return { reason: 'it is the running program' };

  const wasConfig = context.conditions.earlierFiles?.has(file);
  const passOver = (reason: string, more?: Partial<WhyPassedOver>): Verdict =>
    wasConfig
      ? {
          refusal: new ConfigError('PARSE', `this script can no longer be read as config, because ${reason}`, { file }),
        }
      : { reason, ...more };
  const text = glance(context, file);
  if (text.startsWith('#!')) {
    // No program has the name of an rc file.
    const hasRcName = role === 'rc' && /(?:rc|\.config)$/i.test(path.parse(file).name);
    const isConfig = hasRcName && lazy.scripts().judge(context, file, text).is === 'config';
    return isConfig ? IS_CONFIG : passOver('it starts with #!');
  }

  const judgement = lazy.scripts().judge(context, file, text);
  // Nobody calls a program `shop_local.js` and has it export something.
  const isOverlay = role === 'local' || role === 'profile';
  const isMeant = wasConfig || isOverlay;
  if (judgement.is === 'config' || (judgement.is === 'empty' && (isOverlay || role === 'rc'))) return IS_CONFIG;
  if (isSourceOfProgram(file) && !isMeant) return { reason: 'it is the source of the running program' };
  const fault = judgement.is === 'faulty' ? judgement.fault : undefined;
  if (judgement.is === 'faulty' && (isMeant || judgement.showsExport)) return { refusal: fault };
  return passOver('it has no default export and no CommonJS export', {
    doubtful: true,
    fault: role === 'rc' ? fault : undefined,
  });
}

function judgePerl(context: Context, file: string): Verdict {
  const text = glance(context, file);
  if (!text.startsWith('#!') || hasLoader(context, file)) return IS_CONFIG;
  try {
    lazy.perl().parse({ file, text });
    return IS_CONFIG;
  } catch (error) {
    if (!(error instanceof ConfigError) || error.code !== 'PARSE') throw error;
    return { reason: `it starts with #! and line ${error.line} is not data` };
  }
}

function hasLoader({ settings }: Context, file: string): boolean {
  return typeof settings.loaders.get(extensionOf(file)) === 'function';
}

let program: { main: string; realPaths: string[] } | undefined;

function pathsOfProgram(): string[] {
  const main = process.argv[1];
  if (main === undefined) return [];
  if (program?.main !== main) {
    // `node backup` runs backup.js, and leaves the extension out of its arguments. pm2 imports an ES module from
    // a launcher of its own.
    const names = new Set([main, `${main}.js`, process.mainModule?.filename ?? main, process.env.pm_exec_path ?? main]);
    program = { main, realPaths: [...names].map(realPath) };
  }
  return program.realPaths;
}

export function isRunning({ inputs }: Context, file: string): boolean {
  const paths = pathsOfProgram();
  return paths.length > 0 && paths.includes(realPathOf(inputs, file));
}

/** The compiled file may lie elsewhere, as in `dist/`. */
function isSourceOfProgram(file: string): boolean {
  const compiled = path.basename(file).replace(/ts$/, 'js');
  return isTypeScript(file) && pathsOfProgram().some((each) => path.basename(each) === compiled);
}

/** A program in an old code page is still a program. If the file is config, reading it reports the encoding. */
function glance({ settings, inputs }: Context, file: string): string {
  const { bytes } = readContent(inputs, file);
  return (
    unlessRefused(() => decodeLines(bytes, file, settings.encoding)) ?? bytes.toString('latin1').replaceAll('\0', '')
  );
}
