// Values as TOML.

import { unlessRefused } from '../../../base/errors.js';
import { isContainer, isMapping, type Mapping, valueAt } from '../../../base/tree.js';
import { parse } from '../../../formats/toml/parse.js';
import { escapeControls } from '../../../formats/write.js';
import { isFilled } from '../editor.js';
import { indented } from '../splices.js';

const DATE_OR_TIME = /^(?:\d{4}-\d\d-|\d\d:)[-+:.\dTZ ]+$/i;

export interface SectionStyle {
  readonly indent: string;
  readonly sign: string;
}

export function needsHeader(value: unknown): boolean {
  return isFilled(value) && (!Array.isArray(value) || value.every(isMapping));
}

/** Those of a table, or of an array of tables. Each section begins with an empty line. */
export function sectionLines(keys: readonly string[], value: unknown, style: SectionStyle): string[] {
  const name = keyText(...keys);
  return [value].flat().flatMap((table) => {
    const entries = Object.entries(table as Mapping);
    const pairs = entries
      .filter(([, item]) => !needsHeader(item))
      .map(([key, item]) => keyText(key) + style.sign + valueText(item));
    const header = Array.isArray(value) ? ['', `[[${name}]]`] : pairs.length > 0 ? ['', `[${name}]`] : [];
    const inner = entries.flatMap(([key, item]) =>
      needsHeader(item) ? sectionLines([...keys, key], item, style) : [],
    );
    return [...header, ...indented(style.indent, pairs), ...inner];
  });
}

export function keyText(...keys: readonly string[]): string {
  return keys.map((key) => (/^[\w-]+$/.test(key) ? key : stringText(key, ''))).join('.');
}

/** `old` is the text of the value that it replaces, whose manner it keeps. */
export function valueText(value: unknown, old = ''): string {
  if (typeof value === 'string') return DATE_OR_TIME.test(old) && isDateOrTime(value) ? value : stringText(value, old);
  if (typeof value === 'number') return numberText(value, old);
  if (!isContainer(value)) return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => valueText(item)).join(', ')}]`;
  const pairs = Object.entries(value).map(([key, item]) => `${keyText(key)} = ${valueText(item)}`);
  return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
}

/** Whether it may stand without quotes. TOML 1.0 asks for the seconds. */
function isDateOrTime(value: string): boolean {
  const read = asReadBare(value);
  return read === value || (typeof read === 'string' && /\d\d:\d\d:\d\d/.test(value));
}

/** A time is read back with its milliseconds. */
export function asReadBare(value: unknown): unknown {
  if (typeof value !== 'string' || !DATE_OR_TIME.test(value)) return undefined;
  return valueAt(
    unlessRefused(() => parse({ file: '', format: 'toml', text: `value = ${value}` })),
    ['value'],
  );
}

/** To readers in other languages, a float is another type than an integer. */
function numberText(value: number, old: string): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const isFloat = /^[-+]?[\d_]+[.e]/i.test(old) || !Number.isSafeInteger(value);
  return isFloat && /^-?\d+$/.test(String(value)) ? `${value}.0` : String(value);
}

function stringText(value: string, old: string): string {
  const basic = escapeControls(JSON.stringify(value));
  const [quotes = '"'] = /^(?:'''|"""|')/.exec(old) ?? [];
  // A line end right after the opening quotes is no part of the text.
  const opening = value.includes('\n') ? `${quotes}\n` : quotes;
  if (quotes === '"""')
    return opening + basic.slice(1, -1).replace(/\\./g, (found) => (found === '\\n' ? '\n' : found)) + quotes;
  const needsEscapes = basic.replace(quotes === "'" ? /\\["\\t]/g : /\\["\\tn]/g, '').includes('\\');
  const fits = quotes !== '"' && !needsEscapes && !value.includes(quotes) && !value.endsWith("'");
  return fits ? opening + value + quotes : basic;
}
