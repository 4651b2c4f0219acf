import type { ConfigError } from '../base/errors.js';
import type { AwaitedCalls } from '../base/user-code.js';
import type { Inputs } from '../inputs/record.js';
import { createInputs } from '../inputs/record.js';
import type { ProviderSource } from '../options/nested.js';
import type { Origin } from '../options/results.js';
import type { Settings } from '../options/settings.js';

/** What every stage of one load works with. */
export interface Context {
  readonly settings: Settings;
  readonly inputs: Inputs;
  readonly pass: Pass;
}

/** `asked` tells which of two answers is the newer. */
export type Answers = ReadonlyMap<ProviderSource, { readonly data: unknown; readonly asked: number }>;

/** What a load is given, beside its settings and inputs. */
export interface LoadConditions {
  /** Set by `at`: the search starts in the nearest directory at or above this path, in place of the option `path`. */
  readonly from?: string;
  /** The config files of the last good load, and whether each had content. */
  readonly earlierFiles?: ReadonlyMap<string, boolean>;
  /** Whether to refuse an edit that is legal, but more likely an accident. */
  readonly guarded?: boolean;
  /** When the load began, by the finder's clock. */
  readonly began?: number;
  /** What each provider gave. They are asked before the pass. */
  readonly answers?: Answers;
  /** Set if the load may wait. */
  readonly awaited?: AwaitedCalls;
  /** Takes its place for scripts and loaders, if their calls are shared with other loads. */
  readonly sharedCalls?: AwaitedCalls;
}

/** One variable, as the real environment or one line of a .env file sets it. */
export interface Variable {
  readonly name: string;
  /** Without its quotes, and not expanded. */
  readonly written: string;
  /** Each .env file has the tier above the one before it, and the real environment the highest. */
  readonly tier: number;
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
export interface Seen {
  readonly data: unknown;
  readonly origin?: Origin;
  /** All of it is secret, because of where it came from. */
  readonly isSecret?: boolean;
}

/** What one pass over the stages notes as it goes. */
export interface Pass {
  readonly conditions: LoadConditions;
  /** Each config file that was read, and whether it has content. */
  readonly files: Map<string, boolean>;
  /** Scripts that a search takes for config, and that must not run. Reading one throws its error. */
  readonly refused: Map<string, ConfigError>;
  /** The .env files, and their highest variable of each name, once they are read. */
  dotenv: { readonly files: string[]; readonly variables: Map<string, Variable> } | undefined;
  /** The variables whose values went into the config. */
  readonly used: Set<Variable>;
  /** The directories that stand where a config file was sought. */
  readonly directoriesInPlace: string[];
  /** The search would have had the same result from any directory below its start that holds nothing for it. */
  isSameFromBelow: boolean | undefined;
  /** The profiles and local suffixes that had a file. */
  readonly suffixes: string[];
  /** The app directory, apart from a `home` key, once it is known. */
  appDirectory: string | undefined;
  /** The names of those that a macro, a reference or another variable asked for. */
  readonly referred: Set<string>;
  /** What secrets are looked for in, if the config is masked or the load fails. */
  readonly seen: Seen[];
  /** For each name that was made of references or macros: how it was written. */
  readonly madeNames: Map<string, string>;
  /** Whether it ran a script or a function of the caller's, which may depend on anything. */
  ranCode: boolean;
}

export function createContext(
  settings: Settings,
  inputs = createInputs(settings.env),
  conditions: LoadConditions = {},
): Context {
  return {
    settings,
    inputs,
    pass: {
      conditions,
      files: new Map(),
      refused: new Map(),
      dotenv: undefined,
      directoriesInPlace: [],
      isSameFromBelow: undefined,
      suffixes: [],
      appDirectory: undefined,
      used: new Set(),
      referred: new Set(),
      seen: [],
      madeNames: new Map(),
      ranCode: false,
    },
  };
}

/** Through what a script or a loader is called. */
export function fileCallsOf({ pass: { conditions } }: Context): AwaitedCalls | undefined {
  return conditions.awaited && (conditions.sharedCalls ?? conditions.awaited);
}
