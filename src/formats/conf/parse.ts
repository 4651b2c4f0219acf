// Apache-style files, as Perl's Config::General reads them for Config::Any.

import { ConfigError, type Position } from '../../base/errors.js';
import { MAX_DEPTH, MAX_LENGTH, tooDeep, tooLong } from '../../base/limits.js';
import { isMapping, type Mapping, newMapping } from '../../base/tree.js';
import { insideQuotes } from '../cursor.js';
import type { ConfDriver } from '../driver.js';
import { parseIni } from '../ini/parse.js';
import type { SourceText, Span, Text } from '../source.js';
import { refuseConflict } from '../syntax.js';
import { extentOf, faultAt, type Statement, statementsOf } from './lines.js';
import { sectionDialect } from './sections.js';
import { closedLater, foreignSyntaxCheck, hasSections, refuseFlatYaml } from './survey.js';
import { typed } from './typed.js';
import { type Scope, setVariable, substituteVariables } from './variables.js';

interface Block extends Scope {
  readonly data: Mapping;
  readonly outer?: Block;
  readonly opening?: Statement;
  /** Those of the words in its opening tag, if spans are wanted. */
  readonly spans?: readonly (Span | undefined)[];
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
  const driver = source.driver?.conf ?? {};
  if (hasSections(source, driver)) return parseIni(source, sectionDialect(source, driver));
  const block: Block = { data: newMapping(), depth: 1 };
  const parser: Parser = { source, driver, block, chain: [], seen: new Set(), added: 0 };
  readText(parser, source);
  if (parser.block.opening) throw faultAt(parser.block.opening, 'this block is never closed');
  return block.data;
}

function readText(parser: Parser, text: Text): void {
  parser.chain.push(text.file);
  refuseFlatYaml(text, parser.driver);
  const notEmpty = closedLater(text, parser.driver);
  const refuseForeign = foreignSyntaxCheck();
  for (const statement of statementsOf(text, parser.driver)) {
    refuseForeign(statement);
    if (statement.kind === 'open' && notEmpty.has(statement.offset)) {
      Object.assign(statement, { tag: statement.code.slice(1, -1), empty: false });
    }
    if (statement.kind === 'pair') setOption(parser, statement);
    else if (statement.kind === 'include') include(parser, statement);
    else if (statement.kind === 'open') openBlock(parser, statement);
    else closeBlock(parser, statement);
  }
  parser.chain.pop();
}

function setOption(parser: Parser, statement: Of<'pair'>): void {
  const { driver, block } = parser;
  const key = driver.lowerCaseNames ? statement.key.toLowerCase() : statement.key;
  const repeated = key in block.data;
  const quoted = insideQuotes(statement.value ?? '', '"');
  let text = quoted ?? statement.value;
  const isList = !repeated && driver.forceArray !== false && text !== null && /^\[[^\n]+\]$/.test(text);
  if (text && isList) text = text.slice(1, -1).trim() || ' ';

  text &&= expand(parser, text, statement).replace(/\\([$\\"#])/g, '$1');
  const value = text === null ? null : typed(parser.source, driver, text, quoted !== undefined || statement.literal);
  noteSpan(parser, block.data, key, 'pair', statement);
  if (repeated && !driver.mergeDuplicateOptions) append(parser, block.data, key, value, statement);
  else put(parser, block.data, key, isList ? [value] : value, statement);
  if (driver.interpolateVars && !isList && (!repeated || driver.mergeDuplicateOptions)) {
    setVariable(block, key, text, value, driver);
  }
}

function expand(parser: Parser, text: string, statement: Statement): string {
  if (!parser.driver.interpolateVars) return text;
  const grow = (length: number): void => addText(parser, length, statement);
  return substituteVariables(text, parser.block, parser.driver, positionOf(statement), grow);
}

function openBlock(parser: Parser, statement: Of<'open'>): void {
  const { driver, block: outer } = parser;
  if (outer.depth >= MAX_DEPTH) throw tooDeep(positionOf(statement));
  const [type = '', name] = splitTag(statement.tag).map((word) => expand(parser, word, statement));
  let holder = outer.data;
  let key = driver.lowerCaseNames ? type.toLowerCase() : type;
  const spans = [noteSpan(parser, holder, key, name === undefined ? 'header' : 'implied', statement)];
  if (name !== undefined) {
    if (!(key in holder)) put(parser, holder, key, newMapping(), statement);
    const group = holder[key];
    if (!isMapping(group)) throw faultAt(statement, 'this named block has the key of an earlier value or list');
    [holder, key] = [group, name];
    spans.push(noteSpan(parser, holder, key, 'header', statement));
  }

  const earlier = holder[key];
  const data: Mapping = driver.mergeDuplicateBlocks && isMapping(earlier) ? earlier : newMapping();
  if (earlier === undefined || earlier === data) put(parser, holder, key, data, statement);
  else if (driver.mergeDuplicateBlocks || (name === undefined && (earlier === null || typeof earlier !== 'object'))) {
    throw faultAt(statement, 'this block has the key of an earlier value; rename one of them');
  } else if (driver.mergeDuplicateOptions) {
    throw faultAt(statement, 'this block is repeated, which with mergeDuplicateOptions needs mergeDuplicateBlocks');
  } else append(parser, holder, key, data, statement);
  if (!statement.empty) parser.block = { data, outer, opening: statement, spans, depth: outer.depth + 1 };
}

function closeBlock(parser: Parser, statement: Statement): void {
  const { outer, spans = [] } = parser.block;
  if (!outer) throw faultAt(statement, 'this tag closes no block');
  for (const span of spans) if (span) span.end = extentOf(statement, parser.driver).end;
  parser.block = outer;
}

function noteSpan(
  { source, driver }: Parser,
  holder: Mapping,
  key: string,
  kind: Span['kind'],
  statement: Statement,
): Span | undefined {
  if (!source.span) return undefined;
  const span = { kind, ...extentOf(statement, driver), file: statement.in === source ? undefined : statement.in.file };
  source.span(holder, key, span);
  return span;
}

/** `type`, or `type name`; either may be in quotes. */
function splitTag(tag: string): string[] {
  const [first = '', quoted] = /^"([^"]+)"(?=\s|$)|^\S*/.exec(tag) ?? [];
  const rest = tag.slice(first.length).trim();
  return rest === '' ? [quoted ?? first] : [quoted ?? first, rest.replace(/^"([^"]+)"$/, '$1')];
}

function put({ source }: Parser, holder: Mapping, key: string, value: unknown, statement: Statement): void {
  holder[key] = value;
  source.mark?.(holder, key, positionOf(statement));
}

function append({ source }: Parser, holder: Mapping, key: string, value: unknown, statement: Statement): void {
  const earlier = holder[key];
  const list = Array.isArray(earlier) ? earlier : [earlier];
  holder[key] = list;
  source.mark?.(list, String(list.length), positionOf(statement));
  list.push(value);
}

function include(parser: Parser, statement: Of<'include'>): void {
  const { chain, seen, source, block } = parser;
  const position = positionOf(statement);
  if (chain.length >= MAX_DEPTH) throw tooDeep(position);
  for (const text of source.include?.(statement.target, statement.optional, position) ?? []) {
    if (chain.includes(text.file)) {
      throw new ConfigError('CYCLE', `this include is a loop: ${[...chain, text.file].join(' → ')}`, position);
    }
    // Reading a file into one block twice would turn each of its values into a list.
    block.included ??= new Set();
    if (block.included.has(text.file)) continue;
    block.included.add(text.file);
    if (seen.has(text.file)) addText(parser, Math.max(text.text.length, LEAST_INCLUDE_COST), statement);
    seen.add(text.file);
    refuseConflict(text);
    readText(parser, text);
  }
}

function addText(parser: Parser, length: number, statement: Statement): void {
  parser.added += length;
  if (parser.added > MAX_LENGTH) throw tooLong('the text that variables and includes repeat', positionOf(statement));
}

function positionOf(statement: Statement): Position & { file: string } {
  return { file: statement.in.file, line: statement.line };
}
