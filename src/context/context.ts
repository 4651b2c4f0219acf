import type { CallCache, MaybePromise } from '../base/user-code.js';
import { createInputs, type Inputs } from '../inputs/record.js';
import type { Flag, ProviderSource } from '../options/nested.js';
import type { Origin } from '../options/results.js';
import type { Settings } from '../options/settings.js';

/** What every stage of one load works with. */
export interface Context {
  readonly settings: Settings;
  readonly inputs: Inputs;
  readonly conditions: LoadConditions;
  readonly notes: LoadNotes;
  /** Set once the .env files are read. */
  readonly dotenv: DotenvFiles | undefined;
  /** The app directory, apart from a `home` key, if an earlier stage has had to find it. */
  readonly appDirectory?: string;
}

/** What each provider gave, and when it was asked, by the clock of `reload/state.ts`. */
export type Answers = ReadonlyMap<ProviderSource, { readonly data: unknown; readonly asked: number }>;

/** What a load is given, beside its settings and inputs. */
export interface LoadConditions {
  /** Set by `at`: the search starts in the nearest directory at or above this path, in place of the option `path`. */
  readonly from?: string;
  /** The config files of the last good load, and whether each had content. */
  readonly earlierFiles?: ReadonlyMap<string, boolean>;
  /** Whether to refuse an edit that is legal, but more likely an accident. */
  readonly guarded?: boolean;
  /** When the load began, by the clock of `reload/state.ts`. */
  readonly began?: number;
  /** What each provider gave. They are asked before the pass. */
  readonly answers?: Answers;
  /** Set if the load may wait. */
  readonly awaited?: CallCache;
  /** Set for the finders of `at`, which run a script or a loader once for all. */
  readonly once?: Once;
}

/** Runs the action, unless another load has run that of the same id. A promise that was rejected does not count. */
export type Once = <T>(id: unknown, action: () => MaybePromise<T>, sharing: Sharing) => MaybePromise<T>;

export interface Sharing {
  readonly canWait: boolean;
  /** What the action throws at once, it would throw again, so that counts as its result. */
  readonly keepsThrow?: boolean;
  /** Whether the outcome of this run serves other loads, as far as is known by now. */
  readonly mayShare?: () => boolean;
}

/** One variable, as the real environment or one line of a .env file sets it. A flag is treated as one. */
export interface Variable {
  readonly name: string;
  /** Without its quotes, and not expanded. */
  readonly written: string;
  /** Each .env file has the tier above the one before it, then comes the real environment, and then each flag. */
  readonly tier: number;
  /** Set for a flag. If its value is no text, `written` is empty. */
  readonly flag?: Flag;
  /** The variable of the same name that this one hides. */
  readonly below?: Variable;
  readonly file?: string;
  readonly line?: number;
  readonly inSingleQuotes?: boolean;
  /** The comment that follows it with no space between them, if one does. */
  readonly cutOff?: string;
  /** Set if it has `${…}` to expand. `parts` are the variables that it took from. */
  readonly expand?: () => { text: string; parts: ReadonlySet<Variable> };
}

/** Data that a load has had in hand. A layer is one. */
export interface SecretSource {
  readonly data: unknown;
  readonly origin?: Origin;
  /** All of it is secret, because of where it came from. */
  readonly isSecret?: boolean;
  /** For a file's data as it is written: where in the config it goes. */
  readonly placing?: {
    readonly within?: readonly string[];
    readonly at?: readonly string[];
    readonly derived?: number;
  };
}

/** The .env files of a load. */
export interface DotenvFiles {
  readonly files: readonly string[];
  /** Those of the files that lie above the start of a climb, and belong to another user. */
  readonly strangersFiles: readonly string[];
  /** The highest variable of each name. */
  readonly variables: ReadonlyMap<string, Variable>;
  /** The profiles that have such a file. */
  readonly profiles: readonly string[];
  /** The directories that stand where such a file was sought. */
  readonly directoriesAsFiles: readonly string[];
}

/** What no stage can return, because several stages add to it, or because it is needed when one of them throws. */
export interface LoadNotes {
  /** Each config file that was read, and whether it has content. */
  readonly files: Map<string, boolean>;
  /** The real paths of the modules that its scripts imported. */
  readonly importedFiles: Set<string>;
  /** The variables whose values went into the config. */
  readonly usedVariables: Set<Variable>;
  /** The names of the variables that a macro, a reference or another variable asked for. */
  readonly referredNames: Set<string>;
  /** The data in which secrets are looked for, if the config is masked or the load fails. */
  readonly secretSources: SecretSource[];
  /** For each name that was made of references or macros: how it was written. */
  readonly writtenNames: Map<string, string>;
  /** Whether a script or a function of the caller's was run, which may depend on anything. */
  ranCode: boolean;
}

export function createContext(
  settings: Settings,
  inputs = createInputs(settings.env),
  conditions: LoadConditions = {},
): Context {
  const notes: LoadNotes = {
    files: new Map(),
    importedFiles: new Set(),
    usedVariables: new Set(),
    referredNames: new Set(),
    secretSources: [],
    writtenNames: new Map(),
    ranCode: false,
  };
  return { settings, inputs, conditions, notes, dotenv: undefined };
}
