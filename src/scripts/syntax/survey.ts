// What a TypeScript file needs, going by its tokens. No comment or string has a say.

import { refuseMergedUses } from './merging.js';
import { type Token, tokensOf } from './tokens.js';

interface Survey {
  /** It has syntax that Sucrase would drop or get wrong. */
  readonly needsBabel: boolean;
  /** Without its types it may have no export left, and is still no CommonJS. */
  readonly isModule: boolean;
  /** The offsets just inside the `{` of each enum. */
  readonly enums: readonly number[];
  /** The offsets that need a semicolon, or taking the types away would run two statements together. */
  readonly breaks: readonly number[];
  /** The offsets of the `!` in `name!: Type`, which Babel refuses on a decorated field. */
  readonly assertions: readonly number[];
}

/** What would go on with the expression before it. */
const CONTINUES = /^[([`+\-*/<]$/;
const DECLARES = /^(?:type|interface|declare|abstract|function|async|export|import|namespace|module)$/;

/** Throws Sucrase's SyntaxError. */
export function survey(text: string): Survey {
  try {
    const tokens = tokensOf(text);
    refuseMergedUses(tokens, text);
    return surveyTokens(tokens);
  } catch (error) {
    // Sucrase cannot read the decorator of a parameter.
    if (text[Number((error as { pos?: number }).pos)] !== '@') throw error;
    return { needsBabel: true, isModule: false, enums: [], breaks: [], assertions: [] };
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
    enums: tokens
      .filter(({ kind, isType }, index) => kind === '{' && !isType && tokens[index - 2]?.kind === 'enum')
      .map(({ start }) => start + 1),
    breaks: [...breaksIn(tokens)],
    assertions: tokens
      .filter(({ text }, index) => text === '!' && tokens[index + 1]?.isType && tokens[index + 1]?.kind === ':')
      .map(({ start }) => start),
  };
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
