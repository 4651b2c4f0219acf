// Files one by one, without a finder.
import { checkOptions, PATHS } from './check.js';
import { filesOfStem, startSearch } from './locate/search.js';
import type { Config, Frozen, Path, ReadOptions } from './options.js';
import { absolutePath } from './paths.js';
import { createInputs, isFileLike } from './read/inputs.js';
import { readLayer } from './read/layer.js';
import type { Context } from './read/parse.js';
import { READ_RULES } from './rules.js';
import { toSettings } from './settings.js';

export interface LoadedFile {
  /** The absolute path. */
  readonly file: string;
  readonly config: Frozen<Config>;
}

/** Reads each of these files that exists, in order. Nothing is merged and no macro is expanded. */
export function loadFiles(files: readonly Path[], options: ReadOptions = {}): LoadedFile[] {
  checkOptions({ files: files ?? null }, { files: PATHS });
  const context = readingContext(options);
  return files.flatMap((file) => readNamed(context, file));
}

/** As `loadFiles`, for the files `<stem>.*` of each stem, in every known format. */
export function loadStems(stems: readonly Path[], options: ReadOptions = {}): LoadedFile[] {
  checkOptions({ stems: stems ?? null }, { stems: PATHS });
  const context = readingContext(options);
  return stems.flatMap((stem) => findStem(context, stem)).flatMap((file) => readNamed(context, file));
}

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

/**
 * Writes `data` as JSON, YAML or TOML, by the file's extension. The change is atomic, keeps the file's mode and owner,
 * and goes through a symbolic link. Data that would not read back the same is `WRITE`, and the old file stays.
 */
export function storeFile(file: Path, data: object): void {
  (require('./store.js') as typeof import('./store.js')).store(file, data);
}
