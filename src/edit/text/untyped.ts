// INI and conf have only text, and many dialects. So the file's own parser is asked which spelling gives a value.

import { unlessRefused } from '../../base/errors.js';
import { equal, nestUnder } from '../../base/tree.js';
import type { SourceText } from '../../formats/source.js';
import { formatOf } from '../../formats/table.js';
import { cannotHold } from '../../formats/write.js';

/** The first of the spellings that reads back as the value, and as nothing else, in a section if the text has those. */
export function spellingOf(
  source: SourceText,
  { value, path, section }: { value: unknown; path: readonly string[]; section?: string },
  spellings: readonly string[],
): string {
  const expected = nestUnder(section ? [section, 'key'] : ['key'], value);
  const readsBack = (spelling: string): boolean => {
    const text = `${section ? `[${section}]\n` : ''}key = ${spelling}\n`;
    const read = unlessRefused(() =>
      formatOf(source.format)
        ?.load?.()
        .parse({ ...source, text, include: undefined }),
    );
    // A file is read with `\n` for each line end, and a last backslash could take in the line after it.
    return equal(read, expected) && !/[\r\0]|\s\\$/.test(spelling);
  };
  const spelling = spellings.find(readsBack);
  if (spelling === undefined) throw unspellable(source, path);
  return spelling;
}

export function unspellable({ file, format }: SourceText, path: readonly string[]): Error {
  return cannotHold(format, path, 'the format has no way to write it', { file });
}
