// Named database credentials, kept outside the program, as with Perl's DBIx::Config.

import path from 'node:path';
import type { Environment } from '../base/environment.js';
import { ConfigError, type Position } from '../base/errors.js';
import { type Path, resolveFrom, userHome } from '../base/paths.js';
import { frozenCopy, type Mapping, merge, valueAt } from '../base/tree.js';
import { callUser, type Editable, editedByUser } from '../base/user-code.js';
import { createContext } from '../context/context.js';
import { findNamed, findStem, readAlone } from '../files/reader.js';
import { checkOptions, checkValue, DATA, FUNCTION, OBJECT, PATHS, TEXT } from '../options/rule.js';
import { toSettings } from '../options/settings.js';
import type { FileRequest } from '../read/request.js';
import { toEntry } from './entry.js';

/** The second argument of `credentials`. */
export interface CredentialsOptions {
  /** Stems to search instead of the usual ones. */
  paths?: readonly Path[] | undefined;
  /** Files to search instead of the usual ones. They come before `paths`. */
  files?: readonly Path[] | undefined;
  /** Merged over the entry. */
  overrides?: object | undefined;
  /** Gets a mutable copy of the entry, and changes it or returns a replacement. */
  filter?: ((entry: Editable, name: string) => unknown) | undefined;
  /** Replaces the search. Returns the entry, or undefined if there is none. */
  load?: ((name: string) => unknown) | undefined;
  /** The environment to read. Default `process.env`. */
  env?: Environment | undefined;
}

const RULES = { paths: PATHS, files: PATHS, overrides: DATA, filter: FUNCTION, load: FUNCTION, env: OBJECT };

/**
 * The entry `name` from the first of `$DBIX_CONFIG_DIR/dbic.*`, `./dbic.*`, `~/.dbic.*` and `/etc/dbic.*` (each also as
 * `dbi.*`) that has it. A DSN or a database URL is not looked up, and comes back as `{ dsn }`.
 */
export function credentials(name: string, options: CredentialsOptions = {}): Readonly<Record<string, unknown>> {
  checkValue('name', name, TEXT);
  checkOptions(options, RULES);
  const overridden = (entry: Mapping): Mapping =>
    merge([frozenCopy(entry), frozenCopy(options.overrides ?? {})]) as Mapping;
  if (/^(?:dbi:|sqlite3?:|[a-z][\w+.-]*:\/\/)/i.test(name)) return overridden({ dsn: name });

  const { found, position } = options.load ? ask(options.load, name) : search(name, options);
  const entry = overridden(toEntry(found, `the entry ${shownName(name)}`, position));
  const { filter } = options;
  if (!filter) return entry;
  const filtered = editedByUser({ what: 'the filter', code: 'INVALID', where: position, input: entry }, (copy) =>
    filter(copy, name),
  );
  return frozenCopy(toEntry(filtered, 'what the filter returns', position));
}

/** What was given as a name may be a connection string of a kind that is not known here, with its password. */
function positionOfName(name: string): Position {
  return /[=;@/]|(?<!:):(?!:)/.test(name) ? {} : { key: name };
}

function shownName(name: string): string {
  return positionOfName(name).key ?? '(not shown, because it looks like a connection string)';
}

function ask(load: (name: string) => unknown, name: string): { found: unknown; position: Position } {
  const position = positionOfName(name);
  const found = callUser({ what: 'the load function', code: 'INVALID', where: position }, () => load(name));
  if (found == null)
    throw new ConfigError('NOT_FOUND', `the load function has no credentials named ${shownName(name)}`, position);
  return { found, position };
}

function search(
  name: string,
  { files, paths, env = process.env }: CredentialsOptions,
): { found: unknown; position: Position } {
  const context = createContext({ ...toSettings({}), asWritten: true });
  const stems = paths ?? (files ? [] : usualStems(env, context.settings.cwd));
  // One at a time: a file that comes after the one with the entry is never opened.
  const candidates = function* (): Generator<FileRequest> {
    for (const file of files ?? []) yield* findNamed(context, file);
    for (const stem of stems) yield* findStem(context, stem);
  };
  for (const candidate of candidates()) {
    const { file, config } = readAlone(context, candidate);
    const found = valueAt(config, [name]);
    if (found != null) return { found, position: { file, ...positionOfName(name) } };
  }
  const sought = [...(files ?? []), ...stems.map((stem) => `${stem}.*`)].join(', ');
  throw new ConfigError(
    'NOT_FOUND',
    `there are no credentials named ${shownName(name)}; looked in ${sought}`,
    positionOfName(name),
  );
}

function usualStems({ DBIX_CONFIG_DIR, HOME }: Environment, cwd: string | undefined): string[] {
  const both = (directory: string, dot = ''): string[] =>
    ['dbic', 'dbi'].map((stem) => path.join(resolveFrom(cwd, directory), dot + stem));
  const home = HOME || userHome();
  return [
    ...(DBIX_CONFIG_DIR ? both(DBIX_CONFIG_DIR) : []),
    ...(cwd ? both(cwd) : []),
    ...both(home, '.'),
    ...both('/etc'),
  ];
}
