// A file to its data. Data files are parsed once for as long as their bytes stay the same.

import { ConfigError, messageOf } from '../base/errors.js';
import { tooDeep } from '../base/limits.js';
import { extensionOf } from '../base/paths.js';
import { equal, frozenCopy } from '../base/tree.js';
import type { Context } from '../context/context.js';
import type { Loader } from '../formats/custom.js';
import type { Include, SourceText, Text } from '../formats/source.js';
import { type Format, fitsInMemory, formatOf } from '../formats/table.js';
import { decodeLines } from '../inputs/decode.js';
import { formatNameOf, type Settings } from '../options/settings.js';
import { knownExtensions } from '../options/targets.js';
import { readConfig, readSecret } from './content.js';
import { AUTO_OR_YAML } from './request.js';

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
  /** The data came from code, which must run again on each reload. */
  readonly ran: boolean;
}

/** Each include of one file, by request: how to follow it, and what that gave. */
type Includes = Map<string, { follow(context: Context): Text[]; texts: Text[] }>;

interface Known {
  format: string;
  parsed: Parsed;
  includes: Includes;
}

export function parseFile(context: Context, file: string, given?: string): Parsed {
  const { settings } = context;
  const custom = settings.loaders.get(given ?? extensionOf(file));
  const loader = typeof custom === 'function' ? custom : undefined;
  const format = formatNameOf(settings, file, given);
  if (format === 'text' && !loader)
    return { source: { file, text: '', format }, data: readSecret(context, file), ran: false };

  const content = readConfig(context, file);
  const refusal = context.pass.refused.get(file);
  if (refusal) throw refusal;
  const known = content.parsed as Known | undefined;
  if (
    known?.format === format &&
    [...known.includes.values()].every(({ follow, texts }) => equal(follow(context), texts))
  ) {
    return known.parsed;
  }

  const detects = format === 'auto' || format === AUTO_OR_YAML;
  if (!loader && !detects) checkFormat(settings, file, format);
  const includes: Includes = new Map();
  const source: SourceText = {
    file,
    text: decodeLines(content.bytes, file, settings.encoding, format === 'xml' || detects),
    format,
    driver: settings.driver,
    rules: settings,
    asWritten: settings.asWritten,
    include: includer(context, file, includes),
  };
  if (source.text.includes('<<<<<<<')) lazy.syntax().refuseConflict(source);
  const parsed = loader
    ? parseWith(context, loader, source)
    : detects
      ? parseDetected(source)
      : parseBuiltIn(context, source);
  if (parsed.ran) context.pass.ranCode = true;
  else content.parsed = { format, parsed, includes } satisfies Known;
  return parsed;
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

function parseWith({ pass }: Context, loader: Loader, source: SourceText): Parsed {
  return {
    source,
    data: frozenCopy(lazy.loaders().runLoader(loader, source, pass.conditions.awaited) ?? {}, source),
    ran: true,
  };
}

function parseDetected(source: SourceText): Parsed {
  return { ...lazy.auto().detect(source, parseSource, source.format === 'auto' ? undefined : 'yaml'), ran: false };
}

function parseBuiltIn(context: Context, source: SourceText): Parsed {
  if (!formatOf(source.format)?.runs) return { source, data: parseSource(source), ran: false };
  return { source, data: lazy.scripts().runScript(context, source), ran: true };
}

function checkFormat(settings: Settings, file: string, format: string): void {
  if (!formatOf(format)) {
    const known = knownExtensions(settings.loaders).join(', ');
    const remedy = `name one with the format option or a prefix (yaml:${file}), or use one of ${known}`;
    throw new ConfigError('FORMAT', `the extension does not tell the format; ${remedy}`, { file });
  }
  if (formatOf(format)?.runs && !settings.extensions.includes(format)) {
    throw new ConfigError('FORMAT', `this script was not run, because the extensions option omits ${format}`, { file });
  }
}

function parseSource(source: SourceText): unknown {
  try {
    const format = formatOf(source.format) as Format;
    if (!fitsInMemory(source, format)) throw lazy.memory().tooLarge(source.file);
    return frozenCopy(format.load?.().parse(source) ?? {}, source, format.aliases && source.text.includes('*'));
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    // Not every parser has a limit of its own.
    if (error instanceof RangeError) throw tooDeep(source);
    throw new ConfigError('PARSE', `cannot be parsed: ${messageOf(error)}`, source, { cause: error });
  }
}
