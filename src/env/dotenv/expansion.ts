// `${NAME}` and a shell's other forms of it, in a .env file. A variable is expanded only when it is used.

import { endOfReference } from '../../base/braces.js';
import { plainName } from '../../base/environment.js';
import { ConfigError } from '../../base/errors.js';
import { MAX_LENGTH, tooLong } from '../../base/limits.js';
import type { Context, Variable } from '../../context/context.js';
import { textOf, variableNamed } from '../../context/variables.js';
import { looksSecret } from '../../secrets/names.js';

/** The inside of `${…}`, in its parts. */
interface Reference {
  readonly name: string;
  /** `-` gives a default, `+` a replacement, and `?` a message. After a colon, an empty variable counts as unset. */
  readonly operator: string;
  readonly word: string;
}

const OPERATOR = /:-|^[\w.-]+:?[-+?]/;

const MOST_LINKS = 1000;

/** The variables that are being expanded now, outermost first. */
const chain: Variable[] = [];

export function expandable(context: Context, variable: Variable): Variable {
  let result: ReturnType<typeof expand> | undefined;
  return { ...variable, expand: () => (result ??= expand(context, variable)) };
}

function expand(context: Context, variable: Variable): { text: string; parts: Set<Variable> } {
  const position = { file: variable.file, line: variable.line };
  const parts = new Set<Variable>();

  const replaceAll = (text: string): string => {
    let result = '';
    let copied = 0;
    for (const { 0: opening, index } of text.matchAll(/\\?\$\{/g)) {
      if (index < copied) continue;
      const start = index + opening.length;
      const end = opening === '${' ? endOfReference(text, start, OPERATOR) : start - 1;
      if (end < 0) break;
      result += text.slice(copied, index) + (opening === '${' ? valueFor(text.slice(start, end)) : '${');
      if (result.length > MAX_LENGTH) throw tooLong('an expanded string', position);
      copied = end + 1;
    }
    return result + text.slice(copied);
  };

  const sourceNamed = (name: string): Variable | undefined =>
    plainName(name) === plainName(variable.name) ? variable.below : variableNamed(context, name);

  const textFrom = (source: Variable): string => {
    for (const part of source.expand?.().parts ?? []) parts.add(part);
    return textOf(source);
  };

  const valueFor = (inside: string): string => {
    const reference = referenceIn(inside, (name) => sourceNamed(name) !== undefined);
    const { name, operator, word } = reference;
    const source = sourceNamed(name);
    if (source) parts.add(source);
    const isSet = source && !(operator.startsWith(':') && textFrom(source) === '');
    if (operator.endsWith('+')) return isSet ? replaceAll(word) : '';
    if (isSet) return textFrom(source);
    if (operator.endsWith('-')) return replaceAll(word);
    throw new ConfigError('ENV', unsetReason(variable, reference, source ? 'empty' : 'not set'), position);
  };

  if (chain.includes(variable)) {
    const names = [...chain.slice(chain.indexOf(variable)), variable].map(({ name }) => `$${name}`);
    throw new ConfigError('CYCLE', `these variables form a loop: ${names.join(' → ')}`, position);
  }
  if (chain.length >= MOST_LINKS)
    throw new ConfigError('LIMIT', 'more than 1,000 variables refer to each other in a chain', position);
  chain.push(variable);
  try {
    return { text: replaceAll(variable.written), parts };
  } finally {
    chain.pop();
  }
}

/** Unlike a shell's, a name here may hold `-`. So `${db-host}` has a default only if no variable has that whole name. */
function referenceIn(inside: string, exists: (name: string) => boolean): Reference {
  const splitBy = (pattern: RegExp): Reference | undefined => {
    const [, name, operator = '', word = ''] = pattern.exec(inside) ?? [];
    return name === undefined ? undefined : { name, operator, word };
  };
  const whole = { name: inside, operator: '', word: '' };
  if (exists(inside)) return whole;
  const longest = splitBy(/^([\w.-]+)(:?[-+?])(.*)$/s);
  if (longest && (longest.operator.startsWith(':') || exists(longest.name))) return longest;
  return splitBy(/^([\w.]+)([-+?])(.*)$/s) ?? splitBy(/^(.*?)(:-)(.*)$/s) ?? whole;
}

function unsetReason(variable: Variable, { name, word }: Reference, state: string): string {
  // In a password, `${…}` may be there by chance, and its inside a part of the secret.
  const isShown = /^[A-Z_][A-Z\d_]*$/.test(name) || (/^[\w.-]+$/.test(name) && !looksSecret(variable.name));
  const remedy = (isShown && word) || 'set it, give a default with :-, or write \\${ if this is text';
  return `$${variable.name} refers to ${isShown ? `$${name}` : 'a variable'}, which is ${state}; ${remedy}`;
}
