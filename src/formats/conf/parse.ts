// Apache-style files, as Perl's Config::General reads them for Config::Any.

import { ConfigError, type Place } from '../../base/errors.js';
import { MAX_DEPTH, MAX_LENGTH, tooDeep, tooLong } from '../../base/limits.js';
import { isMapping, type Mapping } from '../../base/tree.js';
import type { ConfDriver } from '../driver.js';
import { guessType } from '../scalars.js';
import type { SourceText, Text } from '../source.js';
import { syntaxError } from '../syntax.js';
import { type Statement, statementsOf } from './lines.js';
import { type Scope, substituteVariables } from './variables.js';

interface Block extends Scope {
  readonly data: Mapping;
  readonly outer?: Block;
  readonly opening?: Statement;
  readonly depth: number;
  included?: Set<string>;
}

interface Parser {
  readonly source: SourceText;
  readonly driver: ConfDriver;
  /** The innermost open block. An included file is as if pasted in, so it may close blocks that it did not open. */
  block: Block;
  /** The files being read, outermost first. */
  readonly chain: string[];
  readonly seen: Set<string>;
  /** Characters added by variables and by repeated includes, either of which can grow exponentially. */
  added: number;
}

/** A repeated include counts as at least this many characters, because following one is work even if it is short. */
const LEAST_INCLUDE_COST = 256;

type Of<Kind> = Extract<Statement, { kind: Kind }>;

export function parse(source: SourceText): Mapping {
  const block: Block = { data: Object.create(null), depth: 1 };
  const parser: Parser = { source, driver: source.driver?.conf ?? {}, block, chain: [], seen: new Set(), added: 0 };
  readText(parser, source);
  if (parser.block.opening) throw fail(parser.block.opening, 'this block is never closed');
  return block.data;
}

function readText(parser: Parser, text: Text): void {
  parser.chain.push(text.file);
  for (const statement of statementsOf(text, parser.driver)) {
    if (statement.kind === 'pair') setOption(parser, statement);
    else if (statement.kind === 'include') include(parser, statement);
    else if (statement.kind === 'open') openBlock(parser, statement);
    else if (parser.block.outer) parser.block = parser.block.outer;
    else throw fail(statement, 'this tag closes no block');
  }
  parser.chain.pop();
}

function setOption(parser: Parser, statement: Of<'pair'>): void {
  const { driver, block } = parser;
  const key = driver.lowerCaseNames ? statement.key.toLowerCase() : statement.key;
  const repeated = key in block.data;
  let text = statement.value;
  const quoted = text?.startsWith('"') && text.endsWith('"');
  if (text && quoted) text = text.slice(1, -1);
  const isList = !repeated && driver.forceArray !== false && text !== null && /^\[[^\n]+\]$/.test(text);
  if (text && isList) text = text.slice(1, -1).trim() || ' ';

  const value = text === null ? null : typed(parser, expand(parser, text, statement), quoted || statement.literal);
  if (repeated && !driver.mergeDuplicateOptions) append(parser, block.data, key, value, statement);
  else put(parser, block.data, key, isList ? [value] : value, statement);
  if (driver.interpolateVars && !isList && (!repeated || driver.mergeDuplicateOptions)) {
    block.variables ??= new Map();
    block.variables.set(key, driver.autoTrue && typeof value === 'boolean' ? Number(value) : value);
  }
}

function typed({ driver }: Parser, text: string, literal = false): unknown {
  if (driver.autoTrue && /^(?:on|yes|true|1)$/i.test(text)) return true;
  if (driver.autoTrue && /^(?:off|no|false|0)$/i.test(text)) return false;
  const plain = text.replace(/\\([$\\"#])/g, '$1');
  return literal || driver.coerce === false ? plain : guessType(plain);
}

function expand(parser: Parser, text: string, statement: Statement): string {
  if (!parser.driver.interpolateVars) return text;
  const grow = (length: number): void => addText(parser, length, statement);
  return substituteVariables(text, parser.block, parser.driver, placeOf(statement), grow);
}

function openBlock(parser: Parser, statement: Of<'open'>): void {
  const { driver, block: outer } = parser;
  if (outer.depth >= MAX_DEPTH) throw tooDeep(placeOf(statement));
  const [type = '', name] = splitTag(statement.tag).map((word) => expand(parser, word, statement));
  let holder = outer.data;
  let key = driver.lowerCaseNames ? type.toLowerCase() : type;
  if (name !== undefined) {
    if (!(key in holder)) put(parser, holder, key, Object.create(null), statement);
    const group = holder[key];
    if (!isMapping(group)) throw fail(statement, 'this named block has the key of an earlier value or list');
    [holder, key] = [group, name];
  }

  const earlier = holder[key];
  const data: Mapping = driver.mergeDuplicateBlocks && isMapping(earlier) ? earlier : Object.create(null);
  if (earlier === undefined || earlier === data) put(parser, holder, key, data, statement);
  else if (driver.mergeDuplicateBlocks || (name === undefined && (earlier === null || typeof earlier !== 'object'))) {
    throw fail(statement, 'this block has the key of an earlier value; rename one of them');
  } else if (driver.mergeDuplicateOptions) {
    throw fail(statement, 'this block is repeated, which with mergeDuplicateOptions needs mergeDuplicateBlocks');
  } else append(parser, holder, key, data, statement);
  if (!statement.empty) parser.block = { data, outer, opening: statement, depth: outer.depth + 1 };
}

/** `type`, or `type name`; either may be in quotes. */
function splitTag(tag: string): string[] {
  const [first = '', quoted] = /^"([^"]+)"(?=\s|$)|^\S*/.exec(tag) ?? [];
  const rest = tag.slice(first.length).trim();
  return rest === '' ? [quoted ?? first] : [quoted ?? first, rest.replace(/^"([^"]+)"$/, '$1')];
}

function put({ source }: Parser, holder: Mapping, key: string, value: unknown, statement: Statement): void {
  holder[key] = value;
  source.mark?.(holder, key, placeOf(statement));
}

function append({ source }: Parser, holder: Mapping, key: string, value: unknown, statement: Statement): void {
  const earlier = holder[key];
  const list = Array.isArray(earlier) ? earlier : [earlier];
  holder[key] = list;
  source.mark?.(list, String(list.length), placeOf(statement));
  list.push(value);
}

function include(parser: Parser, statement: Of<'include'>): void {
  const { chain, seen, source, block } = parser;
  const place = placeOf(statement);
  if (chain.length >= MAX_DEPTH) throw tooDeep(place);
  for (const text of source.include?.(statement.target, statement.optional, place) ?? []) {
    if (chain.includes(text.file)) {
      throw new ConfigError('CYCLE', `this include is a loop: ${[...chain, text.file].join(' → ')}`, place);
    }
    // Reading a file into one block twice would turn each of its values into a list.
    block.included ??= new Set();
    if (block.included.has(text.file)) continue;
    block.included.add(text.file);
    if (seen.has(text.file)) addText(parser, Math.max(text.text.length, LEAST_INCLUDE_COST), statement);
    seen.add(text.file);
    readText(parser, text);
  }
}

function addText(parser: Parser, length: number, statement: Statement): void {
  parser.added += length;
  if (parser.added > MAX_LENGTH) throw tooLong('the text that variables and includes repeat', placeOf(statement));
}

function placeOf(statement: Statement): Place & { file: string } {
  return { file: statement.in.file, line: statement.line };
}

function fail(statement: Statement, reason: string): ConfigError {
  return syntaxError(statement.in, statement.offset, reason);
}
