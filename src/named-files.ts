// Reads files that are asked for one by one, without a finder.
import { checkOptions } from './check.js';
import { filesOfStem, startSearch } from './locate/search.js';
import type { Config, LoadedFile, Path, ReadOptions } from './options.js';
import { absolutePath } from './paths.js';
import { createInputs, isFileLike } from './read/inputs.js';
import { readLayer } from './read/layer.js';
import type { Context } from './read/parse.js';
import { READ_RULES } from './rules.js';
import { toSettings } from './settings.js';

export function readingContext(options: ReadOptions): Context {
  checkOptions(options, READ_RULES);
  return { settings: toSettings(options), inputs: createInputs(undefined) };
}

export function findStem(context: Context, stem: Path): string[] {
  return filesOfStem(startSearch(context), absolutePath(context.settings.cwd, stem));
}

export function readNamed(context: Context, given: Path): LoadedFile[] {
  const file = absolutePath(context.settings.cwd, given);
  if (!isFileLike(context.inputs, file)) return [];
  return [{ file, config: readLayer(context, { file, format: context.settings.format }).data as Config }];
}
