// Which variables count. They are taken from the highest down, so that one which is overridden is never evaluated.

import { plainName } from '../../base/environment.js';
import { unlessRefused } from '../../base/errors.js';
import { addTo, isContainer, isMapping, type MergeRules, merge } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { textOf, useVariable } from '../../context/variables.js';
import type { Layer } from '../../read/layer.js';
import { type Assignment, assignmentOf, layerOf, refuseRivals, textOfMatch } from './assignment.js';
import { type Fit, pathOfFit } from './keys.js';
import type { Match } from './matches.js';
import { emptyIsUnset } from './typing.js';

const lazy = {
  lists: (): typeof import('../../base/lists.js') => require('../../base/lists.js'),
};

/** A value that lies above the variables that are being looked at, and is no mapping. */
interface Higher {
  readonly value: unknown;
  /** The option `overrides` has none. */
  readonly tier: number | undefined;
}

/** By their keys, and for each key the highest first. */
type Above = Map<string, Higher[]>;

function addAbove(above: Above, value: unknown, tier: number | undefined, path: readonly string[] = []): void {
  if (isMapping(value)) for (const key of Object.keys(value)) addAbove(above, value[key], tier, [...path, key]);
  else if (value !== undefined) addTo(above, path.join('\0'), { value, tier });
}

/** Lowest first. A `trial` leaves out the variables that would be errors, and notes none as used. */
export function variableLayers(context: Context, matches: readonly Match[], trial = false): Layer[] {
  const above: Above = new Map();
  addAbove(above, context.settings.overrides, undefined);
  const hiddenNames = new Set<string>();
  const keysWithFiles = new Set(matches.filter((match) => match.fromFile && match.variable.written !== '').map(keyOf));

  const countsAsUnset = (match: Match): boolean => {
    const [fit, rival] = match.fits as [Fit, Fit?];
    if (match.variable.flag || match.fromFile || rival || textOf(match.variable) !== '') return false;
    return keysWithFiles.has(keyOf(match)) || (fit.rest.length === 0 && emptyIsUnset(fit.key));
  };

  const evaluate = (match: Match): Assignment | undefined => {
    if (countsAsUnset(match)) return undefined;
    if (!match.variable.flag) hiddenNames.add(plainName(match.variable.name));
    if (!trial) useVariable(context, match.variable);
    if (match.fromFile && textOf(match.variable) === '') return undefined;
    return assignmentOf(context, match, textOfMatch(context, match));
  };

  const groups = groupsOf(matches).map((group) => {
    const counting: Assignment[] = [];
    const overridden: Assignment[] = [];
    for (const match of group.filter(({ variable }) => !hiddenNames.has(plainName(variable.name)))) {
      const winners = match.fits.map((fit) => winnerOver(pathOfFit(fit), match.variable.tier, above, context.settings));
      if (!winners.includes(undefined)) overridden.push(...forExplaining(context, match, winners));
      else counting.push(...[(trial ? unlessRefused(() => evaluate(match)) : evaluate(match)) ?? []].flat());
    }
    if (!trial) refuseRivals(counting);
    const layers = [...overridden, ...counting].sort((a, b) => a.path.length - b.path.length).map(layerOf);
    addAbove(above, merge(layers.map(({ data }) => data)), group[0]?.variable.tier);
    return layers;
  });
  return groups.reverse().flat();
}

/** Highest first: tier by tier, and in each the prefixed variables above the mapped ones. */
function groupsOf(matches: readonly Match[]): Match[][] {
  const byTier = new Map<number, Match[]>();
  for (const match of matches) addTo(byTier, match.variable.tier, match);
  return [...byTier]
    .sort(([a], [b]) => b - a)
    .flatMap(([, own]) => [own.filter(({ mapped }) => !mapped), own.filter(({ mapped }) => mapped)])
    .filter((group) => group.length > 0);
}

function keyOf({ fits }: Match): string {
  return pathOfFit(fits[0] as Fit).join('\0');
}

/** The value above that leaves nothing of what is set at `path`, if there is one. */
function winnerOver(path: readonly string[], tier: number, above: Above, rules: MergeRules): unknown {
  // A list of a higher tier takes the place of a lower one, as it does when the two have the same name.
  const joins = (higher: Higher): boolean =>
    Array.isArray(higher.value) &&
    (higher.tier ?? tier) === tier &&
    !!rules.lists &&
    lazy.lists().joinsLower(higher.value, path, rules);
  const rankOf = (higher: Higher): number => higher.tier ?? Number.MAX_SAFE_INTEGER;
  return path
    .flatMap((_, index) => above.get(path.slice(0, index + 1).join('\0'))?.find((higher) => !joins(higher)) ?? [])
    .sort((a, b) => rankOf(b) - rankOf(a))[0]?.value;
}

/** A scalar under a scalar changes nothing, and so may stay for `explain` to list, as it was written. */
function forExplaining(context: Context, match: Match, winners: readonly unknown[]): Assignment[] {
  if (match.fromFile || winners.some(isContainer)) return [];
  const assignment = unlessRefused(() => assignmentOf(context, match, match.variable.written));
  return assignment && !isContainer(assignment.value) ? [assignment] : [];
}
