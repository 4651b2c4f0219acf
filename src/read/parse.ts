// A file to its data. Data files are parsed once for as long as their bytes stay the same.

import { ConfigError, messageOf, outcomeOf } from '../base/errors.js';
import { tooDeep } from '../base/limits.js';
import { extensionOf } from '../base/paths.js';
import { frozenCopy, frozenInPlace, type ListRules } from '../base/tree.js';
import type { Context } from '../context/context.js';
import type { Include, SourceText } from '../formats/source.js';
import { type Format, fitsInMemory, formatOf } from '../formats/table.js';
import { decodeLines } from '../inputs/decode.js';
import { formatNameOf, type Settings } from '../options/settings.js';
import type { Loader } from '../options/types.js';
import { readConfig } from './content.js';
import type { Includes } from './includes.js';
import type { Sealer } from './placing.js';
import { AUTO_OR_YAML, type FileRequest } from './request.js';

const lazy = {
  refusals: (): typeof import('./refusals.js') => require('./refusals.js'),
  placing: (): typeof import('./placing.js') => require('./placing.js'),
  secret: (): typeof import('./secret.js') => require('./secret.js'),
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

/** What was made of a data file's bytes. */
interface Known {
  /** The format, which values are opaque, and the key on which the rules for its lists depend. */
  readonly manner: string;
  readonly includes: Includes;
  readonly outcome: Parsed | ConfigError;
}

const NO_SEALER: Sealer = { id: '', seal: (data) => data };

export function sealerOf(settings: Settings, request: FileRequest): Sealer {
  return settings.opaque.length === 0 ? NO_SEALER : lazy.placing().sealerFor(settings, request);
}

export function parseFile(context: Context, request: FileRequest): Parsed {
  const { settings } = context;
  const { file, format: given = extensionOf(file) } = request;
  const loader = settings.loaders.get(given);
  const format = formatNameOf(settings, file, given);
  const sealer = sealerOf(settings, request);
  if (request.strangersFile && formatOf(format)?.runs) throw lazy.refusals().ledByStranger(file, request.strangersFile);
  if (typeof loader === 'function') return runCode(context, { ...request, format }, sealer, loader);
  if (formatOf(format)?.runs) return runCode(context, { ...request, format }, sealer);
  if (format === 'text')
    return { source: { file, text: '', format }, data: lazy.secret().readSecret(context, file), isPlainText: true };

  const content = readConfig(context, file);
  const manner = format + sealer.id + (settings.lists ? [request.within, request.at, request.pick] : '');
  let known = content.parsed as Known | undefined;
  if (known?.manner !== manner || (known.includes.size > 0 && !lazy.includes().areUnchanged(known.includes, context))) {
    const includes: Includes = new Map();
    const include: Include = (...asked) => lazy.includes().include(context, file, includes, ...asked);
    const lists = (): ListRules | undefined => settings.lists && lazy.placing().listsFor(settings, request);
    const source = (): SourceText => sourceOf(context, { file, format, include, lists }, content.bytes);
    const outcome = outcomeOf(() => parseData(source(), sealer, settings));
    known = { manner, includes, outcome };
    content.parsed = known;
  }
  if (known.outcome instanceof ConfigError) throw known.outcome;
  return known.outcome;
}

/** A loader or a script may give something else each time, so its result is not kept. */
function runCode(
  context: Context,
  named: FileRequest & Pick<SourceText, 'format'>,
  sealer: Sealer,
  loader?: Loader,
): Parsed {
  const source = sourceOf(context, named, readConfig(context, named.file).bytes, !!loader);
  context.notes.ranCode = true;
  if (!loader) {
    const data = lazy.scripts().runScript(context, source, sealer, named.isDependency);
    return { source, data, format: formatOf(source.format) };
  }
  return { source, data: frozenCopy(sealer.seal(lazy.loaders().runLoader(context, loader, source) ?? {}), source) };
}

function isDetected(format: string): boolean {
  return format === 'auto' || format === AUTO_OR_YAML;
}

function sourceOf(
  { settings }: Context,
  { file, format, include, lists }: Pick<SourceText, 'file' | 'format' | 'include' | 'lists'>,
  bytes: Buffer,
  hasLoader = false,
): SourceText {
  const isAllowed = formatOf(format)?.runs ? settings.extensions.includes(format) : formatOf(format) !== undefined;
  if (!isAllowed && !hasLoader && !isDetected(format)) throw lazy.refusals().unreadFormat(settings, file, format);
  const text = decodeLines(bytes, file, settings.encoding, format === 'xml' || isDetected(format));
  const source = {
    file,
    text,
    format,
    driver: settings.driver,
    lists,
    asWritten: settings.asWritten,
    include,
  };
  if (text.includes('<<<<<<<')) lazy.syntax().refuseConflict(source);
  return source;
}

function parseData(given: SourceText, { seal }: Sealer, { wrap }: Settings): Parsed {
  const parse = (each: SourceText): unknown => parseSource(each, seal);
  const { source, data } = isDetected(given.format)
    ? lazy.auto().detect(given, parse, { isRcFile: given.format === AUTO_OR_YAML, mayBeList: !!wrap })
    : { source: given, data: parse(given) };
  return { source, data, format: formatOf(source.format) };
}

function parseSource(source: SourceText, seal: Sealer['seal']): unknown {
  try {
    const format = formatOf(source.format) as Format;
    if (!fitsInMemory(source, format)) throw lazy.memory().tooLarge(source.file);
    const data = seal(format.load?.().parse(source) ?? {});
    const mayRepeat = format.aliases && source.text.includes('*') && source.text.includes('&');
    return format.isPlain && !mayRepeat ? frozenInPlace(data, source) : frozenCopy(data, source, mayRepeat);
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    // Not every parser has a limit of its own.
    if (error instanceof RangeError) throw tooDeep(source);
    throw new ConfigError('PARSE', `cannot be parsed: ${messageOf(error)}`, source, { cause: error });
  }
}
