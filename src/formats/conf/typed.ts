import type { ConfDriver } from '../driver.js';
import { guessType } from '../scalars.js';
import type { SourceText } from '../source.js';

/** The value that a text stands for. A `literal` one stays text, except under autoTrue. */
export function typed({ asWritten }: SourceText, driver: ConfDriver, text: string, literal = false): unknown {
  if (driver.autoTrue && /^(?:on|yes|true|1)$/i.test(text)) return true;
  if (driver.autoTrue && /^(?:off|no|false|0)$/i.test(text)) return false;
  return literal || driver.coerce === false ? text : guessType(text, asWritten);
}
