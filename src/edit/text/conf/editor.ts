// Apache-style conf. A list is a key or a block that is repeated.

import { isContainer, isMapping, type Mapping, valueAt } from '../../../base/tree.js';
import { hasSections } from '../../../formats/conf/survey.js';
import type { SourceText, Span } from '../../../formats/source.js';
import { lineStart } from '../../../formats/syntax.js';
import {
  type Addition,
  type Container,
  type Editor,
  isFilled,
  type Layout,
  lastSpan,
  parseLayout,
  spansOf,
} from '../editor.js';
import { createEditor as createIniEditor } from '../ini.js';
import { aboveComments, indentAt, lineEnd, linesAt, nextLine, type Splice, withoutLines } from '../splices.js';
import { pairsIn, type Setting, signShown, unspellable, valueReplaced } from '../untyped.js';
import { isOneValue, linesOf, nameOf, valueText } from './write.js';

const SIGN = /[ \t]?=[ \t]?(?=[ \t]*$)|[ \t]$/;

export function createEditor(source: SourceText): Editor {
  if (hasSections(source, source.driver?.conf ?? {})) return createIniEditor(source);
  const { text } = source;
  const { data, layout } = parseLayout(source);
  addLists(layout);
  const step = /^<[^/<].*\n(?:[ \t]*(?:#.*)?\n)*([ \t]+)[^\s#]/m.exec(text)?.[1] ?? '    ';
  const writer = { source, step };
  const signs = pairsIn(layout).map((pair) => signShown(text, pair, SIGN));
  const usualSign = signs.find(Boolean) ?? ' ';

  function settingOf({ path }: Container, key: string, value: unknown, neighbour: Span | undefined): Setting {
    return { value, path: [...path, key], sign: signShown(text, neighbour, SIGN) ?? usualSign };
  }

  /** What is written before its value, or inside its tag. */
  function tagOf({ kind, start, valueStart, end }: Span): string {
    const written = text.slice(start, valueStart);
    if (kind === 'pair') return written.replace(/[\s=]+$/, '');
    return written.slice(1, valueStart === end ? -2 : -1).trim();
  }

  function linesAfter(last: Span, name: string, setting: Setting): Splice {
    const margin = indentAt(text, last.start);
    return linesAt(nextLine(text, last.end), margin, linesOf(writer, name, setting, margin));
  }

  function addKeys(container: Container, added: readonly Addition[]): Splice[] {
    const block = container.spans.findLast(({ kind, file }) => kind === 'header' && !file);
    const last = spansOf(container).findLast(
      ({ start, file }) => !file && (!block || (start > block.start && start < block.end)),
    );
    return added.map(({ key, value }) => {
      const setting = settingOf(container, key, value, last);
      const name = nameOf(writer, setting);
      if (last && container.parent && !block) {
        // It is made of named blocks, `<site eu>`, and can have no other key.
        if (![value].flat().every(isMapping)) throw unspellable(source, setting.path);
        return linesAfter(last, `${tagOf(last).split(/\s/, 1)} ${name}`, setting);
      }
      if (last) return linesAfter(last, name, setting);
      const margin = block ? indentAt(text, block.start) + step : '';
      return linesAt(block ? lineStart(text, block.end) : text.length, margin, linesOf(writer, name, setting, margin));
    });
  }

  function addItem(container: Container, { key, value, after }: Addition): Splice {
    const neighbour = lastSpan(container, after ?? '0');
    const setting = settingOf(container, key, value, neighbour);
    if (neighbour.file || Array.isArray(value)) throw unspellable(source, setting.path);
    const splice = linesAfter(neighbour, tagOf(neighbour), setting);
    const start = after === undefined ? aboveComments(text, neighbour.start) : splice.start;
    return { ...splice, start, end: start };
  }

  function replaceValue(pair: Span, setting: Setting): Splice {
    const { start, valueStart, end } = pair;
    const old = text.slice(valueStart, end);
    const spelling = valueText(writer, setting, indentAt(text, start), old);
    const isAlone = text.slice(start, valueStart) === tagOf(pair);
    return keepingComment(text, pair, valueReplaced(text, pair, spelling, isAlone ? usualSign : undefined));
  }

  /** The one item that is left of a list needs brackets to stay a list, and one that gets company needs none. */
  function bracketsFor(container: Container, removed: readonly string[]): Splice[] {
    const { old, wanted } = container;
    if (old.length !== 1 && wanted.length !== 1) return [];
    const gone = new Set(removed);
    const index = String(Object.keys(old).find((each) => !gone.has(each)));
    const kept = lastSpan(container, index);
    const value = wanted.length === 1 ? wanted : valueAt(old, [index]);
    return kept.file ? [] : [replaceValue(kept, settingOf(container, index, value, kept))];
  }

  return {
    data,
    layout,
    canEnter({ old, wanted, spans, entries }) {
      if (Array.isArray(wanted)) {
        // The brackets of `[ one ]` are no part of its item, so that item is not changed in place.
        const isOneChanged = old.length === 1 && !wanted.includes(valueAt(old, ['0']));
        const isOneNew = wanted.length === 1 && !(isOneValue(wanted) && (old as unknown[]).includes(wanted[0]));
        return entries.size > 0 && wanted.length > 0 && !isOneChanged && !isOneNew;
      }
      const blocks = spans.filter(({ kind }) => kind === 'header');
      // `<a/>` has no inside, and named blocks leave nothing behind.
      return blocks.length > 0 ? blocks.every(({ valueStart, end }) => valueStart < end) : isFilled(wanted);
    },
    replace(container, key, value) {
      const span = lastSpan(container, key);
      const { kind, start, end } = span;
      const setting = settingOf(container, key, value, span);
      const others = isContainer(valueAt(container.old, [key])) ? spansOf(container, [key]).slice(0, -1) : [];
      const dropped = others.map((each) => withoutLines(text, each));
      if (kind === 'pair' && isOneValue(value)) return [...dropped, replaceValue(span, setting)];
      const margin = indentAt(text, start);
      const lines = linesOf(writer, kind === 'implied' ? nameOf(writer, setting) : tagOf(span), setting, margin);
      return [...dropped, keepingComment(text, span, { start, end, text: lines.join(`\n${margin}`) })];
    },
    rearrange: (container, removed, added) => [
      ...spansOf(container, removed).map((span) => withoutLines(text, span)),
      ...(Array.isArray(container.old)
        ? [...bracketsFor(container, removed), ...added.map((each) => addItem(container, each))]
        : addKeys(container, added)),
    ],
  };
}

/** The comment of an entry stands in its first line, since none may follow the end of a here-document. */
function keepingComment(text: string, { valueStart, end }: Span, splice: Splice): Splice {
  const inFirstLine = /^(?:<<[^\n#]*?)?([ \t]*#.*)\n/.exec(text.slice(valueStart, end))?.[1] ?? '';
  const comment = inFirstLine + text.slice(end, lineEnd(text, end));
  return { ...splice, end: lineEnd(text, end), text: splice.text.replace(/(?=\n)|$/, () => comment) };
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
