// A file to its data. Data files are parsed once for as long as their bytes stay the same.

import { ConfigError, messageOf, outcomeOf } from '../base/errors.js';
import { tooDeep } from '../base/limits.js';
import { extensionOf } from '../base/paths.js';
import { equal, frozenCopy } from '../base/tree.js';
import type { Context } from '../context/context.js';
import { fileCallsOf } from '../context/context.js';
import type { Loader } from '../formats/custom.js';
import type { Include, SourceText, Text } from '../formats/source.js';
import { type Format, fitsInMemory, formatOf } from '../formats/table.js';
import { decodeLines } from '../inputs/decode.js';
import { formatNameOf, type Settings } from '../options/settings.js';
import { knownExtensions } from '../options/targets.js';
import { readConfig, readSecret } from './content.js';
import { AUTO_OR_YAML } from './request.js';
import type { Sealer } from './sealing.js';
import { NO_SEALER } from './sealing.js';

const lazy = {
  syntax: (): typeof import('../formats/syntax.js') => require('../formats/syntax.js'),
  includes: (): typeof import('./includes.js') => require('./includes.js'),
  loaders: (): typeof import('../formats/custom.js') => require('../formats/custom.js'),
  auto: (): typeof import('../formats/auto.js') => require('../formats/auto.js'),
  scripts: (): typeof import('../scripts/index.js') => require('../scripts/index.js'),
  memory: (): typeof import('../base/memory.js') => require('../base/memory.js'),
};

export interface Parsed {
  readonly source: SourceText;
  readonly data: unknown;
  /** The built-in format that it was read as. A file that a loader read has none, and nor has plain text. */
  readonly format?: Format;
  readonly isPlainText?: true;
}

/** Each include of one file, by request: how to follow it, and what that gave. */
type Includes = Map<string, { follow(context: Context): Text[]; texts: Text[] }>;

/** What was made of a file's bytes. */
interface Known {
  /** The format, and which values are opaque. */
  readonly manner: string;
  readonly includes: Includes;
  readonly outcome: Parsed | ConfigError;
  /** The load could wait. If it could not, that may be why it failed. */
  readonly couldWait: boolean;
}

export function parseFile(context: Context, file: string, given?: string, sealer = NO_SEALER): Parsed {
  const { settings, inputs, conditions, notes } = context;
  const custom = settings.loaders.get(given ?? extensionOf(file));
  const loader = typeof custom === 'function' ? custom : undefined;
  const format = formatNameOf(settings, file, given);
  if (format === 'text' && !loader)
    return { source: { file, text: '', format }, data: readSecret(context, file), isPlainText: true };

  const content = readConfig(context, file);
  const runsCode = !!loader || !!formatOf(format)?.runs;
  const manner = format + sealer.id;
  const couldWait = conditions.awaited !== undefined;
  let known = content.parsed as Known | undefined;
  if (known?.manner !== manner || !stillServes(known, context)) {
    const includes: Includes = new Map();
    const outcome = outcomeOf(() => parseBytes(context, { file, format, includes }, content.bytes, loader, sealer));
    known = { manner, includes, outcome, couldWait };
    // Code may give something else each time, except in a snapshot, where nothing is done twice.
    if (inputs.snapshot || !(outcome instanceof ConfigError || runsCode)) content.parsed = known;
  }
  if (known.outcome instanceof ConfigError) throw known.outcome;
  notes.ranCode ||= runsCode;
  return known.outcome;
}

function stillServes({ includes, outcome, couldWait }: Known, context: Context): boolean {
  if (outcome instanceof ConfigError) return couldWait || !context.conditions.awaited;
  return [...includes.values()].every(({ follow, texts }) => equal(follow(context), texts));
}

function parseBytes(
  context: Context,
  { file, format, includes }: { file: string; format: string; includes: Includes },
  bytes: Buffer,
  loader: Loader | undefined,
  { seal }: Sealer,
): Parsed {
  const { settings } = context;
  const detects = format === 'auto' || format === AUTO_OR_YAML;
  if (!loader && !detects) checkFormat(settings, file, format);
  const source: SourceText = {
    file,
    text: decodeLines(bytes, file, settings.encoding, format === 'xml' || detects),
    format,
    driver: settings.driver,
    rules: settings,
    asWritten: settings.asWritten,
    include: includer(context, file, includes),
  };
  if (source.text.includes('<<<<<<<')) lazy.syntax().refuseConflict(source);
  if (loader) {
    const data = lazy.loaders().runLoader(loader, source, fileCallsOf(context));
    return { source, data: frozenCopy(seal(data ?? {}), source) };
  }
  if (formatOf(format)?.runs)
    return { source, data: lazy.scripts().runScript(context, source, seal), format: formatOf(format) };
  const parse = (each: SourceText): unknown => parseSource(each, seal);
  const read = detects
    ? lazy.auto().detect(source, parse, format === 'auto' ? undefined : 'yaml')
    : { source, data: parse(source) };
  return { source: read.source, data: read.data, format: formatOf(read.source.format) };
}

/** Remembers its answers, so that parsing again for line numbers sees the files as they were loaded. */
function includer(context: Context, file: string, includes: Includes): Include {
  return (target, optional, from) => {
    const follow = (now: Context): Text[] => lazy.includes().readIncluded(now, file, target, optional, from);
    const request = `${from.file}\0${target}\0${optional}`;
    const included = includes.get(request) ?? { follow, texts: follow(context) };
    includes.set(request, included);
    return included.texts;
  };
}

function checkFormat(settings: Settings, file: string, format: string): void {
  if (!formatOf(format)) {
    const known = knownExtensions(settings.loaders).join(', ');
    const remedy = `end its name in one of ${known}, or put the format before its path, as in yaml:${file}`;
    throw new ConfigError('FORMAT', `the extension does not tell the format; ${remedy}`, { file });
  }
  if (formatOf(format)?.runs && !settings.extensions.includes(format)) {
    throw new ConfigError(
      'FORMAT',
      `this script was not run, because this program allows no .${format} files among its extensions`,
      { file },
    );
  }
}

function parseSource(source: SourceText, seal: Sealer['seal']): unknown {
  try {
    const format = formatOf(source.format) as Format;
    if (!fitsInMemory(source, format)) throw lazy.memory().tooLarge(source.file);
    return frozenCopy(seal(format.load?.().parse(source) ?? {}), source, format.aliases && source.text.includes('*'));
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    // Not every parser has a limit of its own.
    if (error instanceof RangeError) throw tooDeep(source);
    throw new ConfigError('PARSE', `cannot be parsed: ${messageOf(error)}`, source, { cause: error });
  }
}
