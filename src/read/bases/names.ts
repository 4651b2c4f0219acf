// From the names that one file gives to its bases, and to errors that say who named them.

import path from 'node:path';
import url from 'node:url';
import { ConfigError, type ErrorCode, isRefusal, type Position, showPosition } from '../../base/errors.js';
import { frozenCopy, isMapping, nestUnder, opened, valueAt } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { positionAt } from '../../formats/syntax.js';
import { realPathOf } from '../../inputs/record.js';
import { isText } from '../../options/rule.js';
import type { Layer } from '../layer.js';
import { positionIn } from '../lines.js';
import { type FileRequest, keyOfTop } from '../request.js';
import { requestForBase } from './request.js';

export type FileLayer = Layer & Required<Pick<Layer, 'read'>>;

/** What differs between presets and imported files. */
export interface Kind {
  readonly key: string;
  readonly noun: string;
  /** What the key may hold. */
  readonly takes: string;
  /** The file that `from` means by `name`, or else the end of a sentence that says why there is none. */
  find(name: string, from: string): string | { reason: string };
  read(request: FileRequest): Layer;
  /** Whether an item of a list that code made may be a mapping, which stands for a file with that data. */
  readonly takesMappings?: true;
}

/** A file at one key of the config. */
export interface Step {
  readonly file: string;
  /** The same for every name of that file. A mapping that stands in place of a name has none. */
  readonly identity: string | undefined;
}

export interface Base extends Step {
  /** `count` is how many files stand against the limit. */
  read(count: number): FileLayer;
}

const MOST_FILES = 1000;

export function stepOf(context: Context, layer: FileLayer, file = layer.read.request.file): Step {
  return { file, identity: [realPathOf(context.inputs, file), ...topOf(layer)].join('\0') };
}

/** A file under a key of the config has its bases there too. */
function topOf({ read }: FileLayer): string[] {
  return keyOfTop(read.request, read.convertKey);
}

/** Where the layer's data has the key that names bases. */
export function pathOfKey(layer: FileLayer, key: string): string[] {
  return [...topOf(layer), layer.read.convertKey?.(key) ?? key];
}

export function withoutKey(layer: FileLayer, key: string): FileLayer {
  const keys = pathOfKey(layer, key);
  const own = valueAt(layer.data, topOf(layer));
  const { [String(keys.at(-1))]: given, ...data } = isMapping(own) ? own : {};
  if (given === undefined) return layer;
  return { ...layer, data: frozenCopy(nestUnder(topOf(layer), data), layer.origin, true) };
}

/** In the order of its list. `chain` has the files that led to the layer, and ends with its own. */
export function* basesOf(context: Context, layer: FileLayer, kind: Kind, chain: readonly Step[]): Generator<Base> {
  const keys = pathOfKey(layer, kind.key);
  const key = keys.at(-1);
  const { request, parsed, isWrapped } = layer.read;
  const isMadeByCode = isWrapped || !parsed.format || parsed.format.runs;
  const takesMappings = kind.takesMappings && isMadeByCode;
  // A pattern of `opaque` may fit this key too, which is no part of the config.
  const given = isMapping(valueAt(layer.data, topOf(layer))) ? opened(valueAt(layer.data, keys)) : undefined;
  for (const [index, item] of [given ?? []].flat().map(opened).entries()) {
    const asker = (): Position => positionOfName(layer, Array.isArray(given) ? [...keys, String(index)] : keys, item);
    const fail = (code: ErrorCode, reason: string): Error => new ConfigError(code, reason, { ...asker(), key });
    if (takesMappings && Array.isArray(given) && isMapping(item)) {
      const data = frozenCopy(nestUnder(topOf(layer), item), layer.origin, true);
      yield { file: request.file, identity: undefined, read: () => ({ ...layer, data }) };
      continue;
    }
    const name = nameOf(item, request.file);
    if (name === undefined) {
      const culprit = Array.isArray(given) ? `; see ${key}.${index}` : '';
      throw fail('PARSE', `${key} must be ${kind.takes}${takesMappings ? ' and mappings' : ''}${culprit}`);
    }
    const file = blaming(asker, kind, () => kind.find(name, request.file));
    if (typeof file !== 'string') throw fail('NOT_FOUND', `the ${kind.noun} ${file.reason}`);
    const step = stepOf(context, layer, file);
    if (chain.some(({ identity }) => identity === step.identity))
      throw fail('CYCLE', `these files form a loop: ${[...chain, step].map((each) => each.file).join(' → ')}`);
    const read = (count: number): FileLayer => {
      if (count > MOST_FILES) throw fail('LIMIT', `there are more than 1,000 ${kind.noun}s`);
      return blaming(asker, kind, () => kind.read(requestForBase(context, file, request)) as FileLayer);
    };
    yield { ...step, read };
  }
}

/** A `file:` URL becomes its path. Undefined for an item that is no name. */
function nameOf(item: unknown, from: string): string | undefined {
  if (!(item instanceof URL)) {
    if (!isText(item)) return undefined;
    if (!item.startsWith('file:')) return item;
  }
  try {
    return url.fileURLToPath(new URL(item, url.pathToFileURL(from)));
  } catch {
    return undefined;
  }
}

/** What a path in `from` may mean, in order: the one beside `from`, and if that is a link, the one beside the real file. */
export function pathsFor({ inputs }: Context, name: string, from: string): string[] {
  return [...new Set([from, realPathOf(inputs, from)].map((file) => path.resolve(path.dirname(file), name)))];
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
    if (!isRefusal(error)) throw error;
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
