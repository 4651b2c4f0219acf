// Bytes to text, the same way for every format.

const lazy = {
  encodings: (): typeof import('./encodings.js') => require('./encodings.js'),
};

/** The text of a config file, with `\n` for each line end. Only XML may declare its encoding. */
export function decodeLines(bytes: Buffer, file: string, encoding: string | undefined, mayDeclare = false): string {
  const text = decode(bytes, file, encoding, mayDeclare);
  return text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text;
}

export function decode(bytes: Buffer, file: string, encoding: string | undefined, mayDeclare = false): string {
  if (encoding === undefined && !mayDeclare) {
    const text = bytes.toString();
    if (!text.includes('\ufffd') && !text.includes('\0') && !text.startsWith('\ufeff')) return text;
  }
  return lazy.encodings().decodeStrictly(bytes, file, encoding, mayDeclare);
}
