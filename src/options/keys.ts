// The types behind `get('db.port')`. They follow the key that was written and never list all keys, so a recursive or
// very wide shape costs the compiler no more than a small one.

/** What counts as one value, and is never looked into. */
export type Instance =
  Date | RegExp | URL | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | ((...args: never[]) => unknown);

type Child<T, Part extends string> = T extends Instance
  ? never
  : T extends readonly unknown[]
    ? Part extends `${number}`
      ? T[Part extends keyof T ? Part : number]
      : never
    : T extends object
      ? T[OwnKey<T, Part>]
      : never;

/** The key `'404'` also names the property `404`. */
type OwnKey<T, Part extends string> = (Part | (Part extends `${infer N extends number}` ? N : never)) & keyof T;

type Descend<T, K extends string> = K extends `${infer Head}.${infer Rest}`
  ? Descend<Child<T, Head>, Rest>
  : Exclude<Child<T, K>, undefined>;

/** The declared type at a dotted key, or `unknown`. It has no `undefined`, because `get` throws for a missing key. */
export type ValueAt<T, K extends string> = string extends K
  ? unknown
  : [Descend<T, K>] extends [never]
    ? unknown
    : Descend<T, K>;

type PartsOf<T> = T extends Instance | readonly unknown[] ? never : T extends object ? keyof T & string : never;

/** The keys on the level that `K` has reached, for the editor to offer. Those of an index signature are left out. */
type Completions<T, K extends string, Above extends string = ''> = K extends `${infer Head}.${infer Rest}`
  ? Completions<Child<T, Head>, Rest, `${Above}${Head}.`>
  : string extends PartsOf<T>
    ? never
    : `${Above}${PartsOf<T>}`;

/** Any key. The completions change nothing for the compiler. */
export type AnyKey<T, K extends string> = K | Completions<T, K> | readonly (string | number)[];

/** `K`, if `T` declares its type. Any other key does not fit, and so goes on to the untyped `get`. */
export type DeclaredKey<T, K extends string> = K extends unknown ? (unknown extends ValueAt<T, K> ? never : K) : never;
