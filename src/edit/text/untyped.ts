// INI and conf have only text, and many dialects. So the file's own parser is asked which spelling gives a value.

import { unlessRefused } from '../../base/errors.js';
import { equal, nestUnder } from '../../base/tree.js';
import type { SourceText, Span } from '../../formats/source.js';
import { formatOf } from '../../formats/table.js';
import { cannotHold } from '../../formats/write.js';
import type { Layout } from './editor.js';
import { beforeSpaces, type Splice } from './splices.js';

/** A value that is to be written, and its place. `sign` is what stands between it and its key. */
export interface Setting {
  readonly value: unknown;
  readonly path: readonly string[];
  readonly sign: string;
}

/** The first of the spellings that reads back as the value, and as nothing else, in a section if the text has those. */
export function spellingOf(
  source: SourceText,
  { value, path, sign }: Setting,
  spellings: readonly string[],
  section?: string,
): string {
  const expected = nestUnder(section ? [section, 'key'] : ['key'], value);
  const readsBack = (spelling: string): boolean => {
    const text = `${section ? `[${section}]\n` : ''}key${sign}${spelling}\n`;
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

/** The last key of the path. Names have no escapes, so one is refused that has what any reader takes for `syntax`. */
export function nameAt({ file, format }: SourceText, path: readonly string[], syntax: RegExp): string {
  const name = String(path.at(-1));
  if (!syntax.test(name) && !/^$|^\s|\s$|[\p{Cc}\u2028\u2029]/u.test(name)) return name;
  throw cannotHold(format, path, 'the format has no way to write such a name', { file });
}

/** The pairs of the file itself, without those of its includes. */
export function pairsIn(layout: Layout): Span[] {
  const spans = [...layout.values()].flatMap((entries) => [...entries.values()].flat());
  return spans.filter(({ kind, file }) => kind === 'pair' && !file);
}

/** The sign of a pair, as the end of what stands before its value shows it. A pair without a value shows none. */
export function signShown(text: string, pair: Span | undefined, pattern: RegExp): string | undefined {
  if (pair?.kind !== 'pair' || pair.valueStart === pair.end || text[pair.valueStart] === '\n') return undefined;
  return pattern.exec(text.slice(pair.start, pair.valueStart))?.[0];
}

/** Puts a spelling in place of the value of a pair. `sign` is for a key that stood alone, and else undefined. */
export function valueReplaced(text: string, pair: Span, spelling: string, sign: string | undefined): Splice {
  const { start, valueStart, end } = pair;
  if (spelling === '' || spelling.startsWith('\n'))
    return { start: beforeSpaces(text, valueStart), end, text: (sign ?? '').trimEnd() + spelling };
  // After the sign of an empty value, the space is missing.
  const lacksSpace = (valueStart === end || text[valueStart] === '\n') && /\s=$|:$/.test(text.slice(start, valueStart));
  return { start: valueStart, end, text: (sign ?? (lacksSpace ? ' ' : '')) + spelling };
}
