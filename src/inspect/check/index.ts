// What is legal but probably a mistake. A sound config must have none, so each rule would sooner miss a doubtful case.

import type { Problem } from '../../base/errors.js';
import { isInstalled } from '../../base/paths.js';
import { isContainer } from '../../base/tree.js';
import { isPromise } from '../../base/user-code.js';
import { explain, graphOf } from '../explain.js';
import type { Loaded } from '../loaded.js';
import { problemAt } from '../problems.js';
import { dotenvProblems } from './dotenv.js';
import { droppedKeys } from './dropped.js';
import { fileProblems } from './files.js';
import { layerProblems } from './layers.js';
import { idleMarkers } from './markers.js';
import { ignoredVariables } from './references.js';
import { repeatedKeys } from './repeats.js';
import { wholeFileProblems } from './whole-files.js';

export { allMisses } from './near-misses.js';

export function findProblems(loaded: Loaded): Problem[] {
  const problems = [
    ...fileProblems(loaded),
    ...dotenvProblems(loaded),
    ...wholeFileProblems(loaded),
    ...repeatedKeys(loaded),
    ...layerProblems(loaded),
    ...idleMarkers(loaded),
    ...ignoredVariables(loaded),
    ...droppedKeys(loaded),
    ...(mayHoldCode(loaded) ? promises(loaded) : []),
  ];
  // A misspelt key is also one that the schema drops.
  const byIdentity = new Map<string, Problem>();
  for (const problem of problems) {
    const { kind, key = problem.message, file, line, variable } = problem;
    if (kind === 'unknown-key' && isExcused(problem, loaded)) continue;
    const identity = JSON.stringify([kind, key, file, line, variable]);
    if (!byIdentity.has(identity) || knowsBetter(problem, byIdentity.get(identity))) byIdentity.set(identity, problem);
  }
  return [...byIdentity.values()];
}

/** The schema may know the key that was meant, where the layers only suggest nesting. */
function knowsBetter(problem: Problem, earlier: Problem | undefined): boolean {
  return problem.message.includes('did you mean') && !!earlier?.message.includes('between the levels');
}

/** Whether an unknown key is no mistake of the user's. */
function isExcused({ file, variable }: Problem, { context, located }: Loaded): boolean {
  // Such a variable is there to be referred to, and is a key only because of its prefix.
  if (variable) return context.notes.referredNames.has(variable);
  // The user cannot edit an installed preset.
  return !!context.settings.extends && !!file && isInstalled(file) && !located.files.includes(file);
}

/** Data files and variables give only data. */
function mayHoldCode({ context, layers }: Loaded): boolean {
  return context.notes.ranCode || layers.some(({ origin }) => origin.source !== 'file' && origin.source !== 'env');
}

function* promises(loaded: Loaded, value = loaded.config, path: string[] = []): Generator<Problem> {
  if (isPromise(value)) {
    const message = `${path.join('.')} is a promise; await it where it is made`;
    yield problemAt('suspect-value', message, path, explain(graphOf(loaded), path)[0]);
  }
  if (!isContainer(value)) return;
  for (const [key, item] of Object.entries(value))
    if (typeof item === 'object') yield* promises(loaded, item, [...path, key]);
}
