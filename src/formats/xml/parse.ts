// XML, shaped as Perl's XML::Simple shapes it for Config::Any.

import { parseXml, XmlCdata, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { MAX_DEPTH, tooDeep } from '../../base/limits.js';
import { addTo, isContainer, isMapping, type Mapping } from '../../base/tree.js';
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

export function parse(source: SourceText): unknown {
  const root = rootOf(source);
  const data = root && toData(root, source, 1);
  if (!isMapping(data)) return data;
  for (const [key, value] of Object.entries(data)) {
    if (isMapping(value) && value.name !== undefined && !isContainer(value.name)) data[key] = fold([value]);
  }
  return data;
}

function rootOf(source: SourceText): XmlElement | null {
  const { text } = source;
  try {
    return parseXml(text, { preserveCdata: true, resolveUndefinedEntity: entityResolver(source) }).root;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const offset = offsetOf(text, error.line, error.column);
    if (error.message.startsWith('Root element is missing') && text.slice(offset).trim() === '') return null;
    // A name in the message may be the rest of a value, after a stray < or &.
    const reason = error.message.replace(/(?: for element .*|: .*)? \(line [\s\S]*/, '');
    throw syntaxError(source, offset, `${reason[0]?.toLowerCase()}${reason.slice(1)}`);
  }
}

function toData(element: XmlElement, source: SourceText, depth: number): unknown {
  // The innermost element is text, which is no level of the data.
  if (depth > MAX_DEPTH + 1) throw tooDeep(source);
  const typed = ({ text, quoted }: Run): unknown =>
    quoted || source.driver?.xml?.coerce === false ? text : guessType(text);
  const byKey = new Map<string, unknown[]>();
  for (const [name, text] of Object.entries(element.attributes)) byKey.set(name, [typed({ text, quoted: false })]);

  const parts = partsOf(element);
  const lists = new Set<string>();
  for (const part of parts) {
    if (part instanceof XmlElement) {
      const value = toData(part, source, depth + 1);
      if (Array.isArray(value) || ALWAYS_LISTS.includes(part.name)) lists.add(part.name);
      addTo(byKey, part.name, value);
    } else if (part.text.trim() !== '') {
      if (byKey.size === 0 && parts.length === 1) return typed(part);
      addTo(byKey, 'content', typed(part));
    }
  }

  const data: Mapping = Object.create(null);
  for (const [key, values] of byKey) data[key] = values.length > 1 || lists.has(key) ? fold(values) : values[0];
  return byKey.size === 1 && Array.isArray(data.anon) ? data.anon : data;
}

function partsOf(element: XmlElement): (XmlElement | Run)[] {
  const parts: (XmlElement | Run)[] = [];
  let run: Run | undefined;
  for (const child of element.children) {
    if (child instanceof XmlElement) {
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
  const folded: Mapping = Object.create(null);
  for (const item of list) {
    if (!isMapping(item)) return list;
    const key = FOLD_KEYS.find((candidate) => item[candidate] !== undefined);
    if (key === undefined || isContainer(item[key])) return list;
    const { [key]: name, ...rest } = item;
    folded[String(name)] = rest;
  }
  return folded;
}
