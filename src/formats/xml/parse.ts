// XML, shaped as Perl's XML::Simple shapes it for Config::Any.

import { XmlCdata, XmlElement, XmlError, type XmlNode, XmlText } from '@rgrove/parse-xml';
import { Parser } from '@rgrove/parse-xml/dist/lib/Parser.js';
import { addTo, isContainer, isMapping, type Mapping, newMapping } from '../../base/tree.js';
import { guessType } from '../scalars.js';
import type { SourceText } from '../source.js';
import { offsetOf, syntaxError } from '../syntax.js';
import { entityResolver } from './entities.js';

/** Catalyst's components are a list even when there is one, and so always fold on their names. */
const ALWAYS_LISTS = ['component', 'model', 'view', 'controller'];
const FOLD_KEYS = ['name', 'key', 'id'];

/** A run of text between elements. CDATA is XML's way of quoting. */
interface Run {
  text: string;
  quoted: boolean;
}

/** An element that is already data. */
interface Child {
  readonly name: string;
  readonly value: unknown;
}

export function parse(source: SourceText): unknown {
  const data = rootOf(source);
  if (!isMapping(data)) return data;
  for (const [key, value] of Object.entries(data)) {
    if (isMapping(value) && value.name !== undefined && !isContainer(value.name)) data[key] = fold([value]);
  }
  return data;
}

function rootOf(source: SourceText): unknown {
  const { text } = source;
  // The parser adds an element once it is closed. It becomes data right then, because the tree of a large file would
  // take thirty times the memory of its text. The class is not the package's public API, so its version is pinned.
  class DataParser extends Parser {
    override addNode(node: XmlNode, start: number): boolean {
      if (!(node instanceof XmlElement)) return super.addNode(node, start);
      const child: Child = { name: node.name, value: toData(node, source) };
      return super.addNode(child as unknown as XmlNode, start);
    }
  }
  try {
    const { document } = new DataParser(text, { preserveCdata: true, resolveUndefinedEntity: entityResolver(source) });
    return (document.children as object[]).find(isChild)?.value;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const offset = offsetOf(text, error.line, error.column);
    if (error.message.startsWith('Root element is missing') && text.slice(offset).trim() === '') return null;
    // A name in the message may be the rest of a value, after a stray < or &.
    const reason = error.message.replace(/(?: for element .*|: .*)? \(line [\s\S]*/, '');
    throw syntaxError(source, offset, `${reason[0]?.toLowerCase()}${reason.slice(1)}`);
  }
}

function toData(element: XmlElement, source: SourceText): unknown {
  // What may become a key must print as it was written.
  const typed = ({ text, quoted }: Run, name = element.name): unknown =>
    quoted || source.driver?.xml?.coerce === false
      ? text
      : guessType(text, source.asWritten || FOLD_KEYS.includes(name));
  const byKey = new Map<string, unknown[]>();
  for (const [name, text] of Object.entries(element.attributes))
    byKey.set(name, [typed({ text, quoted: false }, name)]);

  const parts = partsOf(element);
  const lists = new Set<string>();
  for (const part of parts) {
    if (isChild(part)) {
      if (Array.isArray(part.value) || ALWAYS_LISTS.includes(part.name)) lists.add(part.name);
      addTo(byKey, part.name, part.value);
    } else if (part.text.trim() !== '') {
      if (byKey.size === 0 && parts.length === 1) return typed(part);
      addTo(byKey, 'content', typed(part));
    }
  }

  const data: Mapping = newMapping();
  for (const [key, values] of byKey) data[key] = values.length > 1 || lists.has(key) ? fold(values) : values[0];
  return byKey.size === 1 && Array.isArray(data.anon) ? data.anon : data;
}

function isChild(node: object): node is Child {
  return 'value' in node;
}

function partsOf(element: XmlElement): (Child | Run)[] {
  const parts: (Child | Run)[] = [];
  let run: Run | undefined;
  for (const child of element.children as object[]) {
    if (isChild(child)) {
      parts.push(child);
      run = undefined;
    } else if (child instanceof XmlText) {
      if (!run) {
        run = { text: '', quoted: false };
        parts.push(run);
      }
      run.text += child.text;
      run.quoted ||= child instanceof XmlCdata;
    }
  }
  return parts;
}

/** A list in which every item has a name, key or id becomes a mapping from those. */
function fold(list: unknown[]): unknown {
  const folded: Mapping = newMapping();
  for (const item of list) {
    if (!isMapping(item)) return list;
    const key = FOLD_KEYS.find((candidate) => item[candidate] !== undefined);
    if (key === undefined || isContainer(item[key])) return list;
    const { [key]: name, ...rest } = item;
    folded[String(name)] = rest;
  }
  return folded;
}
