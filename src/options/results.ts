// What callers get back.
import type { Instance } from './keys.js';

/** A configuration whose shape is not declared. */
export type Config = Record<string, unknown>;

/** `T`, read-only at every depth. */
export type Frozen<T> = T extends Instance ? T : T extends object ? { readonly [K in keyof T]: Frozen<T[K]> } : T;

/** What one layer says about a key. */
export interface Explanation {
  readonly source: 'file' | 'env' | 'defaults' | 'overrides' | 'data' | 'provider';
  /** As the layer wrote it, before macros and references. */
  readonly value: unknown;
  readonly file?: string;
  /** Known for YAML, JSON, TOML, INI and conf. */
  readonly line?: number;
  readonly variable?: string;
  /** The provider's. */
  readonly name?: string;
}

/** Where a layer comes from. */
export type Origin = Omit<Explanation, 'value'>;

/** One file, as `loadFiles` and `loadStems` give it. */
export interface LoadedFile {
  /** The absolute path. */
  readonly file: string;
  readonly config: Frozen<Config>;
}
