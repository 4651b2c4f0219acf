// What a TypeScript file needs, going by its tokens. No comment or string has a say.

import { parse } from 'sucrase/dist/esm/parser/index.js';
import { formatTokenType } from 'sucrase/dist/esm/parser/tokenizer/types.js';

export interface Survey {
  /** It has syntax that Sucrase would drop or get wrong. */
  readonly needsBabel: boolean;
  /** Without its types it may have no export left, and is still no CommonJS. */
  readonly isModule: boolean;
  readonly hasEnum: boolean;
  /** The offsets that need a semicolon, or taking the types away would run two statements together. */
  readonly breaks: readonly number[];
}

interface Token {
  /** `name`, `string` and so on, or else the keyword or the sign itself. */
  readonly kind: string;
  readonly text: string;
  readonly start: number;
  readonly isType: boolean;
  readonly startsLine: boolean;
  /** The innermost bracket that is open around it. */
  readonly within: Token | undefined;
}

/** What would go on with the expression before it. */
const CONTINUES = /^[([`+\-*/<]$/;
const DECLARES = /^(?:type|interface|declare|abstract|function|async|export|import|namespace|module)$/;

/** Throws Sucrase's SyntaxError. */
export function survey(text: string): Survey {
  try {
    return surveyTokens(tokensOf(text));
  } catch (error) {
    // Sucrase cannot read the decorator of a parameter.
    if (text[Number((error as { pos?: number }).pos)] !== '@') throw error;
    return { needsBabel: true, isModule: false, hasEnum: true, breaks: [] };
  }
}

function surveyTokens(tokens: readonly Token[]): Survey {
  const isFollowed = (word: RegExp, test: (next: Token, token: Token, index: number) => boolean): boolean =>
    tokens.some((token, index) => {
      const next = tokens[index + 1];
      return (
        !!next &&
        word.test(token.text) &&
        token.kind !== 'template' &&
        tokens[index - 1]?.kind !== '.' &&
        test(next, token, index)
      );
    });
  const namesSomething = (next: Token): boolean => next.kind === 'name' && !next.startsLine;

  const hasNamespace = isFollowed(
    /^(?:namespace|module)$/,
    (next, { isType, within }, index) =>
      isType &&
      !within?.isType &&
      namesSomething(next) &&
      tokens[index - 1]?.text !== 'declare' &&
      /^[{.]$/.test(tokens[index + 2]?.kind ?? ''),
  );
  const hasUsing = isFollowed(
    /^using$/,
    (next, { isType }, index) => !isType && namesSomething(next) && /^[=:]$|^of$/.test(tokens[index + 2]?.text ?? ''),
  );
  // A line end that is left where the types were would end the statement.
  const wrapsTypes = isFollowed(
    /^(?:return|throw|yield)$/,
    (next, _, index) => next.isType && typesFrom(tokens, index + 1).some(({ startsLine }) => startsLine),
  );
  return {
    needsBabel:
      hasNamespace || hasUsing || wrapsTypes || tokens.some(({ kind, within }) => kind === '@' && !within?.isType),
    isModule: isFollowed(/^export$/, (next, { kind, within }) => kind === 'export' && !within && next.kind !== '='),
    hasEnum: tokens.some(({ kind, isType }) => kind === 'enum' && !isType),
    breaks: [...breaksIn(tokens)],
  };
}

function tokensOf(text: string): Token[] {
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

/** The tokens of types from this one on, and the first token after them. */
function typesFrom(tokens: readonly Token[], first: number): Token[] {
  let end = first;
  while (tokens[end]?.isType) end++;
  return tokens.slice(first, end + 1);
}

function* breaksIn(tokens: readonly Token[]): Generator<number> {
  /** The first of the type tokens that have been passed, if the last token was one. */
  let typeStart: Token | undefined;
  for (const [index, token] of tokens.entries()) {
    const { kind, text, start, isType, startsLine, within } = token;
    const continues = kind === 'regexp' || (kind !== 'template' && CONTINUES.test(text));
    if (continues && within?.kind !== '(' && !within?.isType) {
      // Sucrase takes away the semicolon of a statement that it removes, even one that starts the next line.
      const afterSemicolon = tokens[index - 1]?.kind === ';';
      const ends =
        DECLARES.test(typeStart?.text ?? '') ||
        (/^(?:as|satisfies)$/.test(typeStart?.text ?? '') && /^[([`]$/.test(text));
      if (afterSemicolon || (ends && startsLine && !isType)) yield start;
    }
    // `x as T` may have a statement of types after it.
    const beginsStatement = startsLine && !within?.isType && DECLARES.test(text);
    typeStart = !isType ? undefined : beginsStatement ? token : (typeStart ?? token);
  }
}
