// The key and the text of an edit with `parse`.

import { ConfigError } from '../base/errors.js';
import type { Key, KeyPath } from '../base/tree.js';
import { pathOfSetting, readSetting, type Setting } from '../finish/readings/setting.js';
import { findFiles } from '../load.js';
import type { Settings } from '../options/settings.js';
import type { Layer } from '../read/layer.js';
import { readLayers } from '../read/layers.js';
import type { Draft } from './change.js';
import { refusalOr } from './trial.js';

const lazy = {
  escapes: (): typeof import('./escapes.js') => require('./escapes.js'),
};

export function parsedPath(draft: Draft, key: Key): Promise<KeyPath> {
  return draft.run((start) => {
    const { context, located } = findFiles(start);
    return pathOfSetting(context, located, key);
  });
}

export async function parsedSetting(
  settings: Settings,
  draft: Draft,
  key: Key,
  text: string,
): Promise<Omit<Setting, 'isRefused'>> {
  const setting = await readOver(() => true, draft, key, text);
  if (!(setting instanceof ConfigError)) return setting;
  if (setting.code !== 'INVALID') throw setting;
  const path = await parsedPath(draft, key);
  // What a macro gives is not known yet, so it cannot be held to a type.
  if (lazy.escapes().expands(settings, text)) return { path, value: text };

  const withoutFile = await readOver(({ origin }) => origin.file !== draft.file, draft, path, text);
  if (setting.key !== path.join('.') || withoutFile instanceof ConfigError || withoutFile.isRefused) throw setting;
  const reason = `${setting.message}; only its present value in ${draft.file} gives it that type, and unset frees the key`;
  throw new ConfigError('INVALID', reason, { key: setting.key });
}

function readOver(
  counts: (layer: Layer) => boolean,
  draft: Draft,
  key: Key,
  text: string,
): Promise<Setting | ConfigError> {
  return refusalOr(
    draft.run((start) => {
      const { context, located } = findFiles(start);
      return readSetting(context, readLayers(context, located.items).filter(counts), located, key, text);
    }),
  );
}
