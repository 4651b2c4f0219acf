// What rewritten code can ask of its loader.

/** The name of the variable that holds the `Host`. */
export const HOST = '__confind';

/** The name of the variable that holds a default export without a name of its own. */
export const DEFAULT = '__confindDefault';

export interface Host {
  /** `import.meta`. */
  readonly meta?: object;
  /** A getter for each imported name. */
  readonly imports?: object;
  import(specifier: unknown): Promise<unknown>;
  /** Wraps each decorator of a class member. */
  readonly legacy: unknown;
  /** Takes a getter for each local name that is exported. */
  bind?(getters: [string, () => unknown][]): void;
  /** Gives its argument back. */
  alone?(value: unknown): unknown;
}
