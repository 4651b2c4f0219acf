// A file to a layer.

import { extensionOf } from '../base/paths.js';
import { isMapping, valueAt } from '../base/tree.js';
import type { Context, SecretSource } from '../context/context.js';
import { acceptPipe } from '../inputs/record.js';
import type { Origin } from '../options/results.js';
import type { ConvertKey } from './key-case.js';
import { type Parsed, parseFile } from './parse.js';
import { AUTO_OR_YAML, type FileRequest } from './request.js';
import type { Reshaped } from './reshape.js';

const lazy = {
  wrap: (): typeof import('./wrap.js') => require('./wrap.js'),
  refusals: (): typeof import('./refusals.js') => require('./refusals.js'),
  reshape: (): typeof import('./reshape.js') => require('./reshape.js'),
};

export interface Layer extends SecretSource {
  readonly origin: Origin;
  /** Frozen. */
  readonly data: unknown;
  /** Nothing in it is expanded. */
  readonly literal?: boolean;
  /** An index in it may be one past the end of a list. */
  readonly mayAddItem?: boolean;
  /** For a file: how it was asked for, and what it held. */
  readonly read?: {
    readonly request: FileRequest;
    readonly parsed: Parsed;
    readonly convertKey?: ConvertKey;
    /** Where the file has the keys that `foldComponents` made. */
    readonly folded?: ReadonlyMap<string, string[]>;
    /** The option `wrap` made its mapping. */
    readonly isWrapped?: boolean;
  };
}

export function readLayer(context: Context, given: FileRequest): Layer {
  if (given.refusal) throw given.refusal;
  const request = given.named ? asNamed(context, given) : given;
  const { file, pick } = request;
  const parsed = parseFile(context, request);
  const check = (data: unknown, subject: string): unknown => {
    if (request.at || isMapping(data)) return data;
    throw lazy.refusals().noMapping(data, file, subject, parsed.source);
  };

  const own = pick ? (valueAt(parsed.data, [pick]) ?? (request.named ? Object.freeze({}) : undefined)) : parsed.data;
  const isWrapped = !!context.settings.wrap && !request.at && !isMapping(own);
  const picked = check(
    isWrapped ? lazy.wrap().wrapped(context, request, parsed, own) : own,
    pick ? `the key ${pick} is` : 'the top level is',
  );
  context.notes.secretSources.push({ data: picked, placing: request });
  const { foldComponents, filter, keyCase } = context.settings;
  const isReshaped = foldComponents || filter || keyCase || request.filter || request.at?.length;
  const { data, convertKey, folded }: Reshaped = isReshaped
    ? lazy.reshape().reshape(context, request, picked, check)
    : { data: picked };
  const literal = parsed.isPlainText;
  return { origin: { source: 'file', file }, data, literal, read: { request, parsed, convertKey, folded, isWrapped } };
}

/** How to read a file that was named outright. */
function asNamed({ settings, inputs }: Context, request: FileRequest): FileRequest {
  const { file, format, role } = request;
  const isPipe = acceptPipe(inputs, file);
  const isRc = settings.rc && role === 'main';
  if (format || extensionOf(file) !== '') return request;
  // The name of a pipe, such as /dev/fd/63, does not tell its format, and nor does that of an rc file.
  return { ...request, format: isPipe ? 'auto' : isRc ? AUTO_OR_YAML : undefined };
}
