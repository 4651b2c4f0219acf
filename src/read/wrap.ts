// The option `wrap`, for a file whose top level is a text or a list.

import { ConfigError } from '../base/errors.js';
import { frozenCopy, isMapping, mutableCopy, opened } from '../base/tree.js';
import { type Call, callUser } from '../base/user-code.js';
import type { Context } from '../context/context.js';
import { type Parsed, sealerOf } from './parse.js';
import type { FileRequest } from './request.js';

/** Any other data stays as it is. */
export function wrapped(
  { settings, conditions, notes }: Context,
  request: FileRequest,
  parsed: Parsed,
  data: unknown,
): unknown {
  const { file } = request;
  const value = opened(data);
  if (typeof value !== 'string' && !Array.isArray(value)) return data;
  notes.ranCode = true;
  notes.secretSources.push({ data });
  // A list that code made and that is sealed may hold plugins, which are not to be copied.
  const mayHoldPlugins = value !== data && Array.isArray(value) && (parsed.format?.runs ?? !parsed.format);
  const call: Call = { what: 'wrap', code: 'PARSE', where: { file }, key: file, input: data };
  const action = (): unknown => settings.wrap?.(mayHoldPlugins ? [...value] : mutableCopy(value), file);
  const result = callUser(call, action, conditions.awaited);
  if (!isMapping(result))
    throw new ConfigError('PARSE', 'wrap must make a mapping of this file, and gave none', { file });
  return frozenCopy(sealerOf(settings, { ...request, pick: undefined }).seal(result), { file });
}
