// Everything that is not plain UTF-8.
import { ConfigError, type Position } from '../base/errors.js';

const MARKS: readonly (readonly [hex: string, encoding: string])[] = [
  ['fffe0000', 'UTF-32'],
  ['0000feff', 'UTF-32'],
  ['efbbbf', 'UTF-8'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

/** A byte-order mark decides, else an XML declaration, else the `encoding` option. */
export function decodeStrictly(bytes: Buffer, file: string, option: string | undefined, mayDeclare: boolean): string {
  const stated = markedEncoding(bytes) ?? (mayDeclare ? declaredEncoding(bytes) : undefined);
  const encoding = stated ?? option ?? 'UTF-8';
  if (!isEncoding(encoding)) {
    const reason = `the file is in ${encoding}, an encoding that is not supported; save it as UTF-8`;
    throw new ConfigError('ENCODING', reason, { file, line: 1 });
  }

  const text = attempt(bytes, encoding, true);
  if (text === undefined) {
    const remedy = stated
      ? `the file itself says that it is, which wins over the encoding option, so save it again as ${encoding}`
      : "save the file as UTF-8, or name its encoding with the encoding option, such as 'windows-1252'";
    const position = endOf(validStart(bytes, encoding), file);
    throw new ConfigError('ENCODING', `this line is not valid ${encoding}; ${remedy}`, position);
  }
  if (text.includes('\0')) {
    const reason = 'there is a NUL character here, so the file is binary, or UTF-16 without a byte-order mark';
    const remedy = "save it as UTF-8, or set the encoding option to 'utf-16le' or 'utf-16be'";
    throw new ConfigError('ENCODING', `${reason}; ${remedy}`, endOf(text.slice(0, text.indexOf('\0')), file));
  }
  return text.replace(/^\ufeff+/, '');
}

export function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  return MARKS.find(([hex]) => start.startsWith(hex))?.[1];
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const label = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  // A declaration that can be read one byte to the letter is not in UTF-16, whatever it says.
  return label && /^utf-?16/i.test(label) ? undefined : label;
}

/** The text, or undefined if the bytes are not valid. Unless they are `whole`, they may end within a character. */
export function attempt(bytes: Buffer, encoding: string, whole: boolean): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    // Unless it is streaming, Node 20 reads windows-1252 as Latin-1, and loses € and curly quotes.
    return decoder.decode(bytes, { stream: true }) + (whole ? decoder.decode() : '');
  } catch {
    return undefined;
  }
}

/** The text before the first invalid byte, found by bisection because the decoder does not say where it is. */
function validStart(bytes: Buffer, encoding: string): string {
  let [good, bad, text] = [0, bytes.length + 1, ''];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    const start = attempt(bytes.subarray(0, middle), encoding, false);
    if (start === undefined) bad = middle;
    else [good, text] = [middle, start];
  }
  return text;
}

function endOf(text: string, file: string): Position {
  const lines = text.split(/\r\n?|\n/);
  return { file, line: lines.length, column: Number(lines.at(-1)?.length) + 1 };
}

export function isEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}
