// Finds the line of each key by walking js-yaml's events beside the data that was made from them.

import type { Event } from 'js-yaml';
import { EVENT_ID, getScalarValue } from 'js-yaml/browser';
import { isContainer, type Mapping } from '../../base/tree.js';
import type { SourceText } from '../source.js';
import { lineCounter } from '../syntax.js';

/** The events as a tree. A node is the index of its first event, which takes far less memory than an object. */
interface Tree {
  readonly events: readonly Event[];
  readonly text: string;
  /** For each node, the index after its last event. */
  readonly ends: Int32Array;
  /** For each alias, the node of its anchor. */
  readonly aliases: Map<number, number>;
}

export function markLines(events: readonly Event[], data: unknown, { file, text, mark }: SourceText): void {
  const tree = toTree(events, text);
  const lineAt = lineCounter(text);
  const visit = (node: number, holder: unknown): void => {
    if (!isContainer(holder)) return;
    for (const [key, named, inner] of entriesOf(tree, node)) {
      const event = events[named] as Event;
      const offset = 'valueStart' in event ? event.valueStart : 'start' in event ? event.start : -1;
      if (offset >= 0) mark?.(holder, key, { file, line: lineAt(offset) });
      visit(inner, (holder as Mapping)[key]);
    }
  };
  // A later document marks over an earlier one, as its values do.
  for (let document = 0; document < events.length; document = Number(tree.ends[document])) {
    for (const body of childrenOf(tree, document)) visit(body, data);
  }
}

function toTree(events: readonly Event[], text: string): Tree {
  const tree: Tree = { events, text, ends: new Int32Array(events.length), aliases: new Map() };
  const open: number[] = [];
  const anchors = new Map<string, number>();
  events.forEach((event, node) => {
    tree.ends[event.type === EVENT_ID.POP ? Number(open.pop()) : node] = node + 1;
    const anchor = 'anchorStart' in event ? text.slice(event.anchorStart, event.anchorEnd) : '';
    if (event.type === EVENT_ID.ALIAS) tree.aliases.set(node, anchors.get(anchor) ?? node);
    else if (anchor !== '') anchors.set(anchor, node);
    if (event.type !== EVENT_ID.SCALAR && event.type !== EVENT_ID.ALIAS && event.type !== EVENT_ID.POP) open.push(node);
  });
  return tree;
}

/** A mapping has keys and values in turn. An alias is the node of its anchor. */
function childrenOf({ ends, aliases }: Tree, node: number): number[] {
  const children: number[] = [];
  for (let child = node + 1; child < Number(ends[node]) - 1; child = Number(ends[child])) {
    children.push(aliases.get(child) ?? child);
  }
  return children;
}

/** Each key, the node whose place is that key's, and its value. The first to have a key keeps it, as with `<<`. */
function* entriesOf(tree: Tree, node: number): Generator<[key: string, named: number, value: number]> {
  const { events, text } = tree;
  if (events[node]?.type === EVENT_ID.SEQUENCE) {
    for (const [index, item] of childrenOf(tree, node).entries()) yield [String(index), item, item];
    return;
  }
  const seen = new Set<string | number>();
  const pending = [node];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    const children = childrenOf(tree, next);
    if (events[next]?.type === EVENT_ID.SEQUENCE) pending.push(...children.toReversed());
    for (let index = 0; events[next]?.type === EVENT_ID.MAPPING && index < children.length; index += 2) {
      const [named, value] = children.slice(index, index + 2) as [number, number];
      const event = events[named];
      const key = event?.type === EVENT_ID.SCALAR ? getScalarValue(text, event) : '';
      if (key === '<<') pending.push(value);
      else if (!seen.has(key)) yield [key, named, value];
      seen.add(key);
    }
  }
}
