// `finder.check()`.

import { ConfigError, OwnFilesError, type Problem } from '../base/errors.js';
import { refresh } from '../inputs/record.js';
import { findProblems } from '../inspect/check/index.js';
import { current } from './candidate.js';
import type { State } from './state.js';

/** The problems of the current config. What `strict` refuses is returned like any other. */
export function problemsOf(state: State): Problem[] {
  try {
    if (!state.loaded) repeatFailure(state);
    return findProblems(current(state));
  } catch (error) {
    const problems = error instanceof ConfigError ? error.problems : undefined;
    if (!problems || problems.every(({ kind }) => kind === 'schema')) throw error;
    return [...problems];
  }
}

/** A load that had to wait cannot be made again at once, so its error stands for as long as its inputs do. */
function repeatFailure({ waiting, inputs }: State): void {
  if (!waiting?.failure?.hasWaited || waiting.failure.error instanceof OwnFilesError) return;
  refresh(inputs);
  if (inputs.version === waiting.failure.version) throw waiting.failure.error;
}
