// The files that a config file is based on: presets under `extends`, and an rc file's `$import`, as cosmiconfig has it.
// Each is a layer of its own, just below the file that names it.

import path from 'node:path';
import { ConfigError, type ErrorCode, type Position, showPosition } from '../base/errors.js';
import { extensionOf } from '../base/paths.js';
import { equal, frozenCopy, isMapping, merge, nestUnder, valueAt } from '../base/tree.js';
import type { Context } from '../context/context.js';
import { positionAt } from '../formats/syntax.js';
import { isFileLike, realPathOf } from '../inputs/record.js';
import { isText } from '../options/rule.js';
import { type Layer, readLayer } from './layer.js';
import { positionIn } from './lines.js';
import { AUTO_OR_YAML, type FileRequest, keyOfTop } from './request.js';

const lazy = {
  scripts: (): typeof import('../scripts/index.js') => require('../scripts/index.js'),
  resolve: (): typeof import('../scripts/resolve/index.js') => require('../scripts/resolve/index.js'),
};

/** What differs between the two. */
interface Kind {
  readonly key: string;
  readonly noun: string;
  /** What the key may hold. */
  readonly takes: string;
  /** Undefined if there is no such file. */
  find(name: string, from: string): string | undefined;
  read(request: FileRequest): Layer;
  /** The end of the message for a name that leads nowhere. */
  missing(name: string, from: string): string;
  /** If a file counts only once: those that have counted. */
  readonly counted?: Set<string>;
}

const MOST_FILES = 1000;

/** Lowest first. Every name is a file, a file counts each time, and lists are appended. */
export function withImports(context: Context, first: Layer): Layer[] {
  const fileOf = (name: string, from: string): string => path.resolve(path.dirname(from), name);
  const layers = withBases(context, first, {
    key: '$import',
    noun: 'imported file',
    takes: 'a file or a list of files',
    find: (name, from) => [fileOf(name, from)].find((file) => isFileLike(context.inputs, file)),
    read: (request) => readLayer(context, request),
    missing: (name, from) => `${fileOf(name, from)} does not exist`,
  });
  return context.settings.arrays === 'append' ? layers : withJoinedLists(layers);
}

/** Each layer, after its presets. A preset that is reached twice counts once, at its lower place. */
export function withPresets(context: Context, layers: readonly Layer[]): Layer[] {
  const { settings, inputs } = context;
  const kind: Kind = {
    key: typeof settings.extends === 'string' ? settings.extends : 'extends',
    noun: 'preset',
    takes: 'the name of a file or a package, or a list of such names',
    find: (name, from) => lazy.resolve().resolvePreset(inputs, name, from),
    read: (request) => readPreset(context, request),
    missing(name, from) {
      if (name.startsWith('.') || path.isAbsolute(name)) return `${name} does not exist`;
      const isBeside = isFileLike(inputs, path.join(path.dirname(from), name));
      return `${name} was not found; ${isBeside ? `for the file of that name, write ./${name}` : 'is its package installed, and does it export that file?'}`;
    },
    counted: new Set(),
  };
  return layers.flatMap((layer) => (layer.read && !layer.literal ? withBases(context, layer, kind) : layer));
}

/** A script that forgets to export gives an empty config, which nobody means by a preset. */
function readPreset(context: Context, request: FileRequest): Layer {
  const layer = readLayer(context, request);
  const { source, data, format } = (layer.read as NonNullable<Layer['read']>).parsed;
  if (!format?.runs || !equal(data, {})) return layer;
  if (['config', 'empty'].includes(lazy.scripts().judge(context, request.file, source.text).is)) return layer;
  throw new ConfigError('PARSE', 'the script exports nothing; add `export default { … }`', { file: request.file });
}

function withBases(context: Context, first: Layer, kind: Kind): Layer[] {
  const layers: Layer[] = [];
  const { place, strangersFile, at, derived, atTop, within } = (first.read as NonNullable<Layer['read']>).request;
  // A file under a key of the config has its bases there too.
  const top = keyOfTop({ at, derived }, first.read?.convertKey);
  const identityOf = (file: string): string => `${realPathOf(context.inputs, file)}\0${top.join('\0')}`;
  /** The identities of the files in the chain. */
  const open = new Set<string>();

  const visit = (layer: Layer, identity: string, chain: readonly string[]): void => {
    const from = String(layer.origin.file);
    open.add(identity);
    const key = layer.read?.convertKey?.(kind.key) ?? kind.key;
    const own = valueAt(layer.data, top);
    const { [key]: given, ...data } = isMapping(own) ? own : {};
    for (const [index, name] of [given ?? []].flat().entries()) {
      const asker = (): Position =>
        positionOfName(layer, [...top, key, ...(Array.isArray(given) ? [String(index)] : [])], name);
      const fail = (code: ErrorCode, reason: string): Error => new ConfigError(code, reason, { ...asker(), key });
      if (!isText(name)) throw fail('PARSE', `${key} must be ${kind.takes}`);
      const file = blaming(asker, kind, () => kind.find(name, from));
      if (!file) throw fail('NOT_FOUND', `the ${kind.noun} ${kind.missing(name, from)}`);
      const base = identityOf(file);
      if (open.has(base)) throw fail('CYCLE', `these files form a loop: ${[...chain, file].join(' → ')}`);
      if (kind.counted?.has(base)) continue;
      if ((kind.counted ? 0 : layers.length) + chain.length > MOST_FILES)
        throw fail('LIMIT', `there are more than 1,000 ${kind.noun}s`);
      const request = { ...rcRequest(context, file), place, strangersFile, at, derived, atTop, within };
      visit(
        blaming(asker, kind, () => kind.read(request)),
        base,
        [...chain, file],
      );
    }
    open.delete(identity);
    kind.counted?.add(identity);
    layers.push(given === undefined ? layer : { ...layer, data: frozenCopy(nestUnder(top, data), layer.origin, true) });
  };
  const file = String(first.origin.file);
  visit(first, identityOf(file), [file]);
  return layers;
}

/** How cosmiconfig would read a file of this name. */
function rcRequest({ settings }: Context, file: string): FileRequest {
  if (path.basename(file) === 'package.json') return { file, pick: settings.name };
  return extensionOf(file) === '' ? { file, format: AUTO_OR_YAML } : { file };
}

/** A script has no lines for its keys, but the name mostly stands in its text. */
function positionOfName(layer: Layer, keys: readonly string[], name: unknown): Position {
  const position = positionIn(layer, keys);
  const source = layer.read?.parsed.source;
  const offsets = [...`"'\``]
    .map((quote) => source?.text.indexOf(`${quote}${name}${quote}`) ?? -1)
    .filter((offset) => offset >= 0);
  return position.line || !source || offsets.length === 0
    ? position
    : { ...position, line: positionAt(source, Math.min(...offsets)).line };
}

/** The error keeps the place of the fault, and also says who asked for that file. */
function blaming<T>(asker: () => Position, { noun }: Kind, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const { code, message, cause, file, line, column, key } = error;
    const reason = file === undefined ? message : message.slice(showPosition(error).length + 2);
    const note = `(in the ${noun} that ${showPosition(asker())} names)`;
    throw new ConfigError(
      code,
      `${reason} ${note}`,
      { file, line, column, key },
      cause === undefined ? undefined : { cause },
    );
  }
}

/** Among these files lists are appended, though together they still replace a list of a lower layer. */
function withJoinedLists(layers: readonly Layer[]): Layer[] {
  let joined: unknown;
  return layers.map((layer) => {
    joined = merge([joined, layer.data], { arrays: 'append' });
    return { ...layer, data: frozenCopy(withListsOf(joined, layer.data), layer.origin) };
  });
}

/** `own`, with the list that `joined` has in place of each of its lists. */
function withListsOf(joined: unknown, own: unknown): unknown {
  if (!isMapping(own)) return joined;
  return Object.fromEntries(Object.keys(own).map((key) => [key, withListsOf(valueAt(joined, [key]), own[key])]));
}
