// `finalize`, or a schema that hides its lookups, may rename keys. So a key from the schema's output is given up if
// setting it does nothing there, and the variable's plain spelling does.

import util from 'node:util';
import { unlessRefused } from '../../base/errors.js';
import { equal } from '../../base/tree.js';
import { type Assignment, assignmentOf, assignmentsIn, isVariable, layerOf } from '../../env/overrides/assignment.js';
import type { Match } from '../../env/overrides/matches.js';
import { respelt } from '../../env/overrides/readings.js';
import { isAccepted, outputAt, type RunTrial, type Trial } from './trials.js';

export function retryWithPlainNames(attempt: RunTrial, trial: Trial, variables: readonly Assignment[]): Trial {
  const attemptWith = (readingOf: (variable: Assignment) => Assignment | undefined): Trial =>
    attempt(
      trial.layers.flatMap((layer) => {
        if (!isVariable(layer) || !variables.includes(layer.assignment)) return layer;
        const reading = readingOf(layer.assignment);
        return reading ? layerOf(reading) : [];
      }),
    );
  const without = attemptWith(() => undefined);
  if (!isAccepted(without)) return trial;

  const plainIfItWorks = (variable: Assignment): Assignment | undefined => {
    const { path, text, match } = variable;
    // A transform may make a Set or another instance, which `equal` tells apart by identity.
    const differs = (output: unknown): boolean => !util.isDeepStrictEqual(output, outputAt(without, path));
    const keyWorks = isAccepted(trial) && differs(outputAt(trial, path));
    // A default may be random, and so change by itself. Then only the variable's own value in the output is proof.
    if (keyWorks && !differs(match.learned?.output)) return undefined;

    const plainMatch = respelt(variable, match.learned?.plain as Match);
    const plain = unlessRefused(() => assignmentOf(trial.context, plainMatch, text));
    const alone = plain && attemptWith((each) => (each === variable ? plain : undefined));
    if (!alone || !isAccepted(alone)) return undefined;
    const reading = assignmentsIn(alone.layers).find((each) => each.match === plainMatch);
    const [changes, shows] = [differs(outputAt(alone, path)), equal(outputAt(alone, path), reading?.value)];
    // A schema that allows no unknown key has refused the key from the output, where another would drop it.
    const works = isAccepted(trial) ? changes && (shows || !keyWorks) : changes || shows;
    return works ? reading : undefined;
  };

  const plain = new Map(variables.map((variable) => [variable, plainIfItWorks(variable)]));
  if (![...plain.values()].some(Boolean)) return trial;
  const result = attemptWith((variable) => plain.get(variable) ?? variable);
  return isAccepted(result) || !isAccepted(trial) ? result : trial;
}
