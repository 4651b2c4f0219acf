// YAML.

import { isContainer, valueAt } from '../../../base/tree.js';
import type { SourceText } from '../../../formats/source.js';
import { type Brackets, HASH_COMMENTS, rearrangeBrackets } from '../brackets.js';
import { type Addition, type Container, type Editor, spansOf } from '../editor.js';
import { deletion, lineEnd, linesAt, nextLine, quoteAt, type Splice, startsLine, withoutLines } from '../splices.js';
import { rearrangeBlock } from './blocks.js';
import { layoutOf, type Value, type YamlSpan } from './layout.js';
import { chosenQuote, type Page, styleOf } from './style.js';
import { replaceValue } from './values.js';
import { blockLines, inlineText } from './write.js';

type Node = Container<YamlSpan>;

export function createEditor(source: SourceText): Editor<YamlSpan> {
  const { text, data } = source;
  const { layout, documents } = layoutOf(source, data);
  const page = { text, style: styleOf(text, layout) };

  /** A mapping may be written in several documents. A key is removed from each, and added to the last. */
  function rearrange(container: Node, removed: readonly string[], added: readonly Addition[]): Splice[] {
    const { parent, old, spans, entries, wanted } = container;
    if (!parent && entries.size === 0) return firstKeys(page, documents.at(-1), wanted);
    const places = (parent ? spans : documents).filter((place) => place.entries).slice(Array.isArray(old) ? -1 : 0);
    const gone = new Set(removed);
    return places.flatMap((place) => {
      const part = { ...container, spans: parent ? [place as YamlSpan] : [], entries: place.entries ?? entries };
      const lost = [...part.entries.keys()].filter((key) => gone.has(key));
      const gained = place === places.at(-1) ? added : [];
      if (lost.length + gained.length === 0) return [];
      if (place.style === 'block') return rearrangeBlock(page, part, lost, gained);
      return rearrangeBrackets(bracketsOf(page, part, place), part, lost, gained);
    });
  }

  return {
    data,
    layout,
    replace: (container, key, value) =>
      container.entries.has(key) ? replaceValue(page, container, key, value) : undefined,
    rearrange,
    canEnter({ spans, entries, wanted }) {
      const own = spans.at(-1);
      if (own?.style !== 'flow') return own?.style === 'block';
      // Outside of brackets, `{}` is only how an empty mapping has to be written, and no choice of style.
      return entries.size > 0 || own.inFlow || (Array.isArray(wanted) && !wanted.some(isContainer));
    },
    aliases: {
      follows: (holder, key) =>
        valueAt(holder, [key]) !== undefined && (layout.get(holder)?.get(key)?.at(-1)?.style ?? 'alias') === 'alias',
      merges: (holder) => !!layout.get(holder)?.has('<<'),
    },
  };
}

/** For a text that has no keys yet. It is empty, or its `document` is `null` or `{}`. */
function firstKeys({ text, style }: Page, document: Value | undefined, wanted: object): Splice[] {
  const lines = blockLines(wanted, style);
  if (!document) return [linesAt(text.length, '', lines)];
  const { valueStart: start, end } = document;
  const isAlone = startsLine(text, start) && lineEnd(text, end) === end;
  return [isAlone ? withoutLines(text, { start, end }) : deletion(start, end), linesAt(nextLine(text, end), '', lines)];
}

function bracketsOf({ text, style }: Page, container: Node, own: Value): Brackets {
  const isList = Array.isArray(container.old);
  const last = spansOf(container).at(-1);
  const keyQuote = last && !isList ? quoteAt(text, last.start) : '';
  const quote = keyQuote || chosenQuote(text, last);
  return {
    text,
    comments: HASH_COMMENTS,
    open: own.valueStart,
    write: ({ key, value }) => (isList ? '' : `${inlineText(key, true, keyQuote)}: `) + inlineText(value, true, quote),
    space: ' ',
    step: style.step,
    padding: isList ? '' : ' ',
  };
}
