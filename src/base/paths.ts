import path from 'node:path';
import { ConfigError, messageOf } from './errors.js';

/** A path (a leading `~/` works) or a `file:` URL. */
export type Path = string | URL;

/** A `file:` URL or a leading `~/` as an ordinary path. A relative path stays relative. */
export function plainPath(given: Path): string {
  const text = String(given);
  if (typeof given !== 'string' || text.startsWith('file:')) {
    try {
      return process.getBuiltinModule('node:url').fileURLToPath(text);
    } catch (error) {
      throw new ConfigError('OPTION', `a URL given as a path must be a file: URL (${messageOf(error)})`);
    }
  }
  if (text !== '~' && !text.startsWith('~/') && !text.startsWith(`~${path.sep}`)) return text;
  return path.join(process.getBuiltinModule('node:os').homedir(), text.slice(1));
}

export function absolutePath(base: string, given: Path): string {
  return path.resolve(base, plainPath(given));
}

/** In lower case and without the dot, as formats are named. */
export function extensionOf(file: string): string {
  return path.extname(file).slice(1).toLowerCase();
}

export function bareExtension(extension: string): string {
  return (extension.startsWith('.') ? extension.slice(1) : extension).toLowerCase();
}
