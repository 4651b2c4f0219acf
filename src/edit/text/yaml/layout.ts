// Where each key of a YAML text is written. js-yaml's events tell where scalars are, and the signs between them follow.

import type { Event, ScalarEvent } from 'js-yaml';
import { CHOMPING_MODE, COLLECTION_STYLE, EVENT_ID, getScalarValue, parseEvents, SCALAR_STYLE } from 'js-yaml/browser';
import { MAX_DEPTH } from '../../../base/limits.js';
import { isContainer, valueAt } from '../../../base/tree.js';
import type { Span, Text } from '../../../formats/source.js';
import { lineCounter, skip } from '../../../formats/syntax.js';
import { addSpan, type Layout } from '../editor.js';
import { lineEnd } from '../splices.js';

const lazy = {
  details: (): typeof import('../../../formats/yaml/details.js') => require('../../../formats/yaml/details.js'),
};

export interface Value {
  /** `text` is a block scalar, after `|` or `>`. */
  readonly style: 'scalar' | 'text' | 'alias' | 'flow' | 'block';
  /** The offset after its colon or dash, and after its anchor if it has one. */
  readonly afterAnchor: number;
  /** After its tag. */
  readonly valueStart: number;
  readonly end: number;
  /** Of a mapping or a list: the entries that are written here. The layout has those of all documents. */
  readonly entries?: ReadonlyMap<string, YamlSpan[]>;
}

export interface YamlSpan extends Span, Value {
  readonly end: number;
  /** It stands between brackets. */
  readonly inFlow: boolean;
  /** The key of `{ a }` or of `? a` has none. */
  readonly hasColon: boolean;
}

const FILLER = /(?:\s+|#[^\n]*)*/y;
const FILLER_IN_FLOW = /(?:[\s,]+|#[^\n]*)*/y;

/** `documents` are those that are not empty. A key that came by `<<` has no span. */
export function layoutOf(source: Text, data: unknown): { layout: Layout<YamlSpan>; documents: Value[] } {
  const { events, text, written } = eventsOf(source);
  const layout: Layout<YamlSpan> = new Map();
  let next = 0;
  let at = 0;

  /** Takes the events of one node, which gave `value`. */
  function take(value: unknown): Value {
    const event = events[next++] as Exclude<Event, { type: typeof EVENT_ID.POP | typeof EVENT_ID.DOCUMENT }>;
    if (event.type === EVENT_ID.ALIAS) return ending('alias', at, event.anchorStart - 1, event.anchorEnd);
    const afterAnchor = Math.max(at, event.anchorEnd);
    at = Math.max(afterAnchor, event.tagEnd);
    if (event.type === EVENT_ID.SCALAR) return takeScalar(event, afterAnchor);

    const isFlow = event.style === COLLECTION_STYLE.FLOW;
    const isList = event.type === EVENT_ID.SEQUENCE;
    // The pair in `[a: 1]` is a mapping without brackets.
    const hasBrackets = isFlow && text[event.start] === (isList ? '[' : '{');
    const holder = isContainer(value) && Array.isArray(value) === isList ? value : undefined;
    // The list of a later document replaces that of an earlier one.
    if (isList) layout.delete(holder);
    const entries = new Map<string, YamlSpan[]>();
    at = event.start + Number(hasBrackets);
    for (let index = 0; events[next]?.type !== EVENT_ID.POP; index++) {
      const start = skip(isFlow ? FILLER_IN_FLOW : FILLER, text, at);
      at = isList ? start + Number(!isFlow) : skip(/\?(?=\s)/y, text, start);
      const key = isList ? String(index) : takeKey();
      const hasColon = text[at - 1] === ':';
      const inner = take(valueAt(holder, [key]));
      const span: YamlSpan = { kind: 'pair', start: written(start), inFlow: isFlow, hasColon, ...inner };
      entries.set(key, [span]);
      if (holder) addSpan(layout, holder, key, span);
    }
    next++;
    const end = hasBrackets ? skip(FILLER_IN_FLOW, text, at) + 1 : at;
    return { ...ending(hasBrackets ? 'flow' : isFlow ? 'scalar' : 'block', afterAnchor, event.start, end), entries };
  }

  function takeKey(): string {
    const event = events[next];
    take(undefined);
    const colon = skip(FILLER, text, at);
    if (text[colon] === ':') at = colon + 1;
    return event?.type === EVENT_ID.SCALAR ? getScalarValue(text, event) : '';
  }

  function takeScalar({ style, valueStart, valueEnd, chomping }: ScalarEvent, afterAnchor: number): Value {
    if (style === SCALAR_STYLE.LITERAL_BLOCK || style === SCALAR_STYLE.FOLDED_BLOCK) {
      const header = skip(FILLER, text, at);
      const content = text.slice(valueStart, valueEnd);
      const length = chomping === CHOMPING_MODE.KEEP ? content.length - 1 : content.trimEnd().length;
      return ending('text', afterAnchor, header, lineEnd(text, length > 0 ? valueStart + length : header));
    }
    if (valueStart < 0) return ending('scalar', afterAnchor, at, at);
    const quote = Number(style !== SCALAR_STYLE.PLAIN);
    return ending('scalar', afterAnchor, valueStart - quote, valueEnd + quote);
  }

  function ending(style: Value['style'], afterAnchor: number, valueStart: number, end: number): Value {
    at = end;
    return { style, afterAnchor: written(afterAnchor), valueStart: written(valueStart), end: written(end) };
  }

  const documents: Value[] = [];
  // Each document is an event, one node, and the event that ends it.
  for (; next < events.length; next++) {
    next++;
    const document = take(data);
    if (document.valueStart < document.end) documents.push(document);
  }
  return { layout, documents };
}

/** A text whose brackets lack indentation is parsed with it. `written` gives the offset in the file for one in that. */
function eventsOf(source: Text): { events: Event[]; text: string; written(offset: number): number } {
  const options = { maxDepth: MAX_DEPTH + 10 };
  try {
    return { events: parseEvents(source.text, options), text: source.text, written: (offset) => offset };
  } catch {
    const text = lazy.details().indentFlowLines(source);
    const lineAt = lineCounter(text);
    const endsOf = (each: string): number[] => Array.from(each.matchAll(/\n/g), ({ index }) => index);
    const ends = endsOf(source.text);
    const shifts = endsOf(text).map((end, line) => end - Number(ends[line]));
    const written = (offset: number): number => offset - Number(shifts[lineAt(offset) - 1]);
    return { events: parseEvents(text, options), text, written };
  }
}
