// Files that were meant to be read, and were not.

import path from 'node:path';
import type { Problem } from '../../base/errors.js';
import { extensionOf } from '../../base/paths.js';
import { squeeze } from '../../base/suggest.js';
import { createContext } from '../../context/context.js';
import { realVariable } from '../../context/variables.js';
import { kindOf, listNames } from '../../inputs/record.js';
import type { Search } from '../../locate/search.js';
import { isConfigFile, startSearch } from '../../locate/search.js';
import { configVariable, profilesOf } from '../../locate/variables.js';
import type { Loaded } from '../loaded.js';
import { problemAt } from '../problems.js';

export function* fileProblems({ located }: Loaded): Generator<Problem> {
  const { search, items } = located;
  for (const file of search.missing)
    yield problemAt('missing-file', 'this file was named, and does not exist', [], { file });
  for (const variable of unmatched(search))
    yield problemAt('missing-file', `$${variable} matches no file`, [], { variable });

  const hasMain = items.some((item) => 'file' in item && item.role === 'main');
  for (const { file, reason, doubtful, role } of search.passedOver) {
    if (!doubtful || !role || (role === 'main' && hasMain)) continue;
    yield problemAt('near-miss', `this script was passed over, because ${reason}`, [], { file });
  }

  // Under strict the listings are inputs of the load. Otherwise they are none of its business.
  const context = search.settings.strict ? search : createContext(search.settings);
  const stems = new Set(search.stems);
  for (const stem of stems) {
    for (const file of misspellings(startSearch(context), stem)) {
      if (search.pass.files.has(file) || stems.has(file.slice(0, -path.extname(file).length))) continue;
      const message = `this file is not read; its name would have to be ${path.basename(stem)}${path.extname(file)}`;
      yield problemAt('near-miss', message, [], { file });
    }
  }
}

/** The variables that name a local suffix or a profile which has no file. */
function* unmatched(search: Search): Generator<string> {
  const { settings, pass } = search;
  const suffix = settings.noLocal || settings.file ? undefined : configVariable(search, 'CONFIG_LOCAL_SUFFIX');
  if (suffix && !pass.suffixes.includes(suffix.value)) yield suffix.name;
  const chosen = settings.profile && configVariable(search, 'CONFIG_PROFILE', realVariable);
  if (chosen && !profilesOf(search).every((profile) => pass.suffixes.includes(profile))) yield chosen.name;
}

/** The config files whose names differ from the stem only in letter case or separators. */
function misspellings(search: Search, stem: string): string[] {
  const { dir, base } = path.parse(stem);
  const isNear = (name: string): boolean => {
    const written = path.parse(name).name;
    return (
      written !== base &&
      !name.startsWith('.') &&
      squeeze(written) === squeeze(base) &&
      search.settings.extensions.includes(extensionOf(name))
    );
  };
  return listNames(search.inputs, dir, isNear, () => [])
    .map((name) => path.join(dir, name))
    .filter((file) => kindOf(search.inputs, file) === 'file' && isConfigFile(search, file));
}
