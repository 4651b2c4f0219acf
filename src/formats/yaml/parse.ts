import type { Event, ScalarEvent, Schema } from 'js-yaml';
// The same code as the main entry, minified to half the size, which Node compiles that much sooner.
import {
  CORE_SCHEMA,
  constructFromEvents,
  EVENT_ID,
  intCoreTag,
  mergeTag,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
} from 'js-yaml/browser';
import { ConfigError } from '../../base/errors.js';
import { MAX_DEPTH, MAX_VALUES } from '../../base/limits.js';
import { frozenCopy, isMapping, merge } from '../../base/tree.js';
import type { SourceText } from '../source.js';

const lazy = {
  scalars: (): typeof import('../scalars.js') => require('../scalars.js'),
  yamlDetails: (): typeof import('./details.js') => require('./details.js'),
};

/** The core schema with `<<`, in which an integer that would lose a leading zero or a digit stays text. */
const schema: Schema = CORE_SCHEMA.withTags(mergeTag, {
  ...intCoreTag,
  resolve(text: string, explicit: boolean, tag: string): unknown {
    if (!explicit && /^[-+]?0\d+$/.test(text)) return text;
    const value = intCoreTag.resolve(text, explicit, tag);
    if (typeof value !== 'number' || Number.isSafeInteger(value)) return value;
    return lazy.scalars().exactInteger(text);
  },
});

export function parse(source: SourceText): unknown {
  try {
    return parseLeniently(source);
  } catch (error) {
    if (!(error instanceof ConfigError) || error.code !== 'PARSE') throw error;
    const { blameSlip, blameTemplate } = lazy.yamlDetails();
    throw blameSlip(error, source) ?? blameTemplate(error, source);
  }
}

/** Tries again with more indentation, if that is what the text lacks. */
function parseLeniently(source: SourceText): unknown {
  try {
    return parseText(source.text, source);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    if (error.reason !== 'deficient indentation') throw lazy.yamlDetails().translate(error, source.text, source);
  }
  const indented = lazy.yamlDetails().indentFlowLines(source);
  try {
    return parseText(indented, source);
  } catch (error) {
    throw error instanceof YAMLException ? lazy.yamlDetails().translate(error, indented, source) : error;
  }
}

function parseText(text: string, source: SourceText): unknown {
  // js-yaml counts scalars and keys as levels too. The exact limit is applied to the data.
  const events = parseEvents(text, { maxDepth: MAX_DEPTH + 10 });
  if (source.mark) {
    lazy.yamlDetails().markLines(events, source.data, { ...source, text });
    return source.data;
  }
  if (text.includes('\u00a0')) lazy.yamlDetails().refuseNoBreakSpaces(events, text, source);
  if (text.includes('\n\ufeff')) lazy.yamlDetails().refuseLateMarks(events, text, source);
  keepKeysAsWritten(events, text);
  if (source.asWritten) keepValuesAsWritten(events, text);
  const documents = constructFromEvents(events, { source: text, schema, maxTotalMergeKeys: MAX_VALUES });
  return mergeDocuments(documents, source);
}

function mergeDocuments(all: unknown[], { file, lists }: SourceText): unknown {
  const documents = all.filter((document) => document !== null);
  if (documents.length < 2) return documents[0];
  // A stray list or scalar must not vanish under a later mapping. As the result, it is reported.
  const stray = documents.findLast((document) => !isMapping(document));
  return stray ?? merge(frozenCopy(documents, { file }, true), lists?.());
}

/** Has the keys `1.10`, `0x1F` and `True` read as if quoted. They would become `1.1`, `31` and `true`. */
function keepKeysAsWritten(events: Event[], text: string): void {
  const outer: (boolean | undefined)[] = [];
  let isKey: boolean | undefined; // undefined outside a mapping
  for (const event of events) {
    if (event.type === EVENT_ID.POP) {
      isKey = outer.pop();
      continue;
    }
    if (isKey && event.type === EVENT_ID.SCALAR && looksTyped(event, text)) event.style = SCALAR_STYLE.SINGLE_QUOTED;
    if (isKey !== undefined) isKey = !isKey;
    if (event.type !== EVENT_ID.SCALAR && event.type !== EVENT_ID.ALIAS) {
      outer.push(isKey);
      isKey = event.type === EVENT_ID.MAPPING ? true : undefined;
    }
  }
}

function keepValuesAsWritten(events: Event[], text: string): void {
  for (const event of events) {
    if (event.type !== EVENT_ID.SCALAR || !looksTyped(event, text)) continue;
    const written = text.slice(event.valueStart, event.valueEnd);
    const changes = /\d/.test(written) ? String(Number(written)) !== written : /^[TF]/.test(written);
    if (changes) event.style = SCALAR_STYLE.SINGLE_QUOTED;
  }
}

function looksTyped({ style, valueStart, valueEnd }: ScalarEvent, text: string): boolean {
  return (
    style === SCALAR_STYLE.PLAIN &&
    '-+.0123456789~nNtTfF'.includes(text.charAt(valueStart)) &&
    /^(?:[-+.\d][-+.\w]*|~|null|true|false)$/i.test(text.slice(valueStart, valueEnd))
  );
}
