// The files that were not read, and may have a key that is missing.

import path from 'node:path';
import { extensionOf } from '../../base/paths.js';
import { squeeze } from '../../base/suggest.js';
import type { Context } from '../../context/context.js';
import { formatOf } from '../../formats/table.js';
import { knownExtensions } from '../../options/targets.js';
import { unreadDotenv } from '../check/dotenv.js';
import { secondLook } from '../check/files.js';
import { allMisses, type Found, type NearMiss } from '../check/near-misses.js';
import type { Origins } from '../loaded.js';

/** `show.js` is a program of its own, though one letter would make it `shop.js`. */
export function missesOfConfig(found: Found, context: Context): NearMiss[] {
  const stems = found.search.stems.map((stem) => squeeze(path.basename(stem)));
  const isOtherScript = ({ file, reason }: NearMiss): boolean =>
    !!formatOf(extensionOf(file))?.runs &&
    reason.startsWith('its name') &&
    !stems.includes(squeeze(path.parse(file).name));
  return allMisses(found, secondLook(context)).filter((miss) => !isOtherScript(miss));
}

export function showMiss({ file, reason }: NearMiss): string {
  return `${file} is not read; ${reason}`;
}

export function unreadFiles({ context, located }: Origins): string[] {
  const { settings, notes } = context;
  const withoutExtension = (file: string): string => file.slice(0, file.length - path.extname(file).length);
  const isConfig = (file: string): boolean => knownExtensions(settings.loaders).includes(extensionOf(file));
  // Beside a file that was read, `shop.md` is something else, and `shop.yaml.bak` a copy.
  const mayBeMeant = ({ file }: NearMiss): boolean =>
    located.files.length === 0 ||
    isConfig(file) ||
    (isConfig(withoutExtension(file)) && !located.files.includes(withoutExtension(file)));
  const variables = [...(settings.envOverrides?.map.keys() ?? []), ...notes.referredNames];
  const dotenv = (settings.envOverrides || variables.length > 0) && unreadDotenv(context, variables);
  return [...missesOfConfig(located, context).filter(mayBeMeant), ...(dotenv ? [dotenv] : [])].map(showMiss);
}
