// An enum or a namespace may be declared twice, and tsc lets each part use the members of the other by their bare names.
// Neither of our compilers does, and both would take such a name for a variable outside.

import { addTo } from '../../base/tree.js';
import { positionAt } from '../../formats/syntax.js';
import type { Token } from './tokens.js';

/** Throws a SyntaxError for such a use. */
export function refuseMergedUses(tokens: readonly Token[], text: string): void {
  const bodiesByName = new Map<string, Token[]>();
  for (const [index, token] of tokens.entries()) {
    const [before, keyword, name] = [tokens[index - 3], tokens[index - 2], tokens[index - 1]];
    const isBody =
      token.kind === '{' && /^(?:enum|namespace|module)$/.test(keyword?.text ?? '') && before?.text !== 'declare';
    if (isBody) addTo(bodiesByName, `${token.within?.start} ${name?.text}`, token);
  }
  for (const bodies of [...bodiesByName.values()].filter(({ length }) => length > 1)) {
    const members = new Map<string, Token | undefined>();
    const isMember = ({ within }: Token, index: number): boolean =>
      bodies.includes(within as Token) &&
      (/^[{,]$/.test(tokens[index - 1]?.kind ?? '') ||
        (tokens[index - 2]?.kind === 'export' && !/^(?:type|interface)$/.test(tokens[index - 1]?.text ?? '')));
    for (const [index, token] of tokens.entries())
      if (token.kind === 'name' && isMember(token, index)) members.set(token.text, token.within);

    const use = tokens.find((token, index) => {
      const [home, body] = [members.get(token.text), bodyAround(token, bodies)];
      return (
        home &&
        body &&
        home !== body &&
        !isMember(token, index) &&
        tokens[index - 1]?.kind !== '.' &&
        tokens[index + 1]?.kind !== ':'
      );
    });
    if (!use) continue;
    const reason = `${use.text} is a member of another declaration of this enum or namespace; write its full name`;
    throw Object.assign(new SyntaxError(reason), { loc: positionAt({ file: '', text }, use.start) });
  }
}

function bodyAround({ within }: Token, bodies: readonly Token[]): Token | undefined {
  return within && (bodies.includes(within) ? within : bodyAround(within, bodies));
}
