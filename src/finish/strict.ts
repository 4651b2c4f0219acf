import { findProblems } from '../inspect/check/index.js';
import type { Loaded } from '../inspect/loaded.js';
import { problemsError, showProblem } from '../inspect/problems.js';

export function refuseProblems(loaded: Loaded): void {
  const problems = findProblems(loaded);
  if (problems.length > 0) throw problemsError('the config has probable mistakes', problems, problems.map(showProblem));
}
