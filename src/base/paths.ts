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
  return path.join(userHome(), text.slice(1));
}

export function userHome(): string {
  try {
    return process.getBuiltinModule('node:os').homedir();
  } catch (cause) {
    // Node would have given the variable. Deno gives nothing without --allow-sys.
    const home = process.env[process.platform === 'win32' ? 'USERPROFILE' : 'HOME'];
    if (home) return home;
    const remedy = 'Deno' in globalThis ? 'set $HOME, or give Deno --allow-sys' : 'set $HOME';
    throw new ConfigError('NOT_FOUND', `the user's home directory is not known; ${remedy}`, {}, { cause });
  }
}

/** Undefined if it has been deleted, which matters only to a relative path. */
export function workingDirectory(): string | undefined {
  try {
    return process.cwd();
  } catch {
    return undefined;
  }
}

export function absolutePath(base: string | undefined, given: Path): string {
  return resolveFrom(base, plainPath(given));
}

/** `base` may be what `workingDirectory` gave. */
export function resolveFrom(base: string | undefined, file: string): string {
  if (base !== undefined || path.isAbsolute(file)) return path.resolve(base ?? '', file);
  throw new ConfigError('UNREADABLE', 'the working directory no longer exists; give an absolute path');
}

/** In lower case and without the dot, as formats are named. */
export function extensionOf(file: string): string {
  return path.extname(file).slice(1).toLowerCase();
}

export function bareExtension(extension: string): string {
  return (extension.startsWith('.') ? extension.slice(1) : extension).toLowerCase();
}

/** The directory itself, and each one above it. */
export function* upwardFrom(directory: string): Generator<string> {
  yield directory;
  if (path.dirname(directory) !== directory) yield* upwardFrom(path.dirname(directory));
}

export function isTypeScript(file: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/i.test(file);
}

export function isDeclaration(file: string): boolean {
  return /\.d\.[cm]?ts$/i.test(file);
}

export function isInstalled(file: string): boolean {
  return file.split(path.sep).includes('node_modules');
}
