import path from 'node:path';
import type { ErrorCode, Place } from './errors.js';
import { ConfigError, messageOf } from './errors.js';

interface Unbundled {
  cosmiconfig: typeof import('cosmiconfig');
  jiti: typeof import('jiti');
}

/** These packages do not survive bundling, so they are asked for in a way that bundlers do not follow. */
export function unbundled<Name extends keyof Unbundled>(name: Name, code: ErrorCode, place: Place): Unbundled[Name] {
  const here = typeof __filename === 'string' ? __filename : path.resolve(process.argv[1] ?? 'index.js');
  try {
    return process.getBuiltinModule('node:module').createRequire(here)(name);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') {
      throw new ConfigError(code, `the package ${name} failed to load: ${messageOf(cause)}`, place, { cause });
    }
    const reason = `script files and the rc option need the package ${name}, which a bundle does not contain`;
    throw new ConfigError(code, `${reason}; install it in a node_modules beside the program`, place, { cause });
  }
}
