// Files that were meant to be read, and were not.

import path from 'node:path';
import { type Problem, unlessRefused } from '../../base/errors.js';
import { type Context, createContext } from '../../context/context.js';
import { realVariable } from '../../context/variables.js';
import { createInputs, isFileLike, listNames } from '../../inputs/record.js';
import { appDirectory } from '../../locate/app-directory.js';
import { profilesOf } from '../../locate/profiles.js';
import { filesOfStem, type Located, type Search, startSearch } from '../../locate/search.js';
import { configVariable } from '../../locate/variables.js';
import type { Loaded } from '../loaded.js';
import { problemAt } from '../problems.js';
import { evidentMisses } from './near-misses.js';
import { isSlipFor } from './typos.js';

export function* fileProblems({ located }: Loaded): Generator<Problem> {
  const { search } = located;
  for (const file of search.missing) yield problemAt('missing-file', 'this config file does not exist', [], { file });
  for (const variable of unmatched(search))
    yield problemAt('missing-file', `$${variable} matches no file`, [], { variable });
  yield* scriptsPassedOver(located);

  const disk = secondLook(search);
  yield* emptyDirectories(located, disk);
  for (const { file, reason } of evidentMisses(located, disk)) yield nearMiss(file, `this file is not read; ${reason}`);
  yield* misspeltProfiles(search, disk);
}

/** For what a check looks up. Under strict that is an input of the load, and otherwise none of its business. */
export function secondLook({ settings, inputs }: Context): Search {
  const record = settings.strict ? inputs : createInputs(settings.env, inputs.pipes, inputs.shared);
  return startSearch(createContext(settings, record));
}

/** The same, for looking up variables, which may come from the load's .env files. */
export function secondLookWithDotenv(context: Context): Search {
  return { ...secondLook(context), dotenv: context.dotenv };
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
