import type { ConfigError } from '../base/errors.js';
import type { AwaitedCalls } from '../base/user-code.js';
import type { Inputs } from '../inputs/record.js';
import { createInputs } from '../inputs/record.js';
import type { ProviderSource } from '../options/nested.js';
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
}

/** What one pass over the stages notes as it goes. */
export interface Pass {
  readonly conditions: LoadConditions;
  /** Each config file that was read, and whether it has content. */
  readonly files: Map<string, boolean>;
  /** Scripts that a search takes for config, and that must not run. Reading one throws its error. */
  readonly refused: Map<string, ConfigError>;
  /** The variables of the .env files, once they are read. */
  dotenv: ReadonlyMap<string, { value: string; file: string; line: number }> | undefined;
  /** The profiles and local suffixes that had a file. */
  readonly suffixes: string[];
  /** The app directory, apart from a `home` key, once it is known. */
  appDirectory: string | undefined;
  /** The texts that were read as secrets, for the command to mask. */
  readonly secrets: string[];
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
      suffixes: [],
      appDirectory: undefined,
      secrets: [],
      ranCode: false,
    },
  };
}
