// Slips that make a line a plain text to YAML. The parser stumbles only further on, or not at all.

import type { Event } from 'js-yaml';
import { EVENT_ID, parseEvents, SCALAR_STYLE, YAMLException } from 'js-yaml/browser';
import { ConfigError } from '../../base/errors.js';
import type { Text } from '../source.js';
import { lineAround, offsetOf, positionAt, UNSPACED_COLON, UNSPACED_KEY } from '../syntax.js';

const LATE_MARK = 'this line starts with a byte-order mark, as when files were joined; delete that invisible character';

/** Each pattern ends where the slip is. `mended` is what should stand in place of a match. */
const SLIPS = [
  { pattern: /^\ufeff/gm, mended: '', reason: LATE_MARK },
  { pattern: new RegExp(`^[ -]*${UNSPACED_KEY.source}`, 'gm'), mended: '$& ', reason: UNSPACED_COLON },
];

/** The error to give for a text that failed with `error`, if mending a slip gets the parser past that place. */
export function blameSlip(error: ConfigError, source: Text): ConfigError | undefined {
  const { text } = source;
  const { line = 1 } = error;
  const offset = offsetOf(text, line, 1);
  const start = startOfPlainLines(text, offset);
  const end = offset + lineAround(text, offset).length;
  const suspect = text.slice(start, end);
  for (const { pattern, mended, reason } of SLIPS) {
    const [match] = suspect.matchAll(pattern);
    if (!match) continue;
    const better = text.slice(0, start) + suspect.replace(pattern, mended) + text.slice(end);
    if (lineOfFailure(better) > line && lineOfFailure(text) <= line)
      return new ConfigError('PARSE', reason, positionAt(source, start + match.index + match[0].length - 1));
  }
  return undefined;
}

/** Where the lines begin that stand between the last proper `key: value` and this offset. */
function startOfPlainLines(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !/^[^#\ufeff]*:(?:\s|$)/.test(lineAround(text, start - 1)))
    start -= lineAround(text, start - 1).length + 1;
  return start;
}

function lineOfFailure(text: string): number {
  try {
    parseEvents(text, {});
    return Number.POSITIVE_INFINITY;
  } catch (error) {
    return error instanceof YAMLException ? (error.mark?.line ?? 0) + 1 : 0;
  }
}

/** `cat` leaves the mark of the second file, and YAML would take it into the key. `parsed` has the lines of the file. */
export function refuseLateMarks(events: readonly Event[], parsed: string, { file }: Text): void {
  for (const event of events) {
    if (event.type !== EVENT_ID.SCALAR || event.style !== SCALAR_STYLE.PLAIN || event.valueStart < 1) continue;
    const index = parsed.slice(event.valueStart - 1, event.valueEnd).indexOf('\n\ufeff');
    if (index >= 0)
      throw new ConfigError('PARSE', LATE_MARK, positionAt({ file, text: parsed }, event.valueStart + index));
  }
}
