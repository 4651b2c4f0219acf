// One file's data as it is written, and its bytes with other data.

import { type ConfigError, unlessRefused } from '../base/errors.js';
import { MAX_LENGTH, tooLong } from '../base/limits.js';
import { equal, isMapping, type Mapping, valueAt } from '../base/tree.js';
import { createContext } from '../context/context.js';
import type { SourceText } from '../formats/source.js';
import type { Inputs } from '../inputs/record.js';
import type { Settings } from '../options/settings.js';
import { type Parsed, parseFile } from '../read/parse.js';
import type { FileRequest } from '../read/request.js';
import { withBytes } from './overlay.js';
import { splicedBytes } from './text/bytes.js';
import { splicesFor } from './text/difference.js';
import { asWritten, type Editor } from './text/editor.js';
import { movesFor } from './text/moves.js';
import { inOrder, type Splice } from './text/splices.js';
import { refusalOf } from './text/verify.js';

const lazy = {
  yaml: (): typeof import('./text/yaml/editor.js') => require('./text/yaml/editor.js'),
  json: (): typeof import('./text/json.js') => require('./text/json.js'),
  toml: (): typeof import('./text/toml/editor.js') => require('./text/toml/editor.js'),
  ini: (): typeof import('./text/ini.js') => require('./text/ini.js'),
  conf: (): typeof import('./text/conf/editor.js') => require('./text/conf/editor.js'),
  refusals: (): typeof import('../read/refusals.js') => require('../read/refusals.js'),
};

export interface Document {
  /** Frozen. Of a manifest, it is the data of the key alone. */
  readonly data: Mapping;
  /** The new bytes, which have been read back. `removedItem` is the path of the item, if the change removes just one. */
  with(wanted: Mapping, removedItem?: readonly string[]): Buffer;
}

interface Reading {
  readonly settings: Settings;
  readonly inputs: Inputs;
  readonly request: FileRequest;
  /** Called after each step that may take seconds in a large file. */
  noteStep(): void;
}

/** Undefined if the text turns out to be of a format that cannot be edited. */
export function readDocument(reading: Reading, bytes: Buffer, mayMoveItems = true): Document | undefined {
  const { settings, inputs, request, noteStep } = reading;
  const { file, pick } = request;
  const plain = { ...settings, opaque: [], lists: undefined, driver: asWritten(settings.driver) };
  const parse = (each: Buffer): Parsed => {
    noteStep();
    const parsed = parseFile(createContext(plain, withBytes(inputs, file, each)), request);
    noteStep();
    return parsed;
  };
  const { source, data: whole, format } = parse(bytes);
  const [name = ''] = format?.extensions ?? [];
  if (!format?.marks) return undefined;
  if (!isMapping(whole)) throw lazy.refusals().noMapping(whole, file, 'the top level is');
  const data = pick === undefined ? whole : (valueAt(whole, [pick]) ?? {});
  if (!isMapping(data)) throw lazy.refusals().noMapping(data, file, `the key ${pick} is`);

  function withData(changed: Mapping, removed?: readonly string[]): Buffer {
    if (equal(changed, data)) return bytes;
    const wanted = pick === undefined ? changed : { ...(whole as Mapping), [pick]: changed };
    const lacksLineEnd = source.text !== '' && !source.text.endsWith('\n');
    const text = lacksLineEnd ? `${source.text}\n` : source.text;
    const editor = editorFor(name, { ...source, text, data: whole, driver: settings.driver });
    noteStep();
    const spliced = (splices: readonly Splice[], addsLineEnd = false): Buffer =>
      splicedBytes({ bytes, file, encoding: settings.encoding }, inOrder(splices), addsLineEnd);

    // Items move first, and the rest of the change is made in the text that results. An anchor may forbid the move.
    const moves = mayMoveItems && movesFor(text, editor, wanted);
    if (moves && moves.splices.length > 0) {
      const moved = spliced(moves.splices);
      const actual = unlessRefused(() => parse(moved).data);
      if (equal(actual, moves.data)) return (readDocument(reading, moved, false) as Document).with(changed);
    }

    const comparison = { editor, file, format: name, removedItem: removed && [pick ?? [], removed].flat() };
    const splices = splicesFor(comparison, wanted);

    let refusal: ConfigError | undefined;
    // A value of several lines may need the last line end that the file lacked.
    for (const addsLineEnd of lacksLineEnd ? [false, true] : [false]) {
      const result = spliced(splices, addsLineEnd);
      if (result.length > MAX_LENGTH) throw tooLong('the new text', { file });
      refusal = refusalOf(comparison, wanted, () => parse(result).data);
      if (!refusal) return result.equals(bytes) ? bytes : result;
    }
    throw refusal;
  }
  return { data, with: withData };
}

function editorFor(format: string, source: SourceText): Editor {
  return lazy[format as Exclude<keyof typeof lazy, 'refusals'>]().createEditor(source);
}
