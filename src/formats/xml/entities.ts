// The entities that an XML file declares for itself. External ones are never fetched.

import { parseXml, XmlError } from '@rgrove/parse-xml';
import { ConfigError } from '../../base/errors.js';
import { MAX_DEPTH, MAX_LENGTH, tooDeep, tooLong } from '../../base/limits.js';
import type { Text } from '../source.js';

const DECLARATION = /<!--[\s\S]*?(?:-->|$)|<!ENTITY\s+([^\s<]+)\s+(?:"([^"<]*)"|'([^'<]*)')/g;

/** Gives a function from `&name;` to its text, or to undefined if the file does not declare it as plain text. */
export function entityResolver({ file, text }: Text): (reference: string) => string | undefined {
  let declared: Map<string, string> | undefined;
  const expanded = new Map<string, string>();
  let added = 0;

  const resolve = (reference: string, depth = 0): string | undefined => {
    declared ??= declarations(text);
    const written = declared.get(reference);
    if (written === undefined) return undefined;
    if (depth > MAX_DEPTH) throw tooDeep({ file });
    const result = expanded.get(reference) ?? expand(written, depth + 1);
    expanded.set(reference, result);
    added += result.length;
    if (added > MAX_LENGTH) throw tooLong('the text that entities repeat', { file });
    return result;
  };

  const expand = (written: string, depth: number): string => {
    try {
      return (
        parseXml(`<e>${written}</e>`, { resolveUndefinedEntity: (inner) => resolve(inner, depth) }).root?.text ?? ''
      );
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      throw new ConfigError('PARSE', 'the text of an entity has a reference that is broken or external', { file });
    }
  };
  return resolve;
}

function declarations(text: string): Map<string, string> {
  const declared = new Map<string, string>();
  for (const [, name, double, single] of text.matchAll(DECLARATION)) {
    if (name && !declared.has(`&${name};`)) declared.set(`&${name};`, double ?? single ?? '');
  }
  return declared;
}
