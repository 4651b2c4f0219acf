// Which values of one file are opaque. The patterns name keys of the config, where the file may lie under a key.

import { seal } from '../base/opaque.js';
import { namesThis, patternsInside } from '../base/patterns.js';
import type { Settings } from '../options/settings.js';
import { type FileRequest, keyOfTop } from './request.js';

const lazy = {
  keyCase: (): typeof import('./key-case.js') => require('./key-case.js'),
};

export interface Sealer {
  /** Tells it from that of another request for the same file. */
  readonly id: string;
  readonly seal: (data: unknown) => unknown;
}

/** For the data as it is written. */
export function sealerFor(settings: Settings, { within = [], at, derived, pick }: FileRequest): Sealer {
  const convertKey = settings.keyCase && lazy.keyCase().keyConverter(settings.keyCase);
  const keys = [...within, ...keyOfTop({ at, derived }, convertKey)];
  const inside = keys.reduce(
    (patterns, key) => (namesThis(patterns) ? patterns : patternsInside(patterns, key)),
    settings.opaque,
  );
  const opaque = pick === undefined ? inside : inside.map((pattern) => [convertKey?.(pick) ?? pick, ...pattern]);
  return {
    id: JSON.stringify(opaque),
    seal: (data) => seal(data, { patterns: opaque, markers: settings.markers, convertKey }),
  };
}
