// Apache-style conf. A list is a key or a block that is repeated.

import { isContainer, isMapping, type Mapping, valueAt } from '../../base/tree.js';
import { hasSections } from '../../formats/conf/survey.js';
import type { SourceText, Span } from '../../formats/source.js';
import { lineStart } from '../../formats/syntax.js';
import {
  type Addition,
  type Container,
  type Editor,
  isFilled,
  type Layout,
  lastSpan,
  parseLayout,
  spansOf,
} from './editor.js';
import { createEditor as createIniEditor } from './ini.js';
import { deletion, indentAt, indented, insertion, linesAt, nextLine, type Splice, withoutLines } from './splices.js';
import { spellingOf, unspellable } from './untyped.js';

export function createEditor(source: SourceText): Editor {
  if (hasSections(source, source.driver?.conf ?? {})) return createIniEditor(source);
  const { text } = source;
  const { data, layout } = parseLayout(source);
  addLists(layout);
  const step = /^<[^/].*\n(?:[ \t]*(?:#.*)?\n)*([ \t]+)/m.exec(text)?.[1] ?? '    ';
  const usualSign = /^[ \t]*[^\s#<=]+( ?= ?| )/m.exec(text)?.[1] ?? ' ';
  const signOf = (pair: Span | undefined): string =>
    (pair && /(?:[ \t]?=[ \t]?|[ \t])$/.exec(text.slice(pair.start, pair.valueStart))?.[0]) || usualSign;
  const isBracketed = (span: Span): boolean => text[span.valueStart] === '[' && text[span.end - 1] === ']';

  /** `old` is the text of the value that it replaces, and `margin` the indentation of its key. */
  function valueText(value: unknown, path: readonly string[], margin: string, old = ''): string {
    const isList = Array.isArray(value);
    const item: unknown = isList ? value[0] : value;
    const plain = String(item);
    const escaped = plain.replace(source.driver?.conf?.interpolateVars ? /[\\"#$]/g : /[\\"#]/g, '\\$&');
    const bare = [plain, escaped].filter((each) => each !== '' && !each.startsWith('='));
    if (isList)
      return spellingOf(
        source,
        { value, path },
        bare.map((each) => `[ ${each} ]`),
      );
    const quoted = [`"${plain}"`, `"${escaped}"`];
    const lines = (each: string): string => ['<<END', ...each.split('\n'), 'END'].join(`\n${margin}${step}`);
    const spellings = [...(old.startsWith('"') ? quoted : []), ...bare, ...quoted, lines(plain), lines(escaped)];
    return spellingOf(source, { value, path }, spellings);
  }

  /** `name` is the key, or for a named block its two words. Only the first line of a here-document lacks the margin. */
  function linesOf(name: string, value: unknown, path: readonly string[], margin: string, sign = usualSign): string[] {
    if (value === null) return [name];
    if (isMapping(value)) {
      const inside = Object.entries(value).flatMap(([key, item]) =>
        linesOf(nameFor(key, item), item, [...path, key], margin + step, sign),
      );
      return [`<${name}>`, ...indented(step, inside), `</${/^"[^"]*"|^\S*/.exec(name)?.[0]}>`];
    }
    if (!Array.isArray(value) || (value.length === 1 && !isContainer(value[0])))
      return [name + sign + valueText(value, path, margin)];
    if (value.length < 2 || value.some(Array.isArray)) throw unspellable(source, path);
    return value.flatMap((item, index) => linesOf(name, item, [...path, String(index)], margin, sign));
  }

  function linesAfter(last: Span, name: string, value: unknown, path: readonly string[]): Splice {
    const margin = indentAt(text, last.start);
    const sign = signOf(last.kind === 'pair' ? last : undefined);
    return linesAt(nextLine(text, last.end), margin, linesOf(name, value, path, margin, sign));
  }

  function addToBlock(container: Container, added: readonly Addition[]): Splice[] {
    const { path, spans, parent } = container;
    const block = spans.findLast(({ kind, file }) => kind === 'header' && !file);
    const isInside = ({ start, file }: Span): boolean =>
      !file && (!block || (start > block.start && start < block.end));
    const last = spansOf(container).findLast(isInside);
    return added.map(({ key, value }) => {
      const name = nameFor(key, value);
      if (parent && !block) {
        // It is made of named blocks, `<site eu>`, and can have no other key.
        if (!isMapping(value)) throw unspellable(source, [...path, key]);
        return linesAfter(last as Span, `${tagOf(last as Span).split(/\s/, 1)} ${name}`, value, [...path, key]);
      }
      if (last) return linesAfter(last, name, value, [...path, key]);
      const margin = block ? indentAt(text, block.start) + step : '';
      return linesAt(
        block ? lineStart(text, block.end) : text.length,
        margin,
        linesOf(name, value, [...path, key], margin),
      );
    });
  }

  /** What is written before its value, or inside its tag. */
  function tagOf({ kind, start, valueStart }: Span): string {
    return text.slice(start, valueStart).replace(kind === 'pair' ? /[\s=]+$/ : /^<|\/?>$/g, '');
  }

  function addToList(container: Container, { key, value, after }: Addition): Splice {
    const neighbour = (after === undefined ? undefined : lastSpan(container, after)) ?? lastSpan(container, '0');
    const path = [...container.path, key];
    if (neighbour.file || Array.isArray(value)) throw unspellable(source, path);
    const splice = linesAfter(neighbour, tagOf(neighbour), value, path);
    return after === undefined ? insertion(lineStart(text, neighbour.start), splice.text) : splice;
  }

  /** One that is left of a list needs brackets to stay a list, and one that has company needs none. */
  function bracketsFor(container: Container, removed: readonly string[]): Splice[] {
    const { old, wanted } = container;
    const gone = new Set(removed);
    const [kept] = spansOf(
      container,
      Object.keys(old).filter((index) => !gone.has(index)),
    );
    if (kept?.kind !== 'pair' || kept.file || !Array.isArray(wanted)) return [];
    const { valueStart, end } = kept;
    if (wanted.length === 1) return isBracketed(kept) ? [] : [insertion(valueStart, '[ '), insertion(end, ' ]')];
    if (old.length !== 1) return [];
    const inside = text.slice(valueStart + 1, end - 1);
    return [
      deletion(valueStart, end - 1 - inside.trimStart().length),
      deletion(valueStart + 1 + inside.trimEnd().length, end),
    ];
  }

  return {
    data,
    layout,
    canEnter({ old, wanted, spans, entries }) {
      // The brackets of `[ one ]` are no part of its item, so that item is not changed in place.
      if (Array.isArray(wanted)) {
        const isOneChanged = old.length === 1 && !wanted.includes(valueAt(old, ['0']));
        const isOneLeft = wanted.length === 1 && !(old as unknown[]).includes(wanted[0]);
        return entries.size > 0 && wanted.length > 0 && !isOneChanged && !isOneLeft;
      }
      const blocks = spans.filter(({ kind }) => kind === 'header');
      // `<a/>` has no inside, and named blocks leave nothing behind.
      return blocks.length > 0 ? blocks.every(({ valueStart, end }) => valueStart < end) : isFilled(wanted);
    },
    replace(container, key, value) {
      const spans = container.entries.get(key) ?? [];
      const span = lastSpan(container, key);
      const { kind, start, valueStart, end } = span;
      const path = [...container.path, key];
      const margin = indentAt(text, start);
      const others = spans.filter((each) => each !== span && isContainer(valueAt(container.old, [key])));
      const dropped = others.map((each) => withoutLines(text, each));
      const isOneValue = value !== null && [value].flat().length === 1 && !isContainer([value].flat()[0]);
      if (kind === 'pair' && isOneValue) {
        const sign = text.slice(start, valueStart) === tagOf(span) ? usualSign : '';
        return [
          ...dropped,
          { start: valueStart, end, text: sign + valueText(value, path, margin, text.slice(valueStart, end)) },
        ];
      }
      const name = kind === 'implied' ? key : tagOf(span);
      const lines = linesOf(name, value, path, margin, signOf(kind === 'pair' ? span : undefined));
      return [...dropped, { start, end, text: lines.join(`\n${margin}`) }];
    },
    rearrange: (container, removed, added) => [
      ...spansOf(container, removed).map((span) => withoutLines(text, span)),
      ...bracketsFor(container, removed),
      ...(Array.isArray(container.old)
        ? added.map((each) => addToList(container, each))
        : addToBlock(container, added)),
    ],
  };
}

function nameFor(key: string, value: unknown): string {
  return /\s/.test(key) && [value].flat().some(isMapping) ? `"${key}"` : key;
}

/** The items of a list are where its key is, each time that it is written. */
function addLists(layout: Layout): void {
  for (const [holder, entries] of [...layout]) {
    for (const [key, spans] of entries) {
      const list = (holder as Mapping)[key];
      if (Array.isArray(list) && list.length === spans.length)
        layout.set(list, new Map(spans.map((span, index) => [String(index), [span]])));
    }
  }
}
