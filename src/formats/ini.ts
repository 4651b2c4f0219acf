// INI, as Perl's Config::Tiny reads it for Config::Any, with quotes and `#` comments besides.

import { isMapping, type Mapping } from '../base/tree.js';
import { guessType } from './scalars.js';
import type { SourceText } from './source.js';
import { syntaxError } from './syntax.js';

/** Quoted text, or a comment's start. A quote counts at the start of a word only, so `it's` opens nothing. */
const QUOTED_OR_COMMENT = /(?<![^\s=,(])(?:"[^"]*"|'[^']*')|\s[#;]\s/g;

export function parse(source: SourceText): Mapping {
  const root: Mapping = Object.create(null);
  const headers = new Map<Mapping, string>();
  let section = root;
  let offset = 0;
  let line = 0;
  const fail = (reason: string): Error => syntaxError(source, offset, reason);
  const put = (holder: Mapping, key: string, value: unknown): void => {
    holder[key] = value;
    source.mark?.(holder, key, { file: source.file, line });
  };

  /** `[a b]` is `b` inside `a`. Config::Any ignores any further word, so two such headers could mean one section. */
  const enter = (words: string[]): Mapping => {
    let holder = root;
    for (const word of words.slice(0, 2)) {
      if (!(word in holder)) put(holder, word, Object.create(null));
      const inner = holder[word];
      if (!isMapping(inner)) throw fail('this section has the name of an earlier key; rename one of them');
      holder = inner;
    }
    const header = words.join(' ');
    if ((headers.get(holder) ?? header) !== header) throw fail('this section has the same first two words as another');
    headers.set(holder, header);
    return holder;
  };

  for (const written of source.text.split('\n')) {
    line++;
    const code = withoutComment(written.trim());
    const equals = code.indexOf('=');
    if (code.length > 2 && code.startsWith('[') && code.endsWith(']')) {
      const header = code.slice(1, -1).trim();
      section = header === '_' ? root : enter(header.split(/\s+/));
    } else if (equals > 0) {
      const key = code.slice(0, equals).trimEnd();
      if (isMapping(section[key])) throw fail('this key has the name of an earlier section; rename one of them');
      put(section, key, typed(code.slice(equals + 1).trimStart(), source));
    } else if (code !== '') {
      throw fail('expected key = value, a [section] or a comment');
    }
    offset += written.length + 1;
  }
  return root;
}

function withoutComment(line: string): string {
  if (line.startsWith('#') || line.startsWith(';')) return '';
  if (!/\s[#;]\s/.test(line)) return line;
  for (const match of line.matchAll(QUOTED_OR_COMMENT)) {
    if (/^\s/.test(match[0])) return line.slice(0, match.index).trimEnd();
  }
  return line;
}

function typed(text: string, source: SourceText): unknown {
  const quote = text[0];
  if ((quote === '"' || quote === "'") && text.length > 1 && text.endsWith(quote)) {
    // In `"a", "b"` the first quote closes early: the outer two are not a pair.
    const next = text.indexOf(quote, 1);
    if (text[next - 1] === '\\' || !/[\s,]/.test(text[next + 1] ?? '')) return text.slice(1, -1);
  }
  return source.driver?.ini?.coerce === false ? text : guessType(text);
}
