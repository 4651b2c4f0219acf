// A file to its data. Data files are parsed once for as long as their bytes stay the same.

import { ConfigError, messageOf, outcomeOf } from '../base/errors.js';
import { tooDeep } from '../base/limits.js';
import { extensionOf } from '../base/paths.js';
import { equal, frozenCopy } from '../base/tree.js';
import type { Context } from '../context/context.js';
import type { Include, SourceText, Text } from '../formats/source.js';
import { type Format, fitsInMemory, formatOf } from '../formats/table.js';
import { decodeLines } from '../inputs/decode.js';
import { formatNameOf, type Settings } from '../options/settings.js';
import { knownExtensions } from '../options/targets.js';
import { readConfig, readSecret } from './content.js';
import { AUTO_OR_YAML } from './request.js';
import { NO_SEALER, type Sealer } from './sealing.js';

const lazy = {
  syntax: (): typeof import('../formats/syntax.js') => require('../formats/syntax.js'),
  includes: (): typeof import('./includes.js') => require('./includes.js'),
  loaders: (): typeof import('./loaders.js') => require('./loaders.js'),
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
type Includes = Map<string, { follow(context: Context): Text[]; texts: Text[] | ConfigError }>;

/** What was made of a data file's bytes. */
interface Known {
  /** The format, and which values are opaque. */
  readonly manner: string;
  readonly includes: Includes;
  readonly outcome: Parsed | ConfigError;
}

export function parseFile(context: Context, file: string, given?: string, sealer = NO_SEALER): Parsed {
  const { settings } = context;
  const custom = settings.loaders.get(given ?? extensionOf(file));
  const loader = typeof custom === 'function' ? custom : undefined;
  const format = formatNameOf(settings, file, given);
  if (format === 'text' && !loader)
    return { source: { file, text: '', format }, data: readSecret(context, file), isPlainText: true };

  const content = readConfig(context, file);
  if (loader || formatOf(format)?.runs) {
    // Code may give something else each time, so its result is not kept.
    const source = sourceOf(context, { file, format }, content.bytes, !!loader);
    context.notes.ranCode = true;
    if (!loader) return { source, data: lazy.scripts().runScript(context, source, sealer), format: formatOf(format) };
    return { source, data: frozenCopy(sealer.seal(lazy.loaders().runLoader(context, loader, source) ?? {}), source) };
  }

  const manner = format + sealer.id;
  let known = content.parsed as Known | undefined;
  if (known?.manner !== manner || !hasSameIncludes(known, context)) {
    const includes: Includes = new Map();
    const include = includer(context, file, includes);
    const outcome = outcomeOf(() => parseData(sourceOf(context, { file, format, include }, content.bytes), sealer));
    known = { manner, includes, outcome };
    content.parsed = known;
  }
  if (known.outcome instanceof ConfigError) throw known.outcome;
  return known.outcome;
}

function hasSameIncludes({ includes }: Known, context: Context): boolean {
  for (const { follow, texts } of includes.values())
    if (
      !equal(
        outcomeOf(() => follow(context)),
        texts,
      )
    )
      return false;
  return true;
}

function isDetected(format: string): boolean {
  return format === 'auto' || format === AUTO_OR_YAML;
}

function sourceOf(
  { settings }: Context,
  { file, format, include }: Pick<SourceText, 'file' | 'format' | 'include'>,
  bytes: Buffer,
  hasLoader = false,
): SourceText {
  if (!hasLoader && !isDetected(format)) checkFormat(settings, file, format);
  const text = decodeLines(bytes, file, settings.encoding, format === 'xml' || isDetected(format));
  const source = {
    file,
    text,
    format,
    driver: settings.driver,
    rules: settings,
    asWritten: settings.asWritten,
    include,
  };
  if (text.includes('<<<<<<<')) lazy.syntax().refuseConflict(source);
  return source;
}

function parseData(given: SourceText, { seal }: Sealer): Parsed {
  const parse = (each: SourceText): unknown => parseSource(each, seal);
  const { source, data } = isDetected(given.format)
    ? lazy.auto().detect(given, parse, given.format === 'auto' ? undefined : 'yaml')
    : { source: given, data: parse(given) };
  return { source, data, format: formatOf(source.format) };
}

/** Remembers its answers, so that parsing again for line numbers sees the files as they were loaded. */
function includer(context: Context, file: string, includes: Includes): Include {
  return (target, optional, from) => {
    const follow = (now: Context): Text[] => lazy.includes().readIncluded(now, file, target, optional, from);
    const request = `${from.file}\0${target}\0${optional}`;
    const included = includes.get(request) ?? { follow, texts: outcomeOf(() => follow(context)) };
    includes.set(request, included);
    if (included.texts instanceof ConfigError) throw included.texts;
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
