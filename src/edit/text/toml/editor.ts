// TOML.

import { equal, isMapping } from '../../../base/tree.js';
import type { SourceText, Span } from '../../../formats/source.js';
import { HASH_COMMENTS, rearrangeBrackets } from '../brackets.js';
import { type Addition, type Container, type Editor, isFilled, lastSpan, parseLayout, spansOf } from '../editor.js';
import { addToSection, isPairLine, keyIndentOf, sectionsAdded } from '../sections.js';
import { aboveComments, lineEnd, linesAt, type Splice, withoutLines } from '../splices.js';
import { asReadBare, keyText, needsHeader, sectionLines, valueText } from './write.js';

export function createEditor(source: SourceText): Editor {
  const { text } = source;
  const style = { indent: keyIndentOf(text), sign: /^[ \t]*[\w.-]+(=| = )\S/m.exec(text)?.[1] ?? ' = ' };
  const signOf = (pair: Span | undefined): string =>
    (pair && /[ \t]?=[ \t]?(?=[ \t]*$)/.exec(text.slice(pair.start, pair.valueStart))?.[0]) || style.sign;
  const quoteOf = (pair: Span | undefined): string => (pair && text[pair.valueStart] === "'" ? "'" : '');

  function rearrangeInline(container: Container, removed: readonly string[], added: readonly Addition[]): Splice[] {
    const isList = Array.isArray(container.old);
    const last = spansOf(container).at(-1);
    const write = ({ key, value }: Addition): string =>
      (isList ? '' : keyText(key) + signOf(last)) + valueText(value, quoteOf(last));
    const open = (container.spans[0] as Span).valueStart;
    const brackets = { text, comments: HASH_COMMENTS, open, write, space: ' ', step: '  ', padding: isList ? '' : ' ' };
    return rearrangeBrackets(brackets, container, removed, added);
  }

  function addKeys(container: Container, added: readonly Addition[]): Splice[] {
    const last = spansOf(container).findLast(isPairLine);
    const prefix = last ? text.slice(last.start, last.keyStart) : '';
    const keepsInline = last && text[last.valueStart] === '{';
    const isSection = ({ value }: Addition): boolean => !keepsInline && prefix === '' && needsHeader(value);
    const pairLines = (keys: readonly string[], value: unknown): string[] =>
      !keepsInline && isMapping(value) && isFilled(value)
        ? Object.entries(value).flatMap(([key, item]) => pairLines([...keys, key], item))
        : [prefix + keyText(...keys) + signOf(last) + valueText(value, quoteOf(last))];
    const keys = headerOf(container);
    return addToSection(text, container, {
      pairs: added.flatMap((each) => (isSection(each) ? [] : pairLines([each.key], each.value))),
      sections: added.filter(isSection).flatMap(({ key, value }) => sectionLines([...keys, key], value, style)),
      lastSection: lastSectionOf(container),
      header: () => `[${keyText(...keys)}]`,
      indent: style.indent,
    });
  }

  function addTable(container: Container, { value, after }: Addition): Splice[] {
    const lines = sectionLines(headerOf(container), [value], style);
    if (after !== undefined) return sectionsAdded(text, lastSpan(container, after), lines);
    const offset = aboveComments(text, (container.spans[0] as Span).start);
    return [{ ...linesAt(offset, '', [...lines.slice(1), '']), opensSection: true }];
  }

  function replace(container: Container, key: string, value: unknown): Splice[] | undefined {
    const { kind, valueStart, end } = lastSpan(container, key);
    if (kind === 'pair') return [{ start: valueStart, end, text: valueText(value, text.slice(valueStart, end)) }];
    if (isInBrackets(container)) return undefined;

    // A table that only longer keys or headers named takes the place of the first of them.
    const [first, ...others] = spansOf(container, [key]) as [Span, ...Span[]];
    const inPlace = (start: number, written: string): Splice[] => [
      { start, end: lineEnd(text, first.end), text: written },
      ...others.map((span) => withoutLines(text, span)),
    ];
    if (first.kind === 'dotted')
      return inPlace(Number(first.keyStart), keyText(key) + signOf(first) + valueText(value));
    return equal(value, {}) ? inPlace(first.start, `[${keyText(...headerOf(container), key)}]`) : undefined;
  }

  return {
    ...parseLayout(source),
    canEnter(container) {
      const { old, wanted, spans } = container;
      if (isInline(container)) return true;
      // The commas of `{ a.b = 1, a.c = 2 }` are not those of `a`, so there only its values can change.
      if (isInBrackets(container)) return equal(Object.keys(old), Object.keys(wanted)) && hasOnlyPairs(container);
      if (Array.isArray(wanted)) return needsHeader(wanted);
      // A table without a header of its own would be gone with its last key.
      return isFilled(wanted) || spans.some(({ kind }) => kind === 'header');
    },
    replace,
    readsBackAs: asReadBare,
    rearrange(container, removed, added) {
      if (isInline(container)) return rearrangeInline(container, removed, added);
      return [
        ...spansOf(container, removed).map((span) => withoutLines(text, span)),
        ...(Array.isArray(container.old)
          ? added.flatMap((each) => addTable(container, each))
          : addKeys(container, added)),
      ];
    },
  };
}

function isInline({ spans }: Container): boolean {
  return spans[0]?.kind === 'pair';
}

function isInBrackets(container: Container | undefined): boolean {
  return !!container && (isInline(container) || isInBrackets(container.parent));
}

function hasOnlyPairs(container: Container): boolean {
  return spansOf(container).every(({ kind }) => kind === 'pair');
}

/** The keys in its header, which has no indexes. */
function headerOf({ parent, path }: Container): string[] {
  if (!parent) return [];
  return Array.isArray(parent.old) ? headerOf(parent) : [...headerOf(parent), String(path.at(-1))];
}

/** The last section of the table. One that has none is dotted, and gets no sections, or else it is the top level. */
function lastSectionOf({ spans }: Container): Span | undefined {
  return spans.findLast((span) => !isPairLine(span));
}
