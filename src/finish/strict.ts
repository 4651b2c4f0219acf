import { findProblems } from '../inspect/check/index.js';
import type { Loaded } from '../inspect/loaded.js';
import { problemsError, showProblem } from '../inspect/problems.js';

export function refuseProblems(loaded: Loaded): void {
  const problems = findProblems(loaded);
  // The error itself starts with the file of a lone problem.
  const lines = problems.map((problem) =>
    problems.length === 1 && problem.file ? problem.message : showProblem(problem),
  );
  if (problems.length > 0) throw problemsError('the config has probable mistakes', problems, lines);
}
