// Key patterns, as they apply to one file as it is written. They name keys of the config, where the file may lie under a
// key, and have another key case.

import { seal } from '../base/opaque.js';
import { namesThis, patternsAt } from '../base/patterns.js';
import { isMapping, type ListRules, type Mapping, Opaque } from '../base/tree.js';
import type { Settings } from '../options/settings.js';
import type { ConvertKey } from './key-case.js';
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
export function sealerFor(settings: Settings, request: FileRequest): Sealer {
  const { pick, at } = request;
  const { keys, convertKey } = placingOf(settings, request);
  const inside = patternsAt(settings.opaque, keys);
  const opaque = pick === undefined ? inside : inside.map((pattern) => [convertKey?.(pick) ?? pick, ...pattern]);
  const rules = { patterns: opaque, markers: settings.markers, convertKey };
  const presets = pick === undefined && settings.extends;

  /** A mapping among the presets is a config of its own, to which the patterns apply from the top. */
  const sealConfig = (data: unknown): unknown => {
    const list = presets && isMapping(data) ? data[presets] : undefined;
    if (!presets || !Array.isArray(list) || namesThis(opaque)) return seal(data, rules);
    const own = seal({ ...(data as Mapping), [presets]: undefined }, rules) as Mapping;
    return { ...own, [presets]: list.map((item) => (isMapping(item) ? sealConfig(item) : item)) };
  };
  // Which values of a list are opaque shows only once `wrap` has put it under a key.
  const isToBeWrapped = (data: unknown): boolean => !!settings.wrap && !at && Array.isArray(data);
  return { id: JSON.stringify(opaque), seal: (data) => (isToBeWrapped(data) ? new Opaque(data) : sealConfig(data)) };
}

/** For the documents of one YAML file. */
export function listsFor(settings: Settings, request: FileRequest): ListRules | undefined {
  const { keys, convertKey = String } = placingOf(settings, request);
  const asWritten = (rules: ListRules): ListRules => ({
    ...rules,
    inside: (key) => asWritten(rules.inside(convertKey(key))),
  });
  const top = settings.lists && asWritten(keys.reduce((rules, key) => rules.inside(key), settings.lists));
  return top && request.pick !== undefined ? { ...top, inside: () => top } : top;
}

/** The key of the config under which the file lies, and what its own keys are yet to go through. */
export function placingOf(
  { keyCase }: Settings,
  request: Pick<FileRequest, 'within' | 'at' | 'derived'>,
): { keys: string[]; convertKey?: ConvertKey } {
  const convertKey = keyCase && lazy.keyCase().keyConverter(keyCase);
  return { keys: [...(request.within ?? []), ...keyOfTop(request, convertKey)], convertKey };
}
