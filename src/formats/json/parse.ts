// JSON5, and with it JSON with comments and trailing commas. It builds no syntax tree, which for a large file would
// take many times the memory of its data.

import { MAX_DEPTH, tooDeep } from '../../base/limits.js';
import { equal, type Mapping } from '../../base/tree.js';
import type { SourceText } from '../source.js';
import { lineCounter, positionAt } from '../syntax.js';
import { peek, type Scanner, takeKey, takeScalar, unexpected } from './scanner.js';

export function parse(source: SourceText): unknown {
  const scanner: Scanner = { source, at: 0 };
  if (peek(scanner) === '') return undefined;
  const lineAt = source.mark && lineCounter(source.text);
  const data = takeValue({ scanner, path: [], lineAt });
  if (peek(scanner) !== '') throw unexpected(scanner);
  return data;
}

interface Parser {
  readonly scanner: Scanner;
  /** The keys that lead to the value being read. */
  readonly path: (string | number)[];
  readonly lineAt: ((offset: number) => number) | undefined;
}

function takeValue(parser: Parser): unknown {
  const { scanner, path } = parser;
  const first = peek(scanner);
  if (first !== '{' && first !== '[') return takeScalar(scanner);
  if (path.length >= MAX_DEPTH) throw tooDeep(positionAt(scanner.source, scanner.at));
  scanner.at++;
  const holder = (first === '{' ? {} : []) as Mapping;
  const close = first === '{' ? '}' : ']';
  while (peek(scanner) !== close) {
    takeEntry(parser, holder);
    if (peek(scanner) === ',') scanner.at++;
    else if (peek(scanner) !== close) throw unexpected(scanner);
  }
  scanner.at++;
  return holder;
}

function takeEntry(parser: Parser, holder: Mapping): void {
  const { scanner, path, lineAt } = parser;
  const { source, at: start } = scanner;
  const key = Array.isArray(holder) ? holder.length : takeKey(scanner);
  path.push(key);
  peek(scanner);
  const valueStart = scanner.at;
  const value = takeValue(parser);
  if (lineAt) {
    source.span?.(holder, String(key), { kind: 'pair', start, valueStart, end: scanner.at });
    const position = { file: source.file, line: lineAt(start) };
    source.mark?.(holder, String(key), position);
    if (Object.hasOwn(holder, key) && !equal(holder[key], value)) source.lose?.(path.map(String), position);
  }
  path.pop();
  if (key !== '__proto__') holder[key] = value;
}
