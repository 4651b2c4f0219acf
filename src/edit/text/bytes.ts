// Parsers see a file as text with `\n` for each line end. This makes their splices in the file's own bytes.

import { ConfigError } from '../../base/errors.js';
import { lineCounter } from '../../formats/syntax.js';
import { decode } from '../../inputs/decode.js';
import { attempt, markedEncoding } from '../../inputs/encodings.js';
import { type Splice, spliced } from './splices.js';

const LINE_END = /\r\r\n|\r\n?|\n/;
const EACH_LINE_END = new RegExp(LINE_END, 'g');
const LAST_LINE_END = new RegExp(`(?:${LINE_END.source})$`);

/** `splices` are in order, and count in the text with a last line end, which the file may lack and then goes on lacking. */
export function splicedBytes(
  { bytes, file, encoding }: { bytes: Buffer; file: string; encoding: string | undefined },
  splices: readonly Splice[],
  keepsLastLineEnd: boolean,
): Buffer {
  const written = decode(bytes, file, encoding);
  const lineEnd = written.match(LINE_END)?.[0] ?? '\n';
  const lacksLineEnd = /[^\r\n]$/.test(written);
  const whole = lacksLineEnd ? written + lineEnd : written;
  const offsetOf = offsetMapper(whole);
  const changed = spliced(
    whole,
    splices.map(({ start, end, text }) => ({
      start: offsetOf(start),
      end: offsetOf(end),
      text: text.replaceAll('\n', lineEnd),
    })),
  );
  const text = lacksLineEnd && !keepsLastLineEnd ? changed.replace(LAST_LINE_END, '') : changed;

  const encode = encoderFor(bytes, encoding);
  // To a watch, a file without bytes is an accident.
  const [before, after] = [encode(written), encode(text || lineEnd)];
  const markLength = bytes.length - Number(before?.length);
  if (!after || !before?.equals(bytes.subarray(markLength)))
    throw new ConfigError('WRITE', `its encoding, ${encoding}, cannot hold the new text; save it as UTF-8`, { file });
  return Buffer.concat([bytes.subarray(0, markLength), after]);
}

/** Gives a function from an offset in the text as parsers see it to that in the text as it is written. */
function offsetMapper(written: string): (offset: number) => number {
  if (!written.includes('\r')) return (offset) => offset;
  const lineAt = lineCounter(written.replace(EACH_LINE_END, '\n'));
  const surplus = [0];
  for (const [end] of written.matchAll(EACH_LINE_END)) surplus.push(Number(surplus.at(-1)) + end.length - 1);
  return (offset) => offset + Number(surplus[lineAt(offset) - 1]);
}

function encoderFor(bytes: Buffer, option = 'utf-8'): (text: string) => Buffer | undefined {
  const encoding = new TextDecoder(markedEncoding(bytes) ?? option).encoding;
  if (encoding === 'utf-8') return (text) => Buffer.from(text);
  if (encoding === 'utf-16le') return (text) => Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return (text) => Buffer.from(text, 'utf16le').swap16();
  const table = codePage(encoding);
  return (text) => {
    const codes = Array.from(text, (character) => table.get(character));
    return codes.includes(undefined) ? undefined : Buffer.from((codes as number[][]).flat());
  };
}

/** Node can only decode a code page, so each of its characters of one or two bytes is decoded to learn it. */
function codePage(encoding: string): Map<string, number[]> {
  const table = new Map<string, number[]>();
  const learn = (codes: number[]): boolean => {
    const character = attempt(Buffer.from(codes), encoding, true);
    if (character && !table.has(character)) table.set(character, codes);
    return !!character;
  };
  const all = Array.from({ length: 256 }, (_, code) => code);
  for (const lead of all.filter((code) => !learn([code]))) for (const code of all) learn([lead, code]);
  return table;
}
