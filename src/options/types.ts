// The options, as callers see them. finder-rules.ts checks the values.
import type { Environment } from '../base/environment.js';
import type { Path } from '../base/paths.js';
import type { Key, ListRule } from '../base/tree.js';
import type { Editable, MaybePromise } from '../base/user-code.js';
import type { Driver } from '../formats/driver.js';
import type { Config } from './results.js';

/** Gets a mutable copy of one file's data, and changes it or returns a replacement. */
export type Filter = (data: Editable, file: string) => unknown;

/** Turns a file's text into data. cosmiconfig's loaders fit. A promise needs `loadAsync`. */
export type Loader = (filepath: string, content: string) => unknown;

/** How files are read. */
export interface ReadOptions {
  /** Read the named file as this format (any of its extensions, `'text'` or `'auto'`), whatever it is called. */
  format?: string | undefined;
  /** Changes each file's data before merging. */
  filter?: Filter | undefined;
  /** Parser options, by format. */
  driver?: Driver | undefined;
  /** Adds or replaces formats, by extension: `{ '.hcl': (filepath, content) => data, '.cfg': 'ini' }`. */
  loaders?: Readonly<Record<string, Loader | string>> | undefined;
  /** The encoding of files without a byte-order mark: any WHATWG label that Node knows. Default UTF-8. */
  encoding?: string | undefined;
}

/** A source whose data comes from elsewhere, such as etcd, Vault or a parameter store. Its values are never expanded. */
export interface Provider {
  /** How errors and `explain` name it. */
  readonly name: string;
  /** The key to place its data under. */
  readonly at?: Key | undefined;
  /** Gives a mapping, or under `at` any value. A promise needs `loadAsync`. */
  load(context: { signal: AbortSignal }): unknown;
  /** Calls `notify` whenever `load` may give something new. Returns the function that ends this. */
  watch?: ((notify: () => void) => () => unknown) | undefined;
}

/** A file, glob or directory to merge, literal data, or a provider. */
export type Source =
  | Path
  | {
      file: Path;
      format?: string | undefined;
      at?: Key | undefined;
      optional?: boolean | undefined;
      filter?: Filter | undefined;
    }
  | { data: object }
  | Provider;

export type Issue = {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
};

export type Verdict<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** A Standard Schema whose output is `T`, such as Zod's or Valibot's: as much of it as confind uses. */
export type Schema<T = Config> = {
  readonly '~standard': {
    readonly validate: (value: unknown) => Verdict<unknown> | Promise<Verdict<unknown>>;
    /** Standard JSON Schema, which tells environment overrides the keys that no layer has. */
    readonly jsonSchema?: unknown;
    readonly types?: { readonly output: T } | undefined;
  };
};

export type EnvOverrides = {
  /** Instead of the name. With `false`, only the variables of `map` are read. */
  prefix?: string | false | undefined;
  /** Variables without the prefix, and the keys that they set: `{ PORT: 'port', DATABASE_URL: 'db.url' }`. */
  map?: Readonly<Record<string, Key>> | undefined;
  /** Let `<NAME>_DB__PASSWORD_FILE` set `db.password` to the text of that file. */
  files?: boolean | undefined;
};

export type Dotenv = {
  /** These files, instead of `.env`, `.env.local` and those of the profile. Later ones win. */
  files?: readonly Path[] | undefined;
  /** Replace `${NAME}` and `${NAME:-default}` in values that are not in single quotes. */
  expand?: boolean | undefined;
};

export type Rc = {
  /** The rc file is the main file. `<name>.*` is not searched for, and nor are local and profile files. */
  only?: boolean | undefined;
  /** The names to try in each directory, in order. `tidy.config.*` means any extension, and `package.json` its key. */
  files?: readonly string[] | undefined;
  /** The search ends with this directory, or else at the root, whatever `package.json` or `.git` it passes. */
  stopAt?: Path | undefined;
};

/** What a finder looks for, and what it makes of it. `T` is the config's type. */
export interface Options<T = Config> extends ReadOptions {
  /** The application's name. `My::App` finds `my_app.*` and reads `$MY_APP_CONFIG`. */
  name?: string | undefined;
  /** Use `name` in file names just as it is given. */
  exactName?: boolean | undefined;
  /** A directory, a file or a stem, or a list of them in which later ones win. Default: the working directory. */
  path?: Path | readonly Path[] | undefined;
  /** Exactly this file, with no local file. Wins over `path`. */
  file?: Path | undefined;
  /** What follows `<name>_` in local files. Default `'local'`; `$<NAME>_CONFIG_LOCAL_SUFFIX` wins over it. */
  localSuffix?: string | undefined;
  /** Read no local files. */
  noLocal?: boolean | undefined;
  /**
   * Also read `<name>_<profile>.*`, between the main and the local files. `true` means `$NODE_ENV`, else `development`.
   * `$<NAME>_CONFIG_PROFILE` wins over either.
   */
  profile?: boolean | string | readonly string[] | undefined;
  /** Also look in the system's and the user's config directories, or in the parents of `path`. */
  places?: readonly ('system' | 'user' | 'parents')[] | undefined;
  /** More prefixes for `…_CONFIG`, `…_CONFIG_LOCAL_SUFFIX` and `…_CONFIG_PROFILE`, tried after the name. */
  envLookup?: string | readonly string[] | undefined;
  /** Ignore `…_CONFIG`, `…_CONFIG_LOCAL_SUFFIX`, `…_CONFIG_PROFILE` and environment overrides. */
  noEnv?: boolean | undefined;
  /** The environment to read. Default `process.env`. */
  env?: Environment | undefined;
  /** Take variables from `.env`, `.env.local` and those of the profile, or from these files. `process.env` wins. */
  dotenv?: boolean | readonly Path[] | Dotenv | undefined;
  /** The lowest layer. */
  defaults?: object | undefined;
  /**
   * Settings from the command line, above the variables and below `overrides`: `{ 'db.max-idle': '4' }`, `'db.port=5433'`,
   * or a list of these in which later ones win. A text takes the type of the value that it replaces.
   */
  flags?: object | string | readonly (object | string)[] | undefined;
  /** The highest layer. */
  overrides?: object | undefined;
  /** Finding no file is `NOT_FOUND`. */
  required?: boolean | undefined;
  /** Whatever `check()` would report is `INVALID`, on every load. */
  strict?: boolean | undefined;
  /** Search only these extensions. A script whose extension is left out never runs, even if it is named. */
  extensions?: readonly string[] | undefined;
  /** Gets a mutable copy of the whole config before validation, and changes it or returns a replacement. */
  finalize?: ((config: Editable) => unknown) | undefined;
  /**
   * Whether a later list replaces an earlier one (the default), is appended to it, or replaces only its items of the same
   * name. For all lists, or by key pattern, where the first that fits counts: `{ plugins: 'union', '**': 'append' }`.
   */
  arrays?: ListRule | Readonly<Record<string, ListRule>> | undefined;
  /** Makes a mapping of a config file whose top level is a text or a list: `(value) => ({ extends: value })`. */
  wrap?: ((value: string | Editable[string][], file: string) => MaybePromise<object>) | undefined;
  /** Let the value `__unset__` remove its key, and the list item `__inherit__` stand for the list that is replaced. */
  markers?: boolean | undefined;
  /** Expand `__HOME__`, `__path_to()__`, `__ENV()__`, `__file()__` and `__literal()__`. Default true. */
  macros?: boolean | undefined;
  /** Your own macros, or replacements for the built-in ones. Arguments are split on commas. */
  substitute?: Readonly<Record<string, (...args: string[]) => MaybePromise<string>>> | undefined;
  /** The app directory, which `__HOME__` and `__path_to()__` start from. */
  pathTo?: Path | undefined;
  /** More layers, between the main files and the local files. Later ones win. */
  sources?: readonly Source[] | undefined;
  /** Follow the keys `var`, `include`, `underlay` and `overlay`. */
  directives?: boolean | undefined;
  /** Replace `${a.b}` in strings. */
  interpolate?: boolean | undefined;
  /** Let `<NAME>_DB__PORT` set `db.port`. */
  envOverrides?: boolean | EnvOverrides | undefined;
  /** A Standard Schema, such as Zod's or Valibot's. Its output is the config. */
  schema?: Schema<T> | undefined;
  /**
   * More keys that hold secrets, for `masked()`, errors and the command. `*` stands for any one key or index, and `**`
   * for any number of them. `'!sortKey'` says that a key is no secret by its name.
   */
  secrets?: readonly Key[] | undefined;
  /** Convert the keys of each file. */
  keyCase?: 'camel' | 'snake' | undefined;
  /** Let the key `extends`, or the key of this name, name presets: files or packages that merge below the file. */
  extends?: boolean | string | undefined;
  /** Passed to each script that exports a function. */
  context?: unknown;
  /** Keys whose values are passed on as they are, such as `['plugins.*']`: not copied, frozen, merged into or expanded. */
  opaque?: readonly Key[] | undefined;
  /** Catalyst's rule: in each file, the keys under `Model` become `Model::DB` and so on. */
  foldComponents?: boolean | undefined;
  /** Also read the nearest `.<name>rc`, `<name>.config.js` or key in `package.json`, below the main files. */
  rc?: boolean | Rc | undefined;
}
