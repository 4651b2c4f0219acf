// Perl data: parsed, never run.

import { MAX_DEPTH, tooDeep } from '../../base/limits.js';
import { isContainer, type Mapping, newMapping } from '../../base/tree.js';
import { exactInteger } from '../scalars.js';
import type { Text } from '../source.js';
import { positionAt } from '../syntax.js';
import { calculate, type Scalar, toText } from './scalars.js';
import { failAt, type Scanner, skipSpace, take, takeStrings } from './scanner.js';

type Value = Scalar | Mapping | unknown[];

const NOT_DATA = 'this is Perl code, which is never run; only hashes, lists, strings, numbers and undef are read';
const PRAGMA = /(?:use|no)\s+(?:strict|warnings|utf8|v?5[.\d_]*)\b(?!::)[-\w\s'"(),=>/]*;/y;
const WORD = /-?[a-z_][\w:]*/iy;
const NUMBER = /0x[\da-f_]+|0b[01_]+|0o?[0-7_]+|(?:(?:0|[1-9][\d_]*)(?:\.(?!\.)[\d_]*)?|\.\d[\d_]*)(?:e[-+]?\d+)?/iy;

/** Operators that group from the left, loosest first. */
const LEVELS = [/[-+]|\.(?!\.)/y, /\*(?!\*)|[/%]/y];

export function parse(source: Text): unknown {
  const scanner: Scanner = { source, at: 0 };
  const atEnd = (): boolean => take(scanner, /$/y) !== null || scanner.at > source.text.length;
  while (take(scanner, PRAGMA));
  if (atEnd()) return undefined;
  take(scanner, /return\b/y);
  const values = expression(scanner, 0);
  while (take(scanner, /;/y));
  if (!atEnd()) throw failAt(scanner, NOT_DATA);
  return values.length === 1 ? toData(values[0] ?? null) : values.map(toData);
}

/** Every expression is a list of values, because parentheses and `qw` flatten into what holds them. */
function expression(scanner: Scanner, depth: number, level = 0): Value[] {
  const operators = LEVELS[level];
  if (!operators) return signed(scanner, depth);
  let left = expression(scanner, depth, level + 1);
  for (let operator = take(scanner, operators); operator; operator = take(scanner, operators)) {
    left = operate(scanner, left, operator, expression(scanner, depth, level + 1));
  }
  return left;
}

function signed(scanner: Scanner, depth: number): Value[] {
  // A sign or parentheses around each level may go with it. The exact limit is applied to the data.
  if (depth > 3 * MAX_DEPTH) throw tooDeep(positionAt(scanner.source, scanner.at));
  const key = takeBareKey(scanner);
  if (key !== undefined) return [key];
  const sign = take(scanner, /[-+]/y);
  if (sign) {
    const operand = signed(scanner, depth + 1);
    return sign[0] === '+' ? operand : operate(scanner, [0n], sign, operand);
  }
  const base = term(scanner, depth);
  const power = take(scanner, /\*\*/y);
  return power ? operate(scanner, base, power, signed(scanner, depth + 1)) : base;
}

function operate(scanner: Scanner, left: Value[], operator: RegExpExecArray, right: Value[]): Value[] {
  const [a, b] = [left, right].map((values) =>
    values.length === 1 && !isContainer(values[0]) ? values[0] : undefined,
  );
  const result = a === undefined || b === undefined ? undefined : calculate(a, operator[0], b);
  if (result === undefined) throw failAt(scanner, 'this operator cannot be applied to these values', operator.index);
  return [result];
}

/** A word before `=>` is a string, whatever else it could mean. */
function takeBareKey(scanner: Scanner): string | undefined {
  const word = take(scanner, WORD);
  if (!word) return undefined;
  const { jump } = scanner;
  if (take(scanner, /(?==>)/y)) return word[0];
  Object.assign(scanner, { at: word.index, jump });
  return undefined;
}

function term(scanner: Scanner, depth: number): Value[] {
  const open = take(scanner, /[[({]/y);
  if (open) {
    const values = listUntil(scanner, open, depth + 1);
    if (open[0] === '(') return values;
    return [open[0] === '[' ? values.map(toData) : toHash(scanner, values, open.index)];
  }
  const number = take(scanner, NUMBER);
  if (number) {
    if (/^\.?\d/.test(scanner.source.text.slice(scanner.at, scanner.at + 2))) {
      throw failAt(scanner, 'this is not a number; put it in quotes', number.index);
    }
    return [toNumber(number[0].replaceAll('_', ''))];
  }
  if (take(scanner, /undef\b(?:\s*\(\s*\))?/y)) return [null];
  const strings = takeStrings(scanner);
  if (strings) return strings;
  throw failAt(scanner, scanner.at < scanner.source.text.length ? NOT_DATA : 'the file ends where a value should be');
}

function listUntil(scanner: Scanner, open: RegExpExecArray, depth: number): Value[] {
  const close = { '(': ')', '[': ']', '{': '}' }[open[0]];
  const values: Value[] = [];
  for (let separated = true; ; separated = false) {
    while (take(scanner, /,|=>/y)) separated = true;
    skipSpace(scanner);
    const next = scanner.source.text[scanner.at];
    if (next === undefined) throw failAt(scanner, 'this bracket is never closed', open.index);
    if (next === close) break;
    if (!separated) throw failAt(scanner, `expected a comma or ${close}; Perl code is never run`);
    for (const value of expression(scanner, depth)) values.push(value);
  }
  scanner.at++;
  return values;
}

function toHash(scanner: Scanner, values: Value[], offset: number): Mapping {
  if (values.length % 2 === 1) throw failAt(scanner, 'this hash has a key without a value', offset);
  const hash: Mapping = newMapping();
  for (let index = 0; index < values.length; index += 2) {
    const key = values[index] ?? null;
    if (key === null || isContainer(key)) throw failAt(scanner, 'a key of this hash is no string or number', offset);
    hash[toText(key)] = toData(values[index + 1] ?? null);
  }
  return hash;
}

function toNumber(written: string): Scalar {
  if (!/^0[xbo]|^\d+$/i.test(written)) return Number(written);
  const integer = written.replace(/^0(?=\d)/, '0o').replace(/^0[xbo]$/i, '0');
  return integer.length <= 66 ? BigInt(integer) : exactInteger(integer);
}

function toData(value: Value): unknown {
  return typeof value === 'bigint' ? exactInteger(String(value)) : value;
}
