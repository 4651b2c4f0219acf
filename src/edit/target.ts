// Which file an edit changes.

import path from 'node:path';
import { ConfigError, unlessRefused } from '../base/errors.js';
import { extensionOf } from '../base/paths.js';
import type { Context } from '../context/context.js';
import { formatOf } from '../formats/table.js';
import { withDotenvFiles } from '../load.js';
import { followOptions } from '../locate/locate.js';
import { type Search, startSearch } from '../locate/search.js';
import { type FoundFiles, hasFiles, localSuffixOf } from '../locate/stems.js';
import { configVariable } from '../locate/variables.js';
import type { EditedFile } from '../options/results.js';
import { formatNameOf, type Settings } from '../options/settings.js';
import { knownExtensions } from '../options/targets.js';
import { AUTO_OR_YAML, type FileRequest } from '../read/request.js';

const lazy = {
  beyond: (): typeof import('../locate/beyond.js') => require('../locate/beyond.js'),
  redirect: (): typeof import('../locate/redirect.js') => require('../locate/redirect.js'),
};

export function targetOf(start: Context, where: EditedFile): FileRequest {
  const search = startSearch(withDotenvFiles(start));
  const redirect = configVariable(search, 'CONFIG');
  if (where === 'user') {
    if (redirect) throw unread(where, `$${redirect.name} is set`);
    return userFile(search);
  }
  const found = redirect
    ? lazy.redirect().followToBeMade(search, redirect)
    : (followOptions(search).at(-1) as FoundFiles);
  return where === 'local' ? localFile(search, found) : mainFile(search, found, !!redirect);
}

function mainFile(search: Search, found: FoundFiles, isRedirected: boolean): FileRequest {
  const { settings } = search;
  const { named } = found;
  if (named)
    return settings.rc && !named.format && extensionOf(named.file) === '' ? { ...named, format: AUTO_OR_YAML } : named;
  const main = found.main.at(-1);
  if (main) return main;
  const [rc] = settings.rc ? lazy.beyond().rcFiles({ ...search, missing: [] }, found, isRedirected) : [];
  if (rc) return rc;
  if (settings.rc?.only) return newRcFile(settings, found.directory);
  return { file: `${stemOf(settings, found)}.${newExtension(settings)}` };
}

function newRcFile(settings: Settings, directory: string): FileRequest {
  const requests = lazy
    .beyond()
    .rcFileNames(settings)
    .map((name) => {
      const isKnown = knownExtensions(settings.loaders).includes(extensionOf(name));
      return { file: path.join(directory, name), format: isKnown ? undefined : AUTO_OR_YAML };
    });
  const isRead = ({ file, format }: FileRequest): boolean =>
    !!format || settings.extensions.includes(extensionOf(file));
  const request = requests.find((each) => isRead(each) && isEditable(settings, each));
  if (request) return request;
  throw new ConfigError('FORMAT', 'none of the names in rc.files is that of a file that can be edited');
}

function localFile(search: Search, found: FoundFiles): FileRequest {
  const { settings } = search;
  const existing = found.local.at(-1);
  if (existing) return existing;
  if (settings.noLocal || settings.rc?.only)
    throw unread('local', `it has the option ${settings.noLocal ? 'noLocal' : 'rc.only'}`);
  const { named } = found;
  if (named && !found.stem) throw unread('local', 'it reads one file alone');
  const stem = `${stemOf(settings, found)}_${localSuffixOf(search)}`;
  // Beside a file that is named, only its own extension is searched.
  if (named) return { file: `${stem}.${extensionOf(named.file)}`, format: named.format };
  const main = found.main.at(-1);
  return { file: `${stem}.${main && isEditable(settings, main) ? extensionOf(main.file) : newExtension(settings)}` };
}

function userFile(search: Search): FileRequest {
  const { settings } = search;
  if (!settings.places?.includes('user')) throw unread('user', "its option places lacks 'user'");
  const directory = lazy.beyond().userDirectory(search);
  if (!directory) throw new ConfigError('NOT_FOUND', "the user's home directory is not known; set $HOME");
  const files = lazy.beyond().filesInPlaces({ ...search, settings: { ...settings, places: ['user'] } });
  return (
    files.findLast(({ role }) => role === 'main') ?? { file: path.join(directory, `config.${newExtension(settings)}`) }
  );
}

/** A path that matches nothing yet is taken for a directory, if there is a name to look for in it. */
function stemOf({ name }: Settings, found: FoundFiles): string {
  if (name && !found.named && !hasFiles(found)) return path.join(found.directory, name);
  if (found.stem) return found.stem;
  throw new ConfigError(
    'OPTION',
    'this finder has only sources; give it a name or a file to have one that can be edited',
  );
}

function newExtension(settings: Settings): string {
  const { extensions } = settings;
  const usable = ['yaml', 'yml', ...extensions].filter((each) => extensions.includes(each));
  const extension = usable.find((each) => isEditable(settings, { file: '', format: each }));
  if (extension) return extension;
  throw new ConfigError(
    'FORMAT',
    `none of the extensions ${extensions.join(', ')} can be edited; add yaml, json or toml`,
  );
}

/** The formats that tell their lines can be edited. Whether one that is told from its text can, shows later. */
export function isEditable(settings: Settings, { file, format = extensionOf(file) }: FileRequest): boolean {
  if (typeof settings.loaders.get(format) === 'function') return false;
  const name = formatNameOf(settings, file, format);
  return name === 'auto' || name === AUTO_OR_YAML || !!formatOf(name)?.marks;
}

/** The error for a file that cannot be edited. It names one that would do. */
export function uneditable(context: Context, where: EditedFile, { file }: FileRequest): ConfigError {
  const { settings } = context;
  const local = where === 'main' ? unlessRefused(() => targetOf(context, 'local')) : undefined;
  const instead = settings.rc?.only
    ? unlessRefused(() => newRcFile(settings, path.dirname(file)).file)
    : unlessRefused(() => `${file.slice(0, file.length - path.extname(file).length)}.${newExtension(settings)}`);
  const remedy =
    local && isEditable(settings, local)
      ? `keep the setting in the local file, ${local.file}`
      : `move its settings to ${instead ?? 'such a file'}`;
  return new ConfigError('FORMAT', `only YAML, JSON, TOML, INI and conf can be edited; ${remedy}`, { file });
}

function unread(where: EditedFile, reason: string): ConfigError {
  return new ConfigError(
    'OPTION',
    `this finder would not read a ${where === 'user' ? "user's" : where} file, because ${reason}`,
  );
}
