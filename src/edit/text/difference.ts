// From old data and new data to the splices that turn the one text into the other. It is the same for each format.

import { ConfigError } from '../../base/errors.js';
import { equal, isContainer, type Mapping, valueAt } from '../../base/tree.js';
import type { Span } from '../../formats/source.js';
import { refuseUnwritable } from '../../formats/write.js';
import type { Addition, Container, Editor } from './editor.js';
import { alignment } from './lists.js';
import type { Splice } from './splices.js';

export interface Comparison {
  readonly editor: Editor;
  readonly file: string;
  /** The first extension of the format. */
  readonly format: string;
  /** The path of an item that is known to be the one removed. Among equal items, the data alone cannot tell. */
  readonly removedItem?: readonly string[];
}

/** Each key of the new container, with the key that it had in the old one, if it had one. */
export function pairsOf(
  { removedItem }: Comparison,
  { path, old, wanted }: Pick<Container, 'path' | 'old' | 'wanted'>,
): [key: string, oldKey: string | undefined][] {
  if (!Array.isArray(wanted)) return Object.keys(wanted).map((key) => [key, Object.hasOwn(old, key) ? key : undefined]);
  const removed = removedItem && equal(removedItem.slice(0, -1), path) ? Number(removedItem.at(-1)) : undefined;
  const indexes =
    removed === undefined
      ? alignment(old as unknown[], wanted)
      : wanted.map((_, index) => index + Number(index >= removed));
  return indexes.map((oldIndex, index) => [String(index), oldIndex?.toString()]);
}

export function areAlike(a: unknown, b: unknown): boolean {
  return isContainer(a) && isContainer(b) && Array.isArray(a) === Array.isArray(b);
}

export function splicesFor(comparison: Comparison, wanted: Mapping): Splice[] {
  const { editor, file, format } = comparison;
  const splices: Splice[] = [];
  const add = (more: readonly Splice[]): void => {
    for (const splice of more) splices.push(splice);
  };
  const entriesOf = (holder: unknown): Container['entries'] => editor.layout.get(holder) ?? new Map();

  function comesFrom(origin: string, path: readonly string[]): Error {
    const key = path.join('.');
    return new ConfigError('WRITE', `${key} comes from ${origin}; change it there`, { file, key });
  }

  function refuseIncluded(spans: readonly Span[] = [], path: readonly string[]): void {
    const included = spans.find((span) => span.file)?.file;
    if (included) throw comesFrom(included, path);
  }

  /** False if the key has to be removed and added anew. */
  function change(parent: Container, key: string, value: unknown, path: readonly string[]): boolean {
    const old = valueAt(parent.old, [key]);
    if (equal(old, value)) return true;
    const spans = parent.entries.get(key) ?? [];
    const inner = { parent, path, old, wanted: value, spans, entries: entriesOf(old) } as Container;
    if (areAlike(old, value) && editor.canEnter(inner)) {
      visit(inner);
      return true;
    }
    refuseIncluded(spans, path);
    refuseUnwritable(format, value, path, { file });
    const replacement = editor.replace(parent, key, value);
    add(replacement ?? []);
    return replacement !== undefined;
  }

  // What is inside an entry comes before what is added after it, since both may be inserted at one offset.
  function visit(container: Container): void {
    const { path, old, wanted, spans, entries } = container;
    const removed = new Set(Object.keys(old));
    // No reader is given this key, so nobody has asked to remove it.
    removed.delete('__proto__');
    const added: Addition[] = [];
    let after: string | undefined;
    for (const [key, oldKey] of pairsOf(comparison, container)) {
      const value = (wanted as Mapping)[key];
      if (oldKey !== undefined && change(container, oldKey, value, [...path, key])) {
        removed.delete(oldKey);
        after = Array.isArray(old) ? oldKey : undefined;
      } else {
        refuseUnwritable(format, value, [...path, key], { file });
        added.push({ key, value, after });
      }
    }
    for (const key of removed) {
      if (!Object.hasOwn(wanted, key) && editor.aliases?.merges(old) && !entries.has(key))
        throw comesFrom('an anchor, by <<', [...path, key]);
      refuseIncluded(entries.get(key), [...path, key]);
    }
    if (added.length > 0 && spans.every((span) => span.file)) refuseIncluded(spans, path);
    if (removed.size + added.length > 0) add(editor.rearrange(container, [...removed], added));
  }

  const old = editor.data as Mapping;
  visit({ parent: undefined, path: [], old, wanted, spans: [], entries: entriesOf(old) });
  return splices;
}
