// The errors for a file that is not read, or that holds no config.

import { ConfigError } from '../base/errors.js';
import type { SourceText } from '../formats/source.js';
import { UNSPACED_COLON, UNSPACED_KEY } from '../formats/syntax.js';
import { formatOf } from '../formats/table.js';
import type { Settings } from '../options/settings.js';
import { knownExtensions } from '../options/targets.js';

export function unreadFormat({ loaders }: Settings, file: string, format: string): ConfigError {
  const known = knownExtensions(loaders).join(', ');
  const reason = formatOf(format)
    ? `this script was not run, because this program allows no .${format} files among its extensions`
    : `the extension does not tell the format; end its name in one of ${known}, or put the format before its path, as in yaml:${file}`;
  return new ConfigError('FORMAT', reason, { file });
}

export function ledByStranger(file: string, strangersFile: string): ConfigError {
  const reason = `this script was not run, because ${strangersFile} leads to it, and that file belongs to another user`;
  return new ConfigError('FORMAT', reason, { file });
}

export function noMapping(data: unknown, file: string, subject: string, source?: SourceText): ConfigError {
  // To YAML, a file that has only `keep:2` is one text.
  const [key] = (typeof data === 'string' && new RegExp(`^${UNSPACED_KEY.source}`).exec(data)) || [];
  const line = key ? Number(source?.text.split('\n').findIndex((each) => each.trimStart().startsWith(key))) + 1 : 0;
  if (line > 0) return new ConfigError('PARSE', UNSPACED_COLON, { file, line });
  const kind = Array.isArray(data) ? 'a list' : typeof data === 'object' ? 'a class instance' : `a ${typeof data}`;
  const found = data === undefined ? 'missing' : kind;
  return new ConfigError('PARSE', `${subject} ${found}; a config file must be a mapping of keys to values`, { file });
}
