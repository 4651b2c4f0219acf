// Reads files that are asked for one by one, without a finder.

import { absolutePath, type Path } from '../base/paths.js';
import { type Context, createContext } from '../context/context.js';
import { isFileLike } from '../inputs/record.js';
import { filesOfStem, startSearch } from '../locate/search.js';
import { READ_RULES } from '../options/finder-rules.js';
import type { Config, LoadedFile } from '../options/results.js';
import { checkOptions, checkValue, PATHS } from '../options/rule.js';
import { toSettings } from '../options/settings.js';
import type { ReadOptions } from '../options/types.js';
import { readLayer } from '../read/layer.js';
import type { FileRequest } from '../read/request.js';

export function readFiles(files: readonly Path[], options: ReadOptions): LoadedFile[] {
  checkValue('files', files, PATHS);
  const context = readingContext(options);
  return files.flatMap((file) => findNamed(context, file)).map((request) => readAlone(context, request));
}

export function readStems(stems: readonly Path[], options: ReadOptions): LoadedFile[] {
  checkValue('stems', stems, PATHS);
  const context = readingContext(options);
  return stems.flatMap((stem) => findStem(context, stem)).map((request) => readAlone(context, request));
}

function readingContext(options: ReadOptions): Context {
  checkOptions(options, READ_RULES);
  return createContext(toSettings(options));
}

export function findStem(context: Context, stem: Path): FileRequest[] {
  return filesOfStem(startSearch(context), absolutePath(context.settings.cwd, stem));
}

export function findNamed({ settings, inputs }: Context, given: Path): FileRequest[] {
  const file = absolutePath(settings.cwd, given);
  return isFileLike(inputs, file) ? [{ file }] : [];
}

export function readAlone(context: Context, request: FileRequest): LoadedFile {
  const { data } = readLayer(context, { ...request, named: true, format: context.settings.format });
  return { file: request.file, config: data as Config };
}
