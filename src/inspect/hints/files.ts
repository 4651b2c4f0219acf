// The files that were not read, and may have a key that is missing.

import path from 'node:path';
import { extensionOf } from '../../base/paths.js';
import { knownExtensions } from '../../options/targets.js';
import { unreadDotenv } from '../check/dotenv.js';
import { secondLook } from '../check/files.js';
import { allMisses, type NearMiss } from '../check/near-misses.js';
import type { Origins } from '../loaded.js';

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
  return [...allMisses(located, secondLook(context)).filter(mayBeMeant), ...(dotenv ? [dotenv] : [])].map(showMiss);
}
