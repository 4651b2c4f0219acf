import { ConfigError } from '../base/errors.js';
import { nearestKey } from '../base/suggest.js';
import { maskKey } from '../secrets/forms.js';
import type { Loaded } from './loaded.js';

export function missingKey({ config, located }: Loaded, path: readonly string[]): ConfigError {
  const key = path.join('.');
  const near = nearestKey(config, path);
  const files = located.files.join(', ') || 'no config file was found';
  return new ConfigError(
    'MISSING_KEY',
    `the key ${key} is not set (${files})${near ? `; did you mean ${maskKey(near)}?` : ''}`,
    { key },
  );
}
