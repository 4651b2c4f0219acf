// The public functions that need no finder.
import type { Path } from '../base/paths.js';
import type { LoadedFile } from '../options/results.js';
import type { ReadOptions } from '../options/types.js';

const lazy = {
  reader: (): typeof import('./reader.js') => require('./reader.js'),
  store: (): typeof import('./store.js') => require('./store.js'),
};

/** Reads each of these files that exists, in order. Nothing is merged and no macro is expanded. */
export function loadFiles(files: readonly Path[], options: ReadOptions = {}): LoadedFile[] {
  return lazy.reader().readFiles(files, options);
}

/** As `loadFiles`, for the files `<stem>.*` of each stem, in every known format. */
export function loadStems(stems: readonly Path[], options: ReadOptions = {}): LoadedFile[] {
  return lazy.reader().readStems(stems, options);
}

/**
 * Writes `data` as JSON, YAML or TOML, by the file's extension. The change is atomic, keeps the file's mode and owner,
 * and goes through a symbolic link. Data that would not read back the same is `WRITE`, and the old file stays.
 * `mode` is that of a new file.
 */
export function storeFile(file: Path, data: object, options?: { mode?: number | undefined }): void {
  lazy.store().store(file, data, options);
}
