/** An integer, decimal or with 0x, 0o or 0b. If a double cannot be trusted with it, a string of its digits. */
export function exactInteger(written: string): number | string {
  const sign = written.startsWith('-') ? '-' : '';
  const digits = written.replace(/^[-+]/, '');
  const value = Number(digits);
  if (Number.isSafeInteger(value)) return sign ? -value : value;
  // Converting a base takes more than linear time, so a number of absurd length stays as it is written.
  return sign + (/^0[xob]/i.test(digits) && digits.length < 1000 ? BigInt(digits) : digits);
}

/**
 * The type of a word in a format that has none. A number is converted only if it prints back exactly as written, and
 * with `asWritten` so is a boolean.
 */
export function guessType(text: string, asWritten = false): string | number | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  if (!asWritten && /^(?:True|TRUE|False|FALSE)$/.test(text)) return text[0] === 'T';
  const number = Number(text);
  if (!Number.isFinite(number) || String(number) !== text) return text;
  return /^-?\d+$/.test(text) ? exactInteger(text) : number;
}
