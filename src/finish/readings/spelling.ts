// The right key for a variable that fits none of the layers, under a schema without JSON Schema.

import { equal, type KeyPath, merge, nestUnder, valueAt } from '../../base/tree.js';
import type { Assignment } from '../../env/overrides/assignment.js';
import { type KnownKey, pathOfFit, topKey } from '../../env/overrides/keys.js';
import { type Match, matchAgainst } from '../../env/overrides/matches.js';
import { outlineOf } from '../../env/overrides/outline.js';
import { respelt } from '../../env/overrides/readings.js';
import type { Settings } from '../../options/settings.js';
import { hasIssueAt } from './issues.js';
import { keysSoughtWithout } from './lookups.js';
import { retryWithPlainNames } from './renamed.js';
import { doubtfulIn, outputAt, type RunTrial, type Trial } from './trials.js';

const lazy = {
  graph: (): typeof import('../../expand/graph.js') => require('../../expand/graph.js'),
};

interface Attempts {
  /** The keys of the layers. */
  readonly top: KnownKey;
  readonly attempt: RunTrial;
  attemptWith(matches: readonly Match[]): Trial;
}

/** Moves each doubtful variable to a key that the schema looks for. That may show more keys, as the tag of a union does. */
export function retryWithInputKeys(
  { top, attempt, attemptWith }: Attempts,
  given: readonly Match[],
  first: Trial,
): Trial {
  const confirmed = new Set<Match>();
  let [matches, trial] = [given, first];
  let sought: unknown = {};
  let open = doubtfulIn(trial);
  while (open.length > 0 && trial.schemaInput) {
    sought = merge([sought, ...keysSoughtWithout(open, trial).map((path) => nestUnder(path, {}))]);
    const inputKeys = topKey({ layers: top.layers, schema: top.schema, hint: outlineOf(sought) });
    const referred = [...(trial.graph?.referred ?? [])].map((node) => lazy.graph().pathOf(node));
    // What takes the place of a match: another, or none.
    const moves = new Map<Match, Match[]>();
    for (const variable of open) {
      const { match, path, text } = variable;
      const isUsed = valueAt(sought, path) !== undefined || referred.some((each) => equal(each, path));
      const isMovedEmpty = text === '' && !match.variable.flag && !given.includes(match);
      if (!isUsed) {
        const other = matchAmong(inputKeys, variable, trial.context.settings);
        if (other.fits.every((fit) => hasSoughtKey(sought, pathOfFit(fit), path))) moves.set(match, [other]);
      } else if (!isMovedEmpty) confirmed.add(match);
      else if (takesNoEmptyText(path, trial)) moves.set(match, []);
    }
    if (moves.size > 0) {
      matches = matches.flatMap((match) => moves.get(match) ?? match);
      trial = attemptWith(matches);
    } else if (!open.some(({ match }) => confirmed.has(match))) break;
    open = doubtfulIn(trial).filter(({ match }) => !confirmed.has(match));
  }

  const isProven = ({ match, path }: Assignment): boolean =>
    confirmed.has(match) && equal(valueAt(trial.merged, path), valueAt(trial.schemaInput, path));
  const unproven = doubtfulIn(trial).filter((variable) => variable.match.learned && !isProven(variable));
  return unproven.length > 0 ? retryWithPlainNames(attempt, trial, unproven) : trial;
}

/** Of several keys that the name spells, the plain one counts. That a key is looked for says nothing of its type. */
function matchAmong(inputKeys: KnownKey, variable: Assignment, settings: Settings): Match {
  const { learned, ...bare } = variable.match;
  const match = { ...bare, ...matchAgainst(inputKeys, bare, settings) };
  const plain = match.fits.filter((fit) => learned?.plain.fits.some((each) => equal(pathOfFit(each), pathOfFit(fit))));
  const fits = (plain.length > 0 ? plain : match.fits).map(({ key, rest }) => ({
    key: { ...key, hint: undefined },
    rest,
  }));
  return learned ? respelt(variable, { ...match, fits }) : { ...match, fits };
}

/** Whether the schema looks for the key at which the new path leaves the old one. */
function hasSoughtKey(sought: unknown, path: KeyPath, oldPath: KeyPath): boolean {
  const fork = path.findIndex((key, index) => key !== oldPath[index]);
  return fork >= 0 && valueAt(sought, path.slice(0, fork + 1)) !== undefined;
}

/** Then an empty variable counts as unset, as it does where the type is known. */
function takesNoEmptyText(path: KeyPath, trial: Trial): boolean {
  return hasIssueAt(trial, path) || ['number', 'boolean'].includes(typeof outputAt(trial, path));
}
