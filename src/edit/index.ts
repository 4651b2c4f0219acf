// `set`, `unset`, `edit` and `fileFor`.

import { ConfigError } from '../base/errors.js';
import { type Key, type KeyPath, keyPath, mapLeaves, valueAt } from '../base/tree.js';
import type { Editable } from '../base/user-code.js';
import { findFiles, runStages } from '../load.js';
import type { Edited, EditedFile } from '../options/results.js';
import { BOOLEAN, checkOptions, checkValue, FUNCTION, KEY, type Rule } from '../options/rule.js';
import type { Settings } from '../options/settings.js';
import type { State } from '../reload/state.js';
import { applyChange, type Draft, finished, freshContext, type Outcome } from './change.js';
import { converterOf, isIndex, put, remove, writtenPath } from './keys.js';
import { targetOf } from './target.js';
import { refusalOr } from './trial.js';

const lazy = {
  escapes: (): typeof import('./escapes.js') => require('./escapes.js'),
  setting: (): typeof import('../finish/readings/setting.js') => require('../finish/readings/setting.js'),
};

interface EditOptions {
  in?: EditedFile;
  parse?: boolean;
}

const WHERE: Rule = ["'main', 'local' or 'user'", (value) => ['main', 'local', 'user'].includes(value as string)];
const WHOLE_KEY: Rule = [KEY[0], (value) => KEY[1](value) && (value as Key).length > 0];

export function fileFor(state: State, where: EditedFile = 'main'): string {
  checkValue('where', where, WHERE);
  return targetOf(freshContext(state), where).file;
}

export function asEdited({ file, changed, hidden }: Outcome): Edited {
  return { file, changed, hidden: hidden.map(({ key }) => key).sort() };
}

export async function edit(
  state: State,
  change: (data: Editable) => unknown,
  options: EditOptions = {},
): Promise<Outcome> {
  checkValue('change', change, FUNCTION);
  checkOptions(options, { in: WHERE });
  return applyChange(state, options.in ?? 'main', async ({ data }) => {
    await change(data);
    return {};
  });
}

export async function set(state: State, key: Key, given: unknown, options: EditOptions = {}): Promise<Outcome> {
  checkValue('key', key, WHOLE_KEY);
  checkOptions(options, { in: WHERE, parse: BOOLEAN });
  if (options.parse) checkValue('value', given, ['a string, with parse', (value) => typeof value === 'string']);
  const { settings } = state;
  return applyChange(state, options.in ?? 'main', async (draft) => {
    const { path, value } = options.parse
      ? await parsedSetting(settings, draft, keyPath(key).join('.'), given as string)
      : { path: keyPath(key), value: literally(settings, draft, keyPath(key), given) };
    const written = writtenPath(settings, draft.data, path);
    await refuseOthersList(settings, draft, written);
    put(draft.data, written, value, draft.file);
    return { set: written };
  });
}

export async function unset(state: State, key: Key, options: EditOptions = {}): Promise<Outcome> {
  checkValue('key', key, WHOLE_KEY);
  checkOptions(options, { in: WHERE, parse: BOOLEAN });
  const { settings } = state;
  return applyChange(state, options.in ?? 'main', async (draft) => {
    let path = writtenPath(settings, draft.data, keyPath(key));
    if (options.parse && valueAt(draft.data, path) === undefined)
      path = writtenPath(settings, draft.data, await parsedPath(draft, keyPath(key).join('.')));
    return remove(draft.data, path) ? { removedItem: path } : {};
  });
}

function literally(settings: Settings, { file }: Draft, path: KeyPath, given: unknown): unknown {
  const { value } = finished({ value: given }, file);
  let mayExpand = false;
  mapLeaves(value, (leaf) => {
    mayExpand ||= typeof leaf === 'string' && (leaf.includes('__') || leaf.includes('${'));
  });
  return mayExpand ? lazy.escapes().escaped(settings, value, { file, path: path.map(converterOf(settings)) }) : value;
}

function parsedPath(draft: Draft, name: string): Promise<KeyPath> {
  return draft.run((start) => {
    const { context, located } = findFiles(start);
    return lazy.setting().pathOfSetting(context, located, name);
  });
}

async function parsedSetting(
  settings: Settings,
  draft: Draft,
  name: string,
  text: string,
): Promise<{ path: KeyPath; value: unknown }> {
  const setting = await refusalOr(
    draft.run((start) => {
      const { context, located } = findFiles(start);
      return lazy.setting().readSetting(context, located, name, text);
    }),
  );
  if (!(setting instanceof ConfigError)) return setting;
  // What a macro gives is not known yet, so it cannot be held to a type.
  if (setting.code !== 'INVALID' || !lazy.escapes().expands(settings, text)) throw setting;
  return { path: await parsedPath(draft, name), value: text };
}

/** An index under a key that the file lacks would make a mapping, which would replace the list of another layer. */
async function refuseOthersList(settings: Settings, { data, file, merged, run }: Draft, path: KeyPath): Promise<void> {
  const depth = path.findIndex((key, index) => isIndex(key) && valueAt(data, path.slice(0, index)) == null);
  const list = path.slice(0, depth).map(converterOf(settings));
  if (depth < 0) return;
  // The list may be a default of the schema's.
  const loaded = await refusalOr(run(runStages));
  const configs = loaded instanceof ConfigError ? [(await merged())?.merged] : [loaded.merged, loaded.config];
  if (!configs.some((config) => Array.isArray(valueAt(config, list)))) return;
  const reason = `the list ${list.join('.')} is not in this file; set the whole list here, or its item where it is`;
  throw new ConfigError('WRITE', reason, { file, key: path.join('.') });
}
