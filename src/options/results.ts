// What callers get back.
import type { Instance } from './keys.js';

/** A configuration whose shape is not declared. */
export type Config = Record<string, unknown>;

/** `T`, read-only at every depth. A branded value, and an instance of a class with private members, keep their types. */
export type Frozen<T> = T extends Instance
  ? T
  : T extends object
    ? KindOf<T> extends 'instance'
      ? T
      : KindOf<T> extends 'list'
        ? readonly Frozen<ItemOf<T>>[]
        : { readonly [K in keyof T]: Frozen<T[K]> }
    : T;

/** With a brand, each of these is an `object` to the compiler too. */
type Primitive = string | number | bigint | boolean | symbol;

/** Node's agents, streams and sockets. Their types declare no private member to tell them by. */
type Emitter = Record<'emit' | 'removeAllListeners', (...args: never[]) => unknown>;

type ItemOf<T> = T extends readonly (infer Item)[] ? Item : never;

/**
 * An instance is what its public members alone cannot stand for. A list that is no tuple is told apart, since mapping it
 * would not end for a type like JSON's. Asking of `U` in place of `T` keeps a finder assignable to one of a wider type.
 * Were `Primitive` asked about in `Frozen` itself, generic code could not spread a config, which might then be one.
 */
type KindOf<T> = T extends infer U
  ? U extends Primitive | Emitter
    ? 'instance'
    : U extends readonly unknown[]
      ? U[number][] extends U
        ? 'list'
        : 'data'
      : { [K in keyof U]: U[K] } extends U
        ? 'data'
        : 'instance'
  : never;

/** What one layer says about a key. */
export interface Explanation {
  readonly source: 'file' | 'env' | 'defaults' | 'overrides' | 'data' | 'provider';
  /** As the layer wrote it, before macros and references. */
  readonly value: unknown;
  readonly file?: string;
  /** Known for YAML, JSON, TOML, INI and conf. */
  readonly line?: number;
  readonly variable?: string;
  /** The name of the flag, without dashes. Its `source` is `'overrides'`. */
  readonly flag?: string;
  /** The provider's. */
  readonly name?: string;
}

/** Where a layer comes from. */
export type Origin = Omit<Explanation, 'value'>;

/** The file to change: the main file, the local one, or that in the user's place. */
export type EditedFile = 'main' | 'local' | 'user';

/** What `set`, `unset` and `edit` have done. */
export interface Edited {
  /** The absolute path. */
  readonly file: string;
  /** The dotted keys that differ in that file, sorted. A list is one value, and so is a mapping that comes or goes. */
  readonly changed: string[];
  /** The keys that were set, and that a higher layer overrides. */
  readonly hidden: string[];
}

/** One file, as `loadFiles` and `loadStems` give it. */
export interface LoadedFile {
  /** The absolute path. */
  readonly file: string;
  readonly config: Frozen<Config>;
}
