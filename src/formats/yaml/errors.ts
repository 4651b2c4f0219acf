import type { Event, YAMLException } from 'js-yaml';
import { EVENT_ID, SCALAR_STYLE } from 'js-yaml/browser';
import { ConfigError } from '../../base/errors.js';
import { tooDeep, tooMany } from '../../base/limits.js';
import type { Text } from '../source.js';
import { lineAround, NO_BREAK_SPACE, offsetOf, positionAt, syntaxError } from '../syntax.js';

const TAGS = 'tags are not supported, though a loader can add them; if this is text, quote a value that starts with !';

/** `parsed` is the file's text, in which lines may have been indented further. */
function writtenOffset(offset: number, parsed: string, { file, text }: Text): number {
  const { line = 1, column = 1 } = positionAt({ file, text: parsed }, offset);
  const start = offsetOf(text, line, 1);
  const added = lineAround(parsed, offset).length - lineAround(text, start).length;
  return start + Math.max(0, column - 1 - added);
}

/** js-yaml's reasons quote aliases and tags, and an unquoted password can look like either. Its snippet is dropped. */
export function translate({ reason, mark }: YAMLException, parsed: string, source: Text): ConfigError {
  const offset = writtenOffset(Math.min(mark?.position ?? 0, parsed.length), parsed, source);
  const position = positionAt(source, offset);
  if (reason.startsWith('nesting exceeded')) return tooDeep(position);
  if (reason.startsWith('merge keys exceeded')) return tooMany(position);
  if (reason.startsWith('abnormal merge'))
    return new ConfigError('LIMIT', 'a << merges more than 100 mappings', position);

  let plain = reason;
  if (/^ *\t/.test(lineAround(source.text, offset))) plain = 'a tab is used for indentation; YAML needs spaces';
  else if (/[@`]/.test(source.text.charAt(offset))) plain = `quote a value that starts with ${source.text[offset]}`;
  else if (/alias "/.test(reason)) plain = 'this alias has no anchor before it; quote a value that starts with *';
  else if (/^unknown .*\btag\b/.test(reason)) plain = TAGS;
  else if (/\btag\b/.test(reason)) plain = 'this tag is unknown or does not fit; quote a value that starts with !';
  // Lines that are parted by no-break spaces run together, and the parser stumbles only after them.
  const suspect = source.text.slice(0, offset).search(/^ *-?\u00a0|:\u00a0/m);
  const line = suspect < 0 ? position.line : positionAt(source, suspect).line;
  return syntaxError(source, offset, line === position.line ? plain : `${plain} (line ${line} has a no-break space)`);
}

/** To YAML a no-break space is a letter. Where a space was meant, the file would parse, into something else. */
export function refuseNoBreakSpaces(events: readonly Event[], parsed: string, source: Text): void {
  for (const event of events) {
    if (event.type !== EVENT_ID.SCALAR || event.style !== SCALAR_STYLE.PLAIN || event.valueStart < 0) continue;
    const { valueStart: start, valueEnd: end } = event;
    const followsKey = parsed.startsWith(': ', start - 2) && start >= 2;
    const misplaced = followsKey ? /^\u00a0|\u00a0$|\u00a0#/m : /^[ \t]*-?\u00a0|\u00a0$|\u00a0#|:\u00a0/m;
    const index = parsed.slice(start, end).search(misplaced);
    if (index >= 0) throw syntaxError(source, writtenOffset(start + index, parsed, source), NO_BREAK_SPACE);
  }
}
