// Files that were meant to be read, and were not.

import path from 'node:path';
import { type Problem, unlessRefused } from '../../base/errors.js';
import { extensionOf } from '../../base/paths.js';
import { squeeze } from '../../base/suggest.js';
import { type Context, createContext } from '../../context/context.js';
import { realVariable } from '../../context/variables.js';
import { createInputs, isFileLike, kindOf, listNames } from '../../inputs/record.js';
import { appDirectory } from '../../locate/app-directory.js';
import { profilesOf } from '../../locate/profiles.js';
import { configFileAt, filesOfStem, type Located, type Search, startSearch } from '../../locate/search.js';
import { configVariable } from '../../locate/variables.js';
import type { Loaded } from '../loaded.js';
import { problemAt } from '../problems.js';
import { isSlipFor } from './typos.js';

const lazy = {
  rc: (): typeof import('../../locate/beyond.js') => require('../../locate/beyond.js'),
};

export function* fileProblems({ located }: Loaded): Generator<Problem> {
  const { search } = located;
  for (const file of search.missing) yield problemAt('missing-file', 'this config file does not exist', [], { file });
  for (const variable of unmatched(search))
    yield problemAt('missing-file', `$${variable} matches no file`, [], { variable });
  yield* scriptsPassedOver(located);

  const disk = secondLook(search);
  yield* emptyDirectories(located, disk);
  yield* misspeltFiles(search, disk);
  yield* misspeltProfiles(search, disk);
  if (located.files.length === 0) yield* unreadRcFiles(search, disk);
  else if (search.settings.rc?.only) yield* outrankedRcFiles(located, disk);
}

/** For what a check looks up. Under strict that is an input of the load, and otherwise none of its business. */
export function secondLook({ settings, inputs }: Context): Search {
  const record = settings.strict ? inputs : createInputs(settings.env, inputs.pipes, inputs.shared);
  return startSearch(createContext(settings, record));
}

function hasFile({ suffixes, dotenv }: Search, profile: string): boolean {
  return suffixes.includes(profile) || !!dotenv?.profiles.includes(profile);
}

function nearMiss(file: string, message: string): Problem {
  return problemAt('near-miss', message, [], { file });
}

/** The variables that name a local suffix or a profile which has no file. */
function* unmatched(search: Search): Generator<string> {
  const { settings } = search;
  const suffix = settings.noLocal || settings.file ? undefined : configVariable(search, 'CONFIG_LOCAL_SUFFIX');
  if (suffix && !search.suffixes.includes(suffix.value)) yield suffix.name;
  const chosen = settings.profile && configVariable(search, 'CONFIG_PROFILE', realVariable);
  if (chosen && !profilesOf(search).every((profile) => hasFile(search, profile))) yield chosen.name;
}

function* scriptsPassedOver({ search, items, files }: Located): Generator<Problem> {
  const hasMain = items.some((item) => 'file' in item && item.role === 'main');
  for (const { file, reason, doubtful, fault, isForeign, role } of search.passedOver) {
    const isMissed = role === 'main' ? !hasMain : role === 'rc' ? files.length === 0 : role !== undefined;
    // A tool would go on with the config of a parent directory.
    const isBrokenRc = fault && search.settings.rc?.only;
    if (isForeign || isBrokenRc || (doubtful && isMissed))
      yield nearMiss(file, `this script is not read, because ${reason}`);
  }
}

function* emptyDirectories({ search, directories }: Located, { inputs }: Search): Generator<Problem> {
  const sources = search.settings.sources.flatMap((source) =>
    'path' in source ? directories.map((directory) => path.resolve(directory, source.path, 'x')) : [],
  );
  for (const file of [...(search.dotenv?.directoriesAsFiles ?? []), ...search.directoriesAsFiles]) {
    if (sources.some((source) => source.startsWith(file + path.sep))) continue;
    if (unlessRefused(() => listNames(inputs, file, () => true))?.length !== 0) continue;
    const message =
      'this is an empty directory, not a file; Docker makes one when the file to be mounted does not exist';
    yield problemAt('missing-file', message, [], { file });
  }
}

/** The config files whose names differ from a stem only in letter case or separators. */
function* misspeltFiles(search: Search, disk: Search): Generator<Problem> {
  const stems = new Set(search.stems);
  for (const stem of stems) {
    const { dir, base } = path.parse(stem);
    const isNear = (name: string): boolean => {
      const written = path.parse(name).name;
      return !name.startsWith('.') && squeeze(written) === squeeze(base) && !stems.has(path.join(dir, written));
    };
    for (const file of configFilesIn(disk, dir, isNear)) {
      if (search.notes.files.has(file)) continue;
      yield nearMiss(file, `this file is not read; its name would have to be ${base}${path.extname(file)}`);
    }
  }
}

const USUAL_PROFILES = ['development', 'staging', 'production'];

function* misspeltProfiles(search: Search, disk: Search): Generator<Problem> {
  const profiles = profilesOf(search);
  for (const profile of profiles.filter((each) => !hasFile(search, each))) {
    const meant = USUAL_PROFILES.find((usual) => usual.startsWith(profile.toLowerCase()) || isSlipFor(profile, usual));
    if (!meant || profiles.includes(meant)) continue;
    const files = search.stems
      .filter((stem) => stem.endsWith(`_${profile}`))
      .flatMap((stem) => filesOfStem(disk, stem.slice(0, -profile.length) + meant).map(({ file }) => file));
    const { dotenv } = search.settings;
    const dotenvFile = dotenv && !dotenv.files && path.join(appDirectory(search), `.env.${meant}`);
    const [file] = dotenvFile && isFileLike(disk.inputs, dotenvFile) ? [...files, dotenvFile] : files;
    if (file) yield nearMiss(file, `this file is not read, because the profile is ${profile}; did you mean ${meant}?`);
  }
}

function* unreadRcFiles(search: Search, disk: Search): Generator<Problem> {
  const name = squeeze(String(search.settings.name));
  const isRcLike = (file: string): boolean => [`${name}rc`, `${name}config`].includes(squeeze(path.parse(file).name));
  for (const directory of new Set(search.rcDirectories)) {
    const inner = path.join(directory, '.config');
    for (const file of [directory, inner].flatMap((each) => configFilesIn(disk, each, isRcLike))) {
      if (search.passedOver.some((each) => each.file === file)) continue;
      yield nearMiss(
        file,
        `this file is not read; use a name such as ${lazy.rc().rcNamesLike(search.settings, file).join(' or ')}`,
      );
    }
  }
}

/** A tool goes on with another file of the directory, or with a parent's. */
function* outrankedRcFiles({ search, items }: Located, disk: Search): Generator<Problem> {
  const { settings, inputs, passedOver } = search;
  const [used] = items.flatMap((item) => ('file' in item && item.role === 'rc' ? item.file : []));
  const isRcName = (name: string): boolean =>
    [`.${settings.name}rc`, `${settings.name}.config`].includes(path.parse(name).name.toLowerCase());
  for (const directory of used ? new Set(search.rcDirectories) : []) {
    for (const file of configFilesIn(disk, directory, isRcName)) {
      // What the load has read is the config, a preset, an import or empty.
      if (inputs.paths.get(file)?.entry.content || passedOver.some((each) => each.file === file)) continue;
      const advice = used?.startsWith(directory + path.sep)
        ? 'keep one of the two'
        : `to have it read, use a name such as ${lazy.rc().rcNamesLike(settings, file).join(' or ')}`;
      yield nearMiss(file, `this file is not read, and ${used} is; ${advice}`);
    }
  }
}

function configFilesIn(disk: Search, directory: string, test: (name: string) => boolean): string[] {
  const { inputs, settings } = disk;
  const isWanted = (name: string): boolean => test(name) && settings.extensions.includes(extensionOf(name));
  return (unlessRefused(() => listNames(inputs, directory, isWanted)) ?? [])
    .map((name) => path.join(directory, name))
    .filter((file) => kindOf(inputs, file) === 'file' && configFileAt(disk, file));
}
