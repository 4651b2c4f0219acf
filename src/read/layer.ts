import { ConfigError, callUser } from '../errors.js';
import type { Editable, Filter } from '../options.js';
import { frozenCopy, isMapping, mutableCopy } from '../tree.js';
import { type Context, type Parsed, parseFile } from './parse.js';

export interface Origin {
  readonly source: 'file' | 'env' | 'defaults' | 'overrides' | 'data';
  readonly file?: string;
  readonly variable?: string;
}

export interface Layer {
  readonly origin: Origin;
  /** Frozen. */
  readonly data: unknown;
  /** For a file: how it was asked for, and what it held before it was filtered and placed. */
  readonly read?: FileRequest & Parsed;
}

export interface FileRequest {
  readonly file: string;
  readonly format?: string;
}

export function readLayer(context: Context, request: FileRequest): Layer {
  const { file } = request;
  const parsed = parseFile(context, file, request.format);
  let data = parsed.data;
  requireMapping(data, file, 'the top level is');
  if (context.settings.filter) data = applyFilter(context.settings.filter, data, file);
  requireMapping(data, file, 'the filter returned');
  return { origin: { source: 'file', file }, data, read: { ...request, ...parsed } };
}

function applyFilter(filter: Filter, data: unknown, file: string): unknown {
  const copy = mutableCopy(data) as Editable;
  return frozenCopy(callUser('PARSE', 'the filter', { file }, () => filter(copy, file)) ?? copy, { file });
}

function requireMapping(data: unknown, file: string, subject: string): void {
  if (isMapping(data)) return;
  const found = Array.isArray(data) ? 'a list' : typeof data === 'object' ? 'a class instance' : `a ${typeof data}`;
  throw new ConfigError('PARSE', `${subject} ${found}; a config file must be a mapping of keys to values`, { file });
}
