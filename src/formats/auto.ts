// Tells a format from the text. INI and conf can read almost anything, so they are never tried on what is evidently a
// broken file of another format.

import path from 'node:path';
import { ConfigError, unlessRefused } from '../base/errors.js';
import { isMapping, mapLeaves } from '../base/tree.js';
import type { SourceText } from './source.js';
import { syntaxError, UNSPACED_COLON } from './syntax.js';

/** Strictest first. */
const ANY = ['json', 'xml', 'toml', 'yaml', 'conf'];

const YAML_LINE = /^(?:---|%YAML|- |(?:[^\s=<[#]+|"[^"\n]*"|'[^'\n]*')[ \t]*:(?:\s|$))/m;
const HEADER = /^[ \t]*\[\[?[^\],\n]+\]\]?[ \t]*(?:[#;].*)?$/m;
const BLOCK = /^[ \t]*<(?:\/|<include\s).*>[ \t]*$/m;
const HERE_DOCUMENT = /^[ \t]*[^\s#]+[ \t]+<<[ \t]*\w+[ \t]*$/m;
const JAVASCRIPT_EXPORT = /^(?:module\.exports[ \t]*=|export[ \t]+default\b(?![ \t]*[:=]))/m;
/** `semi:false` or `tags:[a, b]`, but not `Model::DB`, the key of `a:b: c` or that of `a:b=c`. */
const LACKS_SPACE = /^[\w$.-]+:(?!:)(?:["'[{].*|[^\s=]*[^\s=:])$/;
/** Text that only starts like a TOML list: `[2001:db8::1]`, `[0-9]+`, `[1] first`. */
const BRACKETED_TEXT = /\[(?![\d.]+\][ \t]*(?:#|$))(?:\d|[a-fA-F]*:)[^\s,\]]*\]/;

/**
 * The first likely format that reads the text as a mapping, and that mapping. An rc file that is evidently of no format is
 * YAML, unless it has several lines of conf.
 */
export function detect(
  given: SourceText,
  parse: (source: SourceText) => unknown,
  { isRcFile, mayBeList }: { isRcFile: boolean; mayBeList: boolean },
): { source: SourceText; data: unknown } {
  if (isRcFile) refuseMisreadings(given, parse);
  // `["a"]` alone is also the header of an empty table.
  const evident = mayBeList && isJsonList(given.text) ? ['json'] : likelyFormats(given.text);
  const formats = evident ?? (isRcFile ? ['yaml', ...(hasConfLines(given.text) ? ['conf'] : [])] : ANY);
  const failures = new Map<string, ConfigError>();
  for (const format of formats) {
    const source = { ...given, format };
    try {
      const data = parse(source);
      if (isMapping(data) || formats.length === 1) return { source, data };
    } catch (error) {
      if (!(error instanceof ConfigError) || error.code !== 'PARSE') throw error;
      failures.set(format, error);
    }
  }
  const likeliest = failures.get(formats.at(-1) ?? '');
  if (formats !== ANY && likeliest) throw likeliest;
  const reasons = [...failures].map(([format, { message }]) => `\n  as ${format}: ${message}`).join('');
  throw new ConfigError('PARSE', `no format reads this file as a mapping; name its format${reasons}`, given);
}

/** What people put into an rc file by mistake, and INI or conf would read as other keys. */
function refuseMisreadings(source: SourceText, parse: (source: SourceText) => unknown): void {
  const { file, text } = source;
  const code = text.search(JAVASCRIPT_EXPORT);
  if (code >= 0 && !exportsAreInStrings(source, parse))
    throw syntaxError(source, code, `this is JavaScript; rename the file to ${path.basename(file)}.js`);
  const lines = [...text.matchAll(/^[ \t]*([^\s#;].*)/gm)];
  const [first] = lines;
  if (first && lines.every(([, line = '']) => LACKS_SPACE.test(line.replace(/\s#.*/, '').trimEnd())))
    throw syntaxError(source, text.indexOf(':', first.index), UNSPACED_COLON);
}

/** Whether the file is data, in which each line that looks like an export is a part of a value. */
function exportsAreInStrings(source: SourceText, parse: (source: SourceText) => unknown): boolean {
  const countIn = (text: string): number => text.split(JAVASCRIPT_EXPORT).length - 1;
  const found = unlessRefused(() => detect(source, parse, { isRcFile: false, mayBeList: false }));
  // No script is valid JSON5, so there such a line may also stand in a comment.
  if (found?.source.format === 'json') return true;
  let inStrings = 0;
  mapLeaves(found?.data, (leaf) => {
    if (typeof leaf === 'string') inStrings += countIn(leaf);
  });
  return inStrings >= countIn(source.text);
}

function isJsonList(text: string): boolean {
  try {
    return Array.isArray(JSON.parse(text));
  } catch {
    return false;
  }
}

/** The formats to try. If all fail, the error is that of the last. */
function likelyFormats(text: string): string[] | undefined {
  const first = /^[ \t]*([^\s#;].*)/m.exec(text)?.[1] ?? '';
  const opening = text.slice(text.indexOf(first));
  if (/^\{\s*"/.test(opening) || (first.startsWith('//') && /^\{/m.test(text))) return ['json'];
  if (first.startsWith('{')) return ['json', 'yaml'];
  if (first.startsWith('/*')) return /\*\/\s*\{/.test(text) ? ['json'] : ['conf'];
  if (first.startsWith('<')) {
    if (/^<[?!]/.test(first) || /[^\s>]<\/\w|^[ \t]*<[\w:.-]+\s+[\w:.-]+=["']/m.test(text)) return ['xml'];
    return BLOCK.test(text) ? ['xml', 'conf'] : undefined;
  }
  if (first.search(YAML_LINE) === 0) return /^\[\w.*\]$/m.test(text) ? ['yaml', 'ini'] : ['yaml'];
  if (BLOCK.test(text)) return ['toml', 'yaml', 'conf'];
  // What is left has `key = value` or `[section]` first, or is not evident.
  if (!HEADER.test(first) && !/^(?:[^=:]+|\S+\s*)=/.test(first)) {
    if (HERE_DOCUMENT.test(text)) return ['yaml', 'conf'];
    return YAML_LINE.test(text) ? ['yaml'] : undefined;
  }
  if (isEvidentlyToml(text)) return ['toml'];
  const lacksEquals = /^[^\s#;=]+(?:[ \t]+[^\s=:][^=\n]*)?$/m.test(text);
  return ['toml', lacksEquals && !HEADER.test(text) ? 'conf' : 'ini'];
}

/** One line could be any stray words. Lines that all have a colon are YAML whose keys have spaces. */
function hasConfLines(text: string): boolean {
  const lines = text.replaceAll('\\\n', '\n\\').match(/^[ \t]*[^\s#;].*/gm) ?? [];
  const [first = ''] = lines;
  if (lines.length < 2 || /^\s*["'[|>&!]/.test(first) || first.trimEnd().endsWith(':')) return false;
  return !lines.every((line) => /:(?:\s|$)|^\s*- /.test(line));
}

/** It has what only TOML has, and does not leave all of its strings unquoted, as INI does. */
function isEvidentlyToml(text: string): boolean {
  const hasValue = (value: RegExp): boolean => new RegExp(`^[^#;=\\n]+=[ \\t]*(?:${value.source})`, 'm').test(text);
  if (/^[ \t]*\[\[/m.test(text)) return true;
  if (/^[ \t]*;/m.test(text)) return false;
  const hasBareText = hasValue(/(?!true\b|false\b)[^\s"'[{\d+-]/) || hasValue(BRACKETED_TEXT);
  const structure = /\[[ \t]*(?:["'[{\d\]]|$)|\{[ \t]*[\w"-]+[ \t]*=/;
  const hasStructure = hasValue(new RegExp(`(?!${BRACKETED_TEXT.source})(?:${structure.source})`));
  return hasStructure ? !hasBareText || /["']/.test(text) : !hasBareText && hasValue(/"[^"\n]*$/);
}
