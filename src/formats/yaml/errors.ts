import type { Event, YAMLException } from 'js-yaml';
import { ConfigError } from '../../base/errors.js';
import { tooDeep, tooMany } from '../../base/limits.js';
import { lazy } from '../../lazy.js';
import type { Text } from '../source.js';
import { lineAround, NO_BREAK_SPACE, placeAt, syntaxError } from '../syntax.js';

/** js-yaml's reasons quote aliases and tags, and an unquoted password can look like either. Its snippet is dropped. */
export function translate({ reason, mark }: YAMLException, source: Text): ConfigError {
  const offset = Math.min(mark?.position ?? 0, source.text.length);
  const place = placeAt(source, offset);
  if (reason.startsWith('nesting exceeded')) return tooDeep(place);
  if (reason.startsWith('merge keys exceeded')) return tooMany(place);
  if (reason.startsWith('abnormal merge')) return new ConfigError('LIMIT', 'a << merges more than 100 mappings', place);

  let plain = reason;
  if (/^ *\t/.test(lineAround(source.text, offset))) plain = 'a tab is used for indentation; YAML needs spaces';
  else if (/alias "/.test(reason)) plain = 'this alias has no anchor before it; quote a value that starts with *';
  else if (/\btag\b/.test(reason)) plain = 'this tag is unknown or does not fit; quote a value that starts with !';
  // Lines that are parted by no-break spaces run together, and the parser stumbles only after them.
  const suspect = source.text.slice(0, offset).search(/^ *-?\u00a0|:\u00a0/m);
  const line = suspect < 0 ? place.line : placeAt(source, suspect).line;
  return syntaxError(source, offset, line === place.line ? plain : `${plain} (line ${line} has a no-break space)`);
}

/** To YAML a no-break space is a letter. Where a space was meant, the file would parse, into something else. */
export function refuseNoBreakSpaces(events: readonly Event[], source: Text): void {
  const { EVENT_ID, SCALAR_STYLE } = lazy.jsYaml();
  for (const event of events) {
    if (event.type !== EVENT_ID.SCALAR || event.style !== SCALAR_STYLE.PLAIN || event.valueStart < 0) continue;
    const { valueStart: start, valueEnd: end } = event;
    const followsKey = source.text.startsWith(': ', start - 2) && start >= 2;
    const misplaced = followsKey ? /^\u00a0|\u00a0$|\u00a0#/m : /^[ \t]*-?\u00a0|\u00a0$|\u00a0#|:\u00a0/m;
    const index = source.text.slice(start, end).search(misplaced);
    if (index >= 0) throw syntaxError(source, start + index, NO_BREAK_SPACE);
  }
}
