export type { ErrorCode, Problem } from './base/errors.js';
export { ConfigError } from './base/errors.js';
export { loadFiles, loadStems, storeFile } from './files/load.js';
export { ConfigFinder } from './finder.js';
export { extensions } from './formats/table.js';
export type { AnyKey, DeclaredKey, ValueAt } from './options/keys.js';
export type { Config, Edited, Explanation, Frozen, LoadedFile } from './options/results.js';
export type { Loader, Options, Provider, ReadOptions, Schema, Source } from './options/types.js';
export type { Change, Watcher, WatchOptions } from './options/watching.js';
