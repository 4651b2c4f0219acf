// `storeFile`.

import { ConfigError } from '../base/errors.js';
import { absolutePath, extensionOf, type Path, workingDirectory } from '../base/paths.js';
import { isMapping } from '../base/tree.js';
import { writeText } from '../formats/write.js';
import { checkOptions, checkValue, PATH, type Rule } from '../options/rule.js';
import { cannotWrite, followLinks, replaceFile } from './replace.js';

const MODE: Rule = [
  'a file mode, such as 0o600',
  (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 0o7777,
];

export function store(given: Path, data: object, options: { mode?: number } = {}): void {
  checkValue('file', given, PATH);
  checkOptions(options, { mode: MODE });
  const file = absolutePath(workingDirectory(), given);
  if (!isMapping(data)) throw new ConfigError('WRITE', 'the data must be a plain object', { file });
  const text = writeText(data, extensionOf(file), { file });
  try {
    replaceFile(followLinks(file), text, options);
  } catch (cause) {
    throw cannotWrite(file, cause);
  }
}
