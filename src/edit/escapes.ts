// A string that is set must come back as that string, though the finder expands macros and references.

import { ConfigError } from '../base/errors.js';
import { namesThis, type Patterns, patternsAt, patternsInside } from '../base/patterns.js';
import { INHERIT, isContainer, type KeyPath, type Mapping, UNSET } from '../base/tree.js';
import { createContext } from '../context/context.js';
import { expandingGraph } from '../expand/index.js';
import type { Settings } from '../options/settings.js';

/** Whether the finder would expand something in the text. */
export function expands(settings: Settings, text: string): boolean {
  return !!markerOf(settings)?.test(text);
}

function markerOf(settings: Settings): RegExp | undefined {
  return expandingGraph(createContext(settings), [], []).text?.marker;
}

/** A copy of the value that is to stand at this key of the config, with each string escaped. */
export function escaped(settings: Settings, value: unknown, position: { file: string; path: KeyPath }): unknown {
  const { file, path } = position;
  const marker = markerOf(settings);
  const visit = (item: unknown, keys: KeyPath, opaque: Patterns): unknown => {
    if (namesThis(opaque)) return item;
    if (isContainer(item)) {
      const inner = (key: string): unknown =>
        visit((item as Mapping)[key], [...keys, key], patternsInside(opaque, key));
      return Array.isArray(item)
        ? item.map((_, index) => inner(String(index)))
        : Object.fromEntries(Object.keys(item).map((key) => [key, inner(key)]));
    }
    const text = typeof item === 'string' ? escapedText(settings, item, marker) : item;
    if (text !== undefined || item === undefined) return text;
    const key = keys.join('.');
    throw new ConfigError(
      'WRITE',
      `${key} would not be read as this text, and __literal()__ is not there to escape it`,
      { file, key },
    );
  };
  return visit(value, path, patternsAt(settings.opaque, path));
}

/** Undefined if there is no way to escape it. */
function escapedText(
  { macros = true, markers, substitute }: Settings,
  text: string,
  marker: RegExp | undefined,
): string | undefined {
  const isMarker = markers && (text === UNSET || text === INHERIT);
  if (!isMarker && !marker?.test(text)) return text;
  if (!isMarker && (!macros || !text.includes('__'))) return withoutReferences(text);
  if (!macros || substitute?.literal) return undefined;
  // The macro ends at the first `)__`, so it is closed and opened again inside each of those.
  return `__literal(${text.replaceAll(')__', '))____literal(__')})__`;
}

/** `$${…}` is text up to its first `}`. A `${` that no `}` follows is text as it is. */
function withoutReferences(text: string): string {
  const end = text.lastIndexOf('}') + 1;
  return text.slice(0, end).replace(/\$\{[^}]*\}/g, '$$$&') + text.slice(end);
}
