// What callers get back.

/** A configuration whose shape is not declared. */
export type Config = Record<string, unknown>;

/** `T`, read-only at every depth. */
export type Frozen<T> = T extends (...args: never[]) => unknown
  ? T
  : T extends Date | RegExp | URL | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>
    ? T
    : T extends object
      ? { readonly [K in keyof T]: Frozen<T[K]> }
      : T;

/** What one layer says about a key. */
export interface Explanation {
  readonly source: 'file' | 'env' | 'defaults' | 'overrides' | 'data';
  /** As the layer wrote it, before macros and references. */
  readonly value: unknown;
  readonly file?: string;
  /** Known for YAML, JSON, INI and conf. */
  readonly line?: number;
  readonly variable?: string;
}

export interface LoadedFile {
  /** The absolute path. */
  readonly file: string;
  readonly config: Frozen<Config>;
}
