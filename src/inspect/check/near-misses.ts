// Files whose names are close to those that the search looked for.

import path from 'node:path';
import { unlessRefused } from '../../base/errors.js';
import { extensionOf } from '../../base/paths.js';
import { distance, squeeze } from '../../base/suggest.js';
import { isFileLike, kindOf, listNames, realPathOf } from '../../inputs/record.js';
import { profilesOf } from '../../locate/profiles.js';
import { configFileAt, type Located, type Search } from '../../locate/search.js';
import { knownExtensions } from '../../options/targets.js';

const lazy = {
  rc: (): typeof import('../../locate/beyond.js') => require('../../locate/beyond.js'),
};

export interface NearMiss {
  readonly file: string;
  readonly reason: string;
}

export type Found = Pick<Located, 'search' | 'items' | 'files'>;

/** One kind of miss: where to look, which names are near, and what to say of such a file. */
interface Suspicion {
  readonly directory: string;
  isNear(name: string): boolean;
  reason(file: string): string;
}

/** The config files that were evidently meant to be read. `disk` is the search through which to look. */
export function evidentMisses(located: Located, disk: Search): NearMiss[] {
  const isConfig = (file: string): boolean => kindOf(disk.inputs, file) === 'file' && !!configFileAt(disk, file);
  const suspicions = [...misspeltStems(located.search), ...unreadRcFiles(located)].map((each) => ({
    ...each,
    isNear: (name: string) => each.isNear(name) && disk.settings.extensions.includes(extensionOf(name)),
  }));
  return missesOf(suspicions, located, disk, isConfig);
}

/** Those, and the doubtful ones, for someone who asks why a file is not read. */
export function allMisses(located: Found, disk = located.search): NearMiss[] {
  const { search } = located;
  const sought = search.tried.filter((pattern) => path.isAbsolute(pattern)).map((pattern) => path.parse(pattern));
  const suspicions = [...new Set(sought.map(({ dir }) => dir))].map((directory): Suspicion => {
    const patterns = sought.filter(({ dir }) => dir === directory);
    const why = (name: string): string | undefined =>
      whyMissed(search, name, patterns) ?? whyOtherProfile(search, name, patterns);
    return { directory, isNear: (name) => !!why(name), reason: (file) => String(why(path.basename(file))) };
  });
  return missesOf([...suspicions, ...unreadRcFiles(located)], located, disk, (file) => isFileLike(disk.inputs, file));
}

function missesOf(
  suspicions: readonly Suspicion[],
  { search, files }: Found,
  { inputs }: Search,
  counts: (file: string) => boolean,
): NearMiss[] {
  const { notes, passedOver } = search;
  // What the load has read is the config, a preset, an import or empty.
  const accounted = new Set([...files, ...notes.files.keys(), ...passedOver.map(({ file }) => file)]);
  const isImported = (file: string): boolean => notes.importedFiles.has(realPathOf(inputs, file));
  return suspicions.flatMap(({ directory, isNear, reason }) =>
    (unlessRefused(() => listNames(inputs, directory, isNear)) ?? [])
      .map((name) => path.join(directory, name))
      .filter((file) => !accounted.has(file) && !isImported(file) && counts(file))
      .map((file) => ({ file, reason: reason(file) })),
  );
}

/** Names that differ from a stem only in letter case or separators. */
function misspeltStems(search: Search): Suspicion[] {
  const stems = new Set(search.stems);
  return Array.from(stems, (stem) => {
    const { dir: directory, base } = path.parse(stem);
    const isNear = (name: string): boolean => {
      const written = path.parse(name).name;
      return !name.startsWith('.') && squeeze(written) === squeeze(base) && !stems.has(path.join(directory, written));
    };
    return { directory, isNear, reason: (file) => `its name would have to be ${base}${path.extname(file)}` };
  });
}

function whyMissed({ settings }: Search, fileName: string, sought: readonly path.ParsedPath[]): string | undefined {
  const stems = sought.map(({ name }) => name);
  const { name, ext } = path.parse(fileName);
  const known = knownExtensions(settings.loaders).includes(extensionOf(fileName));
  if (stems.includes(name)) {
    if (ext === '') return 'it has no extension';
    // A path that names a file is tried first, and its companions with that extension alone.
    const isCompanion = sought.findIndex((each) => each.name === name && each.ext !== '.*') > 0;
    if (known && isCompanion && settings.extensions.includes(extensionOf(fileName)))
      return 'a named file has its local and profile files in its own format; name the directory to get all';
    return known ? `${ext} files are not searched here` : `${ext} is not a known extension`;
  }
  const meant = stems.find((stem) => distance(squeeze(stem), squeeze(name)) <= (known && stem.length > 3 ? 1 : 0));
  if (meant) return `its name would have to be ${meant}${known ? ext : '.*'}`;
  const doubled = stems.includes(path.parse(name).name) && settings.extensions.includes(extensionOf(name));
  return doubled ? `it has a second extension, ${ext}` : undefined;
}

/** `shop_prod.yaml`, where the profile is `production` and has no file, or the other way round. */
function whyOtherProfile(search: Search, fileName: string, sought: readonly path.ParsedPath[]): string | undefined {
  const { name } = path.parse(fileName);
  const abbreviates = (short: string, long: string): boolean =>
    short.length > 2 && long.toLowerCase().startsWith(short.toLowerCase().replace(/e$/, ''));
  const profile = profilesOf(search).find((each) => {
    const start = sought.find((pattern) => pattern.name.endsWith(`_${each}`))?.name.slice(0, -each.length);
    const written = start && name.startsWith(start) ? name.slice(start.length) : '';
    return !search.suffixes.includes(each) && (abbreviates(written, each) || abbreviates(each, written));
  });
  return profile && search.settings.extensions.includes(extensionOf(fileName))
    ? `the profile is ${profile}`
    : undefined;
}

/** With no config at all, any name like an rc file's is suspect. If a tool goes on with another, only a proper one is. */
function unreadRcFiles({ search, items, files }: Found): Suspicion[] {
  const { settings, rcDirectories } = search;
  const rename = (file: string): string => `use a name such as ${lazy.rc().rcNamesLike(settings, file).join(' or ')}`;
  const named = (spell: (text: string) => string) => (name: string) =>
    [`.${settings.name}rc`, `${settings.name}.config`].map(spell).includes(spell(path.parse(name).name));
  const directories = [...new Set(rcDirectories)];
  if (files.length === 0) {
    return directories
      .flatMap((directory) => [directory, path.join(directory, '.config')])
      .map((directory) => ({ directory, isNear: named(squeeze), reason: rename }));
  }
  const [used] = items.flatMap((item) => ('file' in item && item.role === 'rc' ? item.file : []));
  if (!used || !settings.rc?.only) return [];
  return directories.map((directory) => ({
    directory,
    isNear: (name) =>
      named((text) => text.toLowerCase())(name) && asCompiled(path.join(directory, name)) !== asCompiled(used),
    reason: (file) =>
      `${used} is read instead; ${used.startsWith(directory + path.sep) ? 'keep one of the two' : rename(file)}`,
  }));
}

/** `a.ts` beside `a.js` is the source of that file, and no rival of it. */
function asCompiled(file: string): string {
  return file.replace(/\.([cm]?)ts$/, '.$1js');
}
