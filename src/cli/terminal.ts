// What reaches the terminal. Keys, values and file names are data, and must not be able to steer it.
import fs from 'node:fs';
import { isContainer } from '../base/tree.js';

export function print(text: string): void {
  write(`${text}\n`);
}

export function write(text: string): void {
  // Into a file, Node's stream writes as much as fits and drops the rest in silence.
  try {
    if (fs.fstatSync(process.stdout.fd).isFile()) fs.writeFileSync(process.stdout.fd, text);
    else process.stdout.write(text, (error) => error && endOnFailedOutput(error));
  } catch (error) {
    endOnFailedOutput(error as Error);
  }
}

export function endOnFailedOutput(error: NodeJS.ErrnoException): never {
  // The reader has seen enough, as `head` has.
  if (error.code === 'EPIPE') process.exit();
  complain(`the output cannot be written, and is not complete: ${error.message}`);
  process.exit(1);
}

/** Only the indented lines of a list of problems stay lines. */
export function complain(message: string): void {
  process.stderr.write(`confind: ${message.split('\n  ').map(printable).join('\n  ')}\n`);
}

export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A value on one line. A long mapping or list is cut short. */
export function inline(value: unknown): string {
  const text = JSON.stringify(value);
  return isContainer(value) && text.length > 100 ? `${text.slice(0, 99)}…` : text;
}

export function printTable(rows: readonly { cells: readonly string[]; dim: boolean }[]): void {
  const colour = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const table = rows.map(({ cells }) => cells.map(printable));
  const widthOf = (column: number): number =>
    table.reduce((most, cells) => Math.max(most, cells[column]?.length ?? 0), 0);
  const widths = table[0]?.map((_, column) => widthOf(column)) ?? [];
  table.forEach((cells, row) => {
    const line = `  ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')}`.trimEnd();
    print(colour && rows[row]?.dim ? `\x1b[2m${line}\x1b[22m` : line);
  });
}
