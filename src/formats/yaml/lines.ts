// Finds the line of each key by walking js-yaml's events beside the data that was made from them.

import type { Event } from 'js-yaml';
import { isContainer, type Mapping } from '../../base/tree.js';
import { lazy } from '../../lazy.js';
import type { SourceText } from '../source.js';
import { lineCounter } from '../syntax.js';

interface Node {
  readonly event: Event;
  /** A mapping has keys and values in turn. */
  readonly children: Node[];
}

const { EVENT_ID, getScalarValue } = lazy.jsYaml();

/** `data` must share no mapping or list between two places. */
export function markLines(events: readonly Event[], data: unknown, { file, text, mark }: SourceText): void {
  const lineAt = lineCounter(text);
  const visit = (node: Node, holder: unknown): void => {
    if (!isContainer(holder)) return;
    for (const [key, { event }, inner] of entriesOf(node, text)) {
      const offset = 'valueStart' in event ? event.valueStart : 'start' in event ? event.start : -1;
      if (offset >= 0) mark?.(holder, key, { file, line: lineAt(offset) });
      visit(inner, (holder as Mapping)[key]);
    }
  };
  // A later document marks over an earlier one, as its values do.
  for (const document of toTree(events, text)) for (const body of document.children) visit(body, data);
}

/** An alias is the node of its anchor. */
function toTree(events: readonly Event[], text: string): Node[] {
  const documents: Node[] = [];
  const open = [documents];
  const anchors = new Map<string, Node>();
  for (const event of events) {
    if (event.type === EVENT_ID.POP) {
      open.pop();
      continue;
    }
    const anchor = 'anchorStart' in event ? text.slice(event.anchorStart, event.anchorEnd) : '';
    const node = (event.type === EVENT_ID.ALIAS && anchors.get(anchor)) || { event, children: [] };
    anchors.set(anchor, node);
    open.at(-1)?.push(node);
    if (event.type !== EVENT_ID.SCALAR && event.type !== EVENT_ID.ALIAS) open.push(node.children);
  }
  return documents;
}

/** Each key, the node whose place is that key's, and its value. The first to have a key keeps it, as with `<<`. */
function entriesOf(node: Node, text: string): [string, Node, Node][] {
  if (node.event.type === EVENT_ID.SEQUENCE) return node.children.map((item, index) => [String(index), item, item]);
  const entries = new Map<string, [string, Node, Node]>();
  const seen = new Set<Node>();
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    const { event, children } = next;
    if (event.type === EVENT_ID.SEQUENCE) pending.push(...children.toReversed());
    for (let index = 0; event.type === EVENT_ID.MAPPING && index < children.length; index += 2) {
      const [name, value] = children.slice(index, index + 2) as [Node, Node];
      const key = name.event.type === EVENT_ID.SCALAR ? getScalarValue(text, name.event) : '';
      if (key === '<<') pending.push(value);
      else if (!entries.has(key)) entries.set(key, [key, name, value]);
    }
  }
  return [...entries.values()];
}
