// A file to a layer.

import path from 'node:path';
import { ConfigError } from '../base/errors.js';
import { extensionOf } from '../base/paths.js';
import { isMapping, valueAt } from '../base/tree.js';
import type { Context, SecretSource } from '../context/context.js';
import { acceptPipe } from '../inputs/record.js';
import type { Origin } from '../options/results.js';
import type { ConvertKey } from './key-case.js';
import { type Parsed, parseFile } from './parse.js';
import { AUTO_OR_YAML, type FileRequest } from './request.js';
import type { Reshaped } from './reshape.js';
import { sealerFor } from './sealing.js';

const lazy = {
  reshape: (): typeof import('./reshape.js') => require('./reshape.js'),
};

export interface Layer extends SecretSource {
  readonly origin: Origin;
  /** Frozen. */
  readonly data: unknown;
  /** Nothing in it is expanded. */
  readonly literal?: boolean;
  /** For a file: how it was asked for, and what it held. */
  readonly read?: {
    readonly request: FileRequest;
    readonly parsed: Parsed;
    readonly convertKey?: ConvertKey;
    /** Where the file has the keys that `foldComponents` made. */
    readonly folded?: ReadonlyMap<string, string[]>;
  };
}

export function readLayer(context: Context, request: FileRequest): Layer {
  const { file, pick, refusal } = request;
  if (refusal) throw refusal;
  // Under `rc.only`, a package.json that is named means its key, as one that is found does.
  const isManifest = context.settings.rc?.only && request.role === 'main' && path.basename(file) === 'package.json';
  if (isManifest && !pick) return readLayer(context, { ...request, pick: context.settings.name });
  const isPipe = !!request.named && acceptPipe(context.inputs, file);
  const parsed = parseFile(
    context,
    file,
    request.format ?? formatWithoutExtension(context, request, isPipe),
    sealerFor(context.settings, request),
  );
  const check = (data: unknown, subject: string): unknown => (request.at ? data : requireMapping(data, file, subject));

  const picked = pick
    ? check(valueAt(parsed.data, [pick]), `the key ${pick} is`)
    : check(parsed.data, 'the top level is');
  context.notes.secretSources.push({ data: picked });
  const { foldComponents, filter, keyCase } = context.settings;
  const isReshaped = foldComponents || filter || keyCase || request.filter || request.at?.length;
  const { data, convertKey, folded }: Reshaped = isReshaped
    ? lazy.reshape().reshape(context, request, picked, check)
    : { data: picked };
  const literal = parsed.isPlainText;
  return { origin: { source: 'file', file }, data, literal, read: { request, parsed, convertKey, folded } };
}

/** The name of a pipe, such as /dev/fd/63, does not tell its format, and nor does that of an rc file. */
function formatWithoutExtension(
  { settings }: Context,
  { file, named, role }: FileRequest,
  isPipe: boolean,
): string | undefined {
  if (!named || extensionOf(file) !== '') return undefined;
  if (isPipe) return 'auto';
  return settings.rc && role === 'main' ? AUTO_OR_YAML : undefined;
}

function requireMapping(data: unknown, file: string, subject: string): unknown {
  if (isMapping(data)) return data;
  const found = Array.isArray(data) ? 'a list' : typeof data === 'object' ? 'a class instance' : `a ${typeof data}`;
  throw new ConfigError('PARSE', `${subject} ${found}; a config file must be a mapping of keys to values`, { file });
}
