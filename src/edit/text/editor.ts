// What the comparison of old and new data asks of each format.

import { addTo, isContainer, type Mapping } from '../../base/tree.js';
import type { Driver } from '../../formats/driver.js';
import type { SourceText, Span } from '../../formats/source.js';
import { formatOf } from '../../formats/table.js';
import type { Splice } from './splices.js';

/** For each mapping and list of the data: where each of its keys is written, in the order of the text. */
export type Layout<S extends Span = Span> = Map<unknown, Map<string, S[]>>;

/** A mapping or a list of the old text, and what it is to become. */
export interface Container<S extends Span = Span> {
  readonly parent: Container<S> | undefined;
  readonly path: readonly string[];
  readonly old: Mapping | unknown[];
  readonly wanted: Mapping | unknown[];
  /** Where its own key is written. The top level has none. */
  readonly spans: readonly S[];
  readonly entries: ReadonlyMap<string, readonly S[]>;
}

export interface Addition {
  readonly key: string;
  readonly value: unknown;
  /** In a list: the old index of the item that it follows, if it follows one. A new key goes at the end. */
  readonly after?: string;
}

/** One format's part in an edit of one text. */
export interface Editor<S extends Span = Span> {
  readonly data: unknown;
  readonly layout: Layout<S>;
  /** Whether it can be changed entry by entry. If not, it is replaced as a whole. */
  canEnter(container: Container<S>): boolean;
  /** Undefined if the value cannot take the place of the old one. The key is then removed, and added anew. */
  replace(container: Container<S>, key: string, value: unknown): Splice[] | undefined;
  rearrange(container: Container<S>, removed: readonly string[], added: readonly Addition[]): Splice[];
  /** For TOML: what else a value may rightly be read back as. */
  readsBackAs?(value: unknown): unknown;
  /** For JSON, whose comments are not all lines that start with a sign. */
  readonly comments?: OwnComments;
  /** For YAML: whether an entry has its value from an anchor, and whether a mapping has keys from one. */
  readonly aliases?: { follows(holder: unknown, key: string): boolean; merges(holder: unknown): boolean };
}

/** The comments that belong to an entry. */
export interface OwnComments {
  /** The start of those in the lines right above it, or else of its own line. */
  above(text: string, offset: number): number;
  /** The entry with those that stand between it and its commas. */
  around(text: string, entry: Pick<Span, 'start' | 'end'>): Pick<Span, 'start' | 'end'>;
}

export function addSpan<S extends Span>(layout: Layout<S>, holder: unknown, key: string, span: S): void {
  const entries = layout.get(holder) ?? new Map<string, S[]>();
  layout.set(holder, entries);
  addTo(entries, key, span);
}

/** An edit sees conf's `$name` as it is written, so that those who use a variable follow a change of it. */
export function asWritten(driver: Driver | undefined): Driver {
  return { ...driver, conf: { ...driver?.conf, interpolateVars: false } };
}

/** Has the format's own parser tell where each key is. `source.data` is what it gave before. */
export function parseLayout(source: SourceText): { data: unknown; layout: Layout } {
  const layout: Layout = new Map();
  const span: SourceText['span'] = (holder, key, extent) => addSpan(layout, holder, key, extent);
  const data = formatOf(source.format)
    ?.load?.()
    .parse({ ...source, driver: asWritten(source.driver), mark() {}, span });
  return { data: data ?? {}, layout };
}

export function spansOf<S extends Span>({ entries }: Container<S>, keys: Iterable<string> = entries.keys()): S[] {
  return [...keys].flatMap((key) => entries.get(key) ?? []).sort((a, b) => a.start - b.start);
}

/** The one that counts, if a key is written more than once. */
export function lastSpan<S extends Span>({ entries }: Container<S>, key: string): S {
  return entries.get(key)?.at(-1) as S;
}

export function isFilled(value: unknown): value is Mapping | unknown[] {
  return isContainer(value) && Object.keys(value).length > 0;
}
