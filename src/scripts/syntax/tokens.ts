// A TypeScript file as Sucrase's tokens.

import { parse } from 'sucrase/dist/esm/parser/index.js';
import { formatTokenType } from 'sucrase/dist/esm/parser/tokenizer/types.js';

export interface Token {
  /** `name`, `string` and so on, or else the keyword or the sign itself. */
  readonly kind: string;
  readonly text: string;
  readonly start: number;
  readonly isType: boolean;
  readonly startsLine: boolean;
  /** The innermost bracket that is open around it. */
  readonly within: Token | undefined;
}

export function tokensOf(text: string): Token[] {
  const open: Token[] = [];
  let previousEnd = 0;
  return parse(text, false, true, false).tokens.map(({ type, start, end, isType }) => {
    const kind = formatTokenType(type);
    if (kind === ')' || kind === ']' || kind === '}') open.pop();
    const startsLine = text.slice(previousEnd, start).includes('\n');
    const token = { kind, text: text.slice(start, end), start, isType, startsLine, within: open.at(-1) };
    if (kind === '(' || kind === '[' || kind === '{' || kind === '${') open.push(token);
    previousEnd = end;
    return token;
  });
}
