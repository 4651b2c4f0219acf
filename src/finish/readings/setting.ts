// A key and a text that are to be stored, read as those of a flag are.

import { ConfigError } from '../../base/errors.js';
import type { Context } from '../../context/context.js';
import { type Assignment, assignmentOf, layerOf, onlyFit } from '../../env/overrides/assignment.js';
import { matchesOver } from '../../env/overrides/index.js';
import { pathOfFit } from '../../env/overrides/keys.js';
import type { Match } from '../../env/overrides/matches.js';
import { readingsOf } from '../../env/overrides/readings.js';
import type { Located } from '../../locate/search.js';
import { issuePath } from '../../options/verdict.js';
import type { Layer } from '../../read/layer.js';
import { readLayers } from '../../read/layers.js';
import { mayBeLost, schemaOutput } from './index.js';
import { respelt } from './spelling.js';
import { createTrials, type Trial, type Trials } from './trials.js';

/** The key that a flag of this name would set. It need not exist, and may lie inside a value that has no keys. */
export function pathOfSetting(context: Context, located: Located, name: string): readonly string[] {
  return pathOfFit(onlyFit(matchSetting(context, located, name, undefined).match));
}

/** The first reading that the schema accepts at that key, whatever it says of other keys, or else the first of all. */
export function readSetting(
  context: Context,
  located: Located,
  name: string,
  text: string,
): { path: readonly string[]; value: unknown } {
  const { alone, layers, match } = matchSetting(context, located, name, text);
  const first = assignmentOf(alone, match, text);
  const { path, value } = alone.settings.schema
    ? acceptedReading(createTrials(alone, [...layers, layerOf(first)], located.directories, 'setting'), first)
    : first;
  return { path, value };
}

/** In the context `alone`, the setting is the only flag or variable, and lies above all `layers`. */
function matchSetting(
  context: Context,
  { items, directories }: Located,
  name: string,
  value: string | undefined,
): { alone: Context; layers: Layer[]; match: Match } {
  if (name.split('.').includes('__proto__')) throw new ConfigError('INVALID', '__proto__ cannot be a key');
  const layers = readLayers(context, items);
  const flags = [{ name, value, isSetting: true }];
  const alone = { ...context, settings: { ...context.settings, flags, envOverrides: undefined, overrides: undefined } };
  const [match] = matchesOver(alone, layers, directories, (given) => schemaOutput(alone, given, directories));
  return { alone, layers, match: match as Match };
}

function acceptedReading(trials: Trials, first: Assignment): Assignment {
  const tried = readingsOf(first).map((reading) => trials.run(new Map([[first, reading]])));
  const depthsOfIssues = (trial: Trial): number[] =>
    'error' in trial
      ? [first.path.length]
      : Array.from(trial.verdict.issues ?? [], issuePath)
          .filter((path) => path.slice(0, first.path.length).every((key, index) => key === first.path[index]))
          .map((path) => path.length);
  // An issue above the key may be its fault, as in a union of objects, or that of a key which is still missing.
  const best =
    tried.find((trial) => depthsOfIssues(trial).length === 0) ??
    tried.find((trial) => depthsOfIssues(trial).every((depth) => depth < first.path.length)) ??
    (tried[0] as Trial);
  return (mayBeLost(first, best) ? respelt(trials, best, [first]) : best).readings.get(first) ?? first;
}
