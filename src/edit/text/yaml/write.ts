// Values as YAML. Each scalar has one line, so that no text in it can be taken for a key or a comment.

import { dump } from 'js-yaml/browser';
import { isContainer } from '../../../base/tree.js';
import { escapeControls } from '../../../formats/write.js';
import { isFilled } from '../editor.js';
import { indented } from '../splices.js';

export interface BlockStyle {
  /** What a mapping's keys are indented by, and what a list's dashes are. */
  readonly step: string;
  readonly listStep: string;
}

/** What only the escapes of double quotes can hold, or what the reader refuses elsewhere. */
const NEEDS_ESCAPES = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u00a0\u2028\u2029\ufeff\ufffe\uffff]/u;

/** js-yaml decides on quotes by a regular expression, which runs out of stack on a far longer text. */
const LONGEST_BARE = 1_000_000;

/** `quote` is the one to use for a string, if that can hold it. */
export function inlineText(value: unknown, inFlow: boolean, quote = ''): string {
  if (Array.isArray(value)) return `[${value.map((item) => inlineText(item, true, quote)).join(', ')}]`;
  if (isContainer(value)) {
    const pairs = Object.entries(value).map(
      ([key, item]) => `${inlineText(key, true)}: ${inlineText(item, true, quote)}`,
    );
    return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
  }
  if (typeof value === 'string' && (quote === '"' || value.length > LONGEST_BARE || NEEDS_ESCAPES.test(value)))
    return escapeControls(JSON.stringify(value)).replace(
      /[\ufeff\ufffe\uffff]/g,
      (char) => `\\u${char.charCodeAt(0).toString(16)}`,
    );
  // PyYAML and libyaml refuse these bare between brackets.
  if (typeof value === 'string' && (quote === "'" || (inFlow && /\?|^:/.test(value))))
    return `'${value.replaceAll("'", "''")}'`;
  if (typeof value === 'boolean' || (Number.isSafeInteger(value) && !Object.is(value, -0))) return String(value);
  // js-yaml knows what needs quotes, also for readers of YAML 1.1.
  const item = dump([value], { lineWidth: -1, flowLevel: inFlow ? 0 : -1 }).trimEnd();
  return inFlow ? item.slice(1, -1) : item.slice(2);
}

/** The lines of one key, or without a key of one item. */
export function entryLines(key: string | undefined, value: unknown, style: BlockStyle, quote = ''): string[] {
  const lead = key === undefined ? '-' : `${inlineText(key, false)}:`;
  if (!isFilled(value)) return [`${lead} ${inlineText(value, false, quote)}`];
  const [first, ...rest] = blockLines(value, style);
  if (key === undefined) return [`- ${first}`, ...indented('  ', rest)];
  return [lead, ...indented(Array.isArray(value) ? style.listStep : style.step, [String(first), ...rest])];
}

export function blockLines(value: object, style: BlockStyle): string[] {
  return Object.entries(value).flatMap(([key, item]) =>
    entryLines(Array.isArray(value) ? undefined : key, item, style),
  );
}

/** The header and the lines of a block scalar, if one can hold the value. `sign` is `|` or `>`. */
export function blockScalar(value: unknown, sign: string): { header: string; lines: string[] } | undefined {
  if (typeof value !== 'string' || !/^\S/.test(value) || NEEDS_ESCAPES.test(value.replace(/[\n\t]/g, '')))
    return undefined;
  const lines = value.replace(/\n$/, '').split('\n');
  if (lines.at(-1)?.trim() === '') return undefined;
  return { header: (lines.length > 1 ? '|' : sign) + (value.endsWith('\n') ? '' : '-'), lines };
}
