// An edit parses its file four times, and keeps the place of each value. Running out of heap would end the process.

import { ConfigError } from '../base/errors.js';
import { END_OF_VALUE, fitsInMemory, formatOf } from '../formats/table.js';
import { formatNameOf, type Settings } from '../options/settings.js';
import type { FileRequest } from '../read/request.js';

/** Measured, with the finder's own config in memory. A format that is told from the text counts as YAML. */
const BYTES_FOR_A_VALUE: Record<string, number> = { toml: 800, json: 520, ini: 450, conf: 450 };
const BYTES_IN_YAML = 850;

export function requireRoomToEdit(settings: Settings, { file, format }: FileRequest, bytes: Buffer): void {
  const [name = ''] = formatOf(formatNameOf(settings, file, format))?.extensions ?? [];
  const cost = [END_OF_VALUE, BYTES_FOR_A_VALUE[name] ?? BYTES_IN_YAML] as const;
  if (fitsInMemory({ file, text: bytes.toString('latin1') }, { cost })) return;
  const reason = "it is too large to edit in this heap; split it, or raise Node's --max-old-space-size";
  throw new ConfigError('LIMIT', reason, { file });
}
