// A conf file with `[sections]` is read as INI, with conf's comments, continuations and driver options.

import { MAX_LENGTH, tooLong } from '../../base/limits.js';
import type { ConfDriver } from '../driver.js';
import type { Dialect, Entry } from '../ini/parse.js';
import type { SourceText } from '../source.js';
import { typed } from './typed.js';
import { type Scope, setVariable, substituteVariables } from './variables.js';

export function sectionDialect(source: SourceText, conf: ConfDriver): Dialect {
  const driver = { ...source.driver?.ini, ...conf };
  const plain = ({ text, quote }: Entry): unknown => (text === null ? null : typed(source, driver, text, quote !== ''));
  return {
    // As in MySQL and supervisord, a comment after a value needs no space after its sign.
    comment: /\s[#;]\s|(?<=[^\s=])\s+[#;]/,
    continuesAsConf: true,
    name: (written) => (driver.lowerCaseNames ? written.toLowerCase() : written),
    value: driver.interpolateVars ? withVariables(plain, driver) : plain,
  };
}

/** A name is looked up in its section, then in those around it, and last in any earlier section. */
function withVariables(plain: Dialect['value'], driver: ConfDriver): Dialect['value'] {
  const anywhere: Scope = {};
  const scopes = new Map<string, Scope>();
  const scopeOf = (section: readonly string[]): Scope => {
    const name = section.join('\n');
    const scope = scopes.get(name) ?? { outer: section.length === 0 ? anywhere : scopeOf(section.slice(0, -1)) };
    scopes.set(name, scope);
    return scope;
  };
  let added = 0;

  return (entry) => {
    const { key, quote, position } = entry;
    const scope = scopeOf(entry.section);
    const grow = (length: number): void => {
      added += length;
      if (added > MAX_LENGTH) throw tooLong('the text that variables repeat', position);
    };
    let { text } = entry;
    if (text && quote !== "'") text = substituteVariables(text, scope, driver, position, grow).replaceAll('\\$', '$');
    const value = plain({ ...entry, text });
    setVariable(scope, key, text, value, driver);
    if (!anywhere.variables?.has(key)) setVariable(anywhere, key, text, value, driver);
    return value;
  };
}
