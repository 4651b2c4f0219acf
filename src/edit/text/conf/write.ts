// Values as Apache-style conf.

import { isContainer, isMapping } from '../../../base/tree.js';
import type { SourceText } from '../../../formats/source.js';
import { indented } from '../splices.js';
import { nameAt, type Setting, spellingOf, unspellable } from '../untyped.js';

const SYNTAX_IN_KEY = /^[<[;]|[\s=#]|\\$/;
const SYNTAX_IN_TAG = /^\/|[<>"#]/;

export interface Writer {
  readonly source: SourceText;
  /** What the inside of a block is indented by. */
  readonly step: string;
}

/** Whether it is written after its key, once. */
export function isOneValue(value: unknown): boolean {
  const [item, ...more] = Array.isArray(value) ? value : [value];
  return item !== null && item !== undefined && !isContainer(item) && more.length === 0;
}

/** `margin` is the indentation of its key, and `old` the text of the value that it replaces. */
export function valueText({ source, step }: Writer, setting: Setting, margin: string, old = ''): string {
  const plain = String(setting.value);
  const texts = [plain, plain.replace(source.driver?.conf?.interpolateVars ? /[\\"#$]/g : /[\\"#]/g, '\\$&')];
  const forms = Array.isArray(setting.value) ? texts.map((each) => `[ ${each} ]`) : texts;
  const bare = forms.filter((each) => each !== '' && !each.startsWith('='));
  const quoted = forms.map((each) => `"${each}"`);
  const hereDocuments = forms.map((each) => hereDocument(each, margin + step));
  return spellingOf(source, setting, [...(old.startsWith('"') ? quoted : []), ...bare, ...quoted, ...hereDocuments]);
}

function hereDocument(text: string, margin: string): string {
  const lines = text.split('\n');
  const taken = new Set(lines.map((line) => line.trim()));
  let marker = 'END';
  while (taken.has(marker)) marker += '_';
  return [`<<${marker}`, ...[...lines, marker].map((line) => line && margin + line)].join('\n');
}

/** The last key of the path, as it is written before a value or in a tag. */
export function nameOf({ source }: Writer, { value, path }: Setting): string {
  if (![value].flat().every(isMapping)) return nameAt(source, path, SYNTAX_IN_KEY);
  const name = nameAt(source, path, SYNTAX_IN_TAG);
  return /\s|\/$/.test(name) ? `"${name}"` : name;
}

/** `name` is the key, or for a named block its two words. A here-document is one line, and has the margin inside. */
export function linesOf(writer: Writer, name: string, setting: Setting, margin: string): string[] {
  const { source, step } = writer;
  const { value, path, sign } = setting;
  if (value === null) return [name];
  if (isOneValue(value)) return [name + sign + valueText(writer, setting, margin)];
  const inner = Object.entries(value as object).map(([key, item]) => ({ value: item, path: [...path, key], sign }));
  if (isMapping(value)) {
    const inside = inner.flatMap((each) => linesOf(writer, nameOf(writer, each), each, margin + step));
    return [`<${name}>`, ...indented(step, inside), `</${/^"[^"]*"|^\S*/.exec(name)?.[0]}>`];
  }
  if (inner.length < 2 || inner.some((each) => Array.isArray(each.value))) throw unspellable(source, path);
  return inner.flatMap((each) => linesOf(writer, name, each, margin));
}
