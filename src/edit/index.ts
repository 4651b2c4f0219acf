// `set`, `unset`, `edit` and `fileFor`.

import { ConfigError } from '../base/errors.js';
import { isContainer, type Key, type KeyPath, keyPath, valueAt } from '../base/tree.js';
import type { Editable } from '../base/user-code.js';
import { runStages } from '../load.js';
import type { Edited, EditedFile } from '../options/results.js';
import { BOOLEAN, checkOptions, checkValue, FUNCTION, KEY, type Rule } from '../options/rule.js';
import type { Settings } from '../options/settings.js';
import type { State } from '../reload/state.js';
import { applyChange, type Draft, finished, freshContext, type Outcome } from './change.js';
import { converterOf, hasDirective, isIndex, mayExpand, put, remove, writtenPath } from './keys.js';
import { asCallers } from './refusals.js';
import { targetOf } from './target.js';
import { refusalOr } from './trial.js';

const lazy = {
  given: (): typeof import('./given.js') => require('./given.js'),
  items: (): typeof import('./items.js') => require('./items.js'),
  parsed: (): typeof import('./parsed.js') => require('./parsed.js'),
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
    await asCallers(() => change(data));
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
      ? await lazy.parsed().parsedSetting(settings, draft, key, given as string)
      : { path: keyPath(key), value: finished({ value: given }, draft.file).value };
    const own = await withOwnIndexes(settings, draft, path);
    const written = writtenPath(settings, draft.data, own);
    await refuseOthersList(settings, draft, written);
    const old = valueAt(draft.data, written);
    const needsWording =
      mayExpand(value) || (isContainer(value) && (settings.keyCase || settings.directives || mayExpand(old)));
    const stored = needsWording
      ? await lazy.given().asStored(settings, draft, { path: own, value, old }, !!options.parse)
      : value;
    put(draft.data, written, stored, draft.file);
    // A fault of the config is reported with the config's indexes.
    return {
      set: written.map((part, index) => (isIndex(part) ? String(path.at(index - written.length)) : part)),
      key: path,
    };
  });
}

export async function unset(state: State, key: Key, options: EditOptions = {}): Promise<Outcome> {
  checkValue('key', key, WHOLE_KEY);
  checkOptions(options, { in: WHERE, parse: BOOLEAN });
  const { settings } = state;
  return applyChange(state, options.in ?? 'main', async (draft) => {
    const inFile = async (path: KeyPath): Promise<KeyPath> =>
      writtenPath(settings, draft.data, await withOwnIndexes(settings, draft, path));
    const isExact = !options.parse || valueAt(draft.data, await inFile(keyPath(key))) !== undefined;
    const path = isExact ? keyPath(key) : await lazy.parsed().parsedPath(draft, key);
    const written = await inFile(path);
    return { key: path, removedItem: remove(draft.data, written) ? written : undefined };
  });
}

async function withOwnIndexes(settings: Settings, draft: Draft, path: KeyPath): Promise<KeyPath> {
  if (!settings.lists || !path.some(isIndex)) return path;
  return draft.run((context) => lazy.items().withOwnIndexes(context, draft, path));
}

/** An index would make a mapping that replaces the list of another layer, or one that a directive gives. */
async function refuseOthersList(settings: Settings, { data, file, merged, run }: Draft, path: KeyPath): Promise<void> {
  const mayBeOthers = (holder: unknown): boolean => holder == null || hasDirective(settings, holder);
  const depth = path.findIndex((key, index) => isIndex(key) && mayBeOthers(valueAt(data, path.slice(0, index))));
  const list = path.slice(0, depth).map(converterOf(settings));
  if (depth < 0) return;
  // The list may be a default of the schema's.
  const loaded = await refusalOr(run(runStages));
  const configs = loaded instanceof ConfigError ? [(await merged())?.merged] : [loaded.merged, loaded.config];
  if (!configs.some((config) => Array.isArray(valueAt(config, list)))) return;
  const reason = `the list ${list.join('.')} is not in this file; set the whole list here, or its item where it is`;
  throw new ConfigError('WRITE', reason, { file, key: path.join('.') });
}
